package dev.cdo2.internal.integral;

import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import java.util.Arrays;

/**
 * Finds the stretch of the factor x in which some strikes are met, and lays nodes across it.
 *
 * <p>For a strike K, let z(x) be how many deviations the pool's conditional mean lies below it. The
 * strike is most likely met where x^2 + z^2 is least, and that least value is its depth. Around
 * there the loss turns over a distance of 1 / sqrt(1 + z'^2), and the trapezoid rule converges
 * exponentially once its step is about that. The nodes are x = c + h sinh(a s) / a for even s, so
 * their step grows away from the sharpest turn. They move continuously with the market, unless the
 * survey is {@link Survey#steady}.
 */
public final class Window {
  private static final int NODES = Panel.NODES;
  private static final double FURTHEST = 8;
  private static final double MOST_Z = 40;

  /**
   * The step, in the distances over which a loss turns; the most at which the factor's density is
   * resolved; and the most of a.
   */
  private static final double STEP = 1.1;

  private static final double WIDEST_STEP = 0.85;
  private static final double MOST_STRETCH = 0.25;

  /**
   * Past this |beta| / residual a default is nearly a step in the factor, which is for panels to
   * find.
   */
  private static final double STEEPEST = 15;

  /**
   * Across all of the factor: how far the nodes go, their first step, and the most of |beta| /
   * residual.
   */
  private static final double WHOLE = 5.5;

  private static final double WHOLE_STEP = 0.3;
  private static final double STEEPEST_IN_WHOLE = 2.5;

  /** The nodes at which the caller surveys the pools. */
  public final double[] probes = new double[NODES];

  /** The stretch, as last fitted. */
  double low;

  double high;

  private final FactorModel model;
  private final Survey survey;
  private final double tolerance;

  /**
   * By strike: its depth at maturity, where it is met, and the step that it needs; 0 if it is left
   * out.
   */
  private final double[] atMaturity;

  private final double[] position;
  private final double[] needs;

  /** By strike: whether the pool is more likely past it than not. */
  private final boolean[] past;

  /** The probes with one more point at each end, and the strike in hand's z at each. */
  private final double[] x = new double[NODES + 2];

  private double[] z = x;

  /** By strike: its z at each probe, and the loss that those are for; NaN after a new survey. */
  private final double[][] deviations;

  private final double[] deviationsOf;
  private double beta;
  private double residual;
  private double steepest;

  private double centre;
  private double step;
  private double stretch;

  public Window(FactorModel model, Survey survey, double tolerance) {
    this.model = model;
    this.survey = survey;
    this.tolerance = tolerance;
    atMaturity = new double[survey.strike.length];
    position = new double[atMaturity.length];
    needs = new double[atMaturity.length];
    past = new boolean[atMaturity.length];
    deviations = new double[past.length][NODES + 2];
    deviationsOf = new double[past.length];
  }

  /**
   * Takes in the model's betas; false if some name turns too sharply, or much more so than the
   * rest, for even nodes.
   */
  public boolean refresh() {
    double sum = 0;
    double most = 0;
    double least = 0;
    for (double each : model.beta) {
      sum += each;
      most = each > most ? each : most;
      least = each < least ? each : least;
    }
    beta = Math.max(1e-3, sum / model.beta.length);
    residual = Math.sqrt(Math.max(1e-12, 1 - beta * beta));
    steepest = most / Math.sqrt(Math.max(1e-12, 1 - most * most));
    return model.outerFactors == 0
        && least == 0
        && steepest <= Math.min(STEEPEST, 1.5 + 3 * beta / residual);
  }

  /**
   * Lays the nodes evenly across all of the factor, for losses that may turn anywhere. False if
   * some name, or the method, turns too sharply for that.
   */
  boolean spanAll() {
    low = -WHOLE;
    high = WHOLE;
    centre = 0;
    step = WHOLE_STEP;
    stretch = 1e-3;
    Arrays.fill(survey.rarity, -Math.log(Allowance.small(model)) + 2);
    return model.outerFactors == 0 && survey.rows == 1 && model.steepest() <= STEEPEST_IN_WHOLE;
  }

  /** Lays the {@link #probes} over the range in which a typical name goes from safe to lost. */
  public void aim(int date) {
    double from = -7;
    double to = 5;
    if (beta > 0.7 && model.copula.normalLaws) {
      double threshold =
          model.copula.threshold(Math.max(1e-9, model.meanHazard(date)), beta, residual);
      // The range closes in on the threshold as the correlation rises.
      double share = Math.min(1, 10 * (beta - 0.7));
      from += share * (Math.clamp((threshold - 3 * residual - 1.2) / beta, from, 1) - from);
      to += share * (Math.clamp((threshold + 4 * residual + 1.5) / beta, from + 2, to) - to);
    }
    if (survey.steady) {
      from = Math.floor(4 * from) / 4;
      to = Math.ceil(4 * to) / 4;
    }
    for (int i = 0; i < NODES; i++) {
      probes[i] = from + (to - from) * i / (NODES - 1);
    }
    aimAt(probes);
    forget();
  }

  /** The survey is no longer the one that was last fitted. */
  void forget() {
    Arrays.fill(deviationsOf, Double.NaN);
  }

  /** Takes the survey to have been made at some even, rising nodes. */
  void aimAt(double[] nodes) {
    System.arraycopy(nodes, 0, x, 1, NODES);
    x[0] = Math.min(-FURTHEST, nodes[0] - 1);
    x[NODES + 1] = Math.max(FURTHEST, nodes[NODES - 1] + 1);
  }

  /** The names' mean beta. */
  double beta() {
    return beta;
  }

  /**
   * Fits the nodes to the survey, and writes its depths. False if every strike is out of reach.
   *
   * @param maturity whether this is the date by whose losses the others' errors are judged, or
   *     stands alone
   */
  public boolean fit(boolean maturity) {
    double slack = -2 * Math.log(tolerance) + 4 * (survey.rows - 1);
    double deepest = -2 * Math.log(Allowance.small(model));
    low = FURTHEST;
    high = -FURTHEST;
    for (int k = 0; k < needs.length; k++) {
      needs[k] = 0;
      double reference = deepest;
      if (survey.strike[k] > 0) {
        double depth = locate(k);
        reference = Math.min(depth, maturity ? deepest : atMaturity[k]);
        // A strike that is all but sure to be passed leaves a call that moves with the mean.
        boolean passed = past[k] && survey.open;
        if (depth < reference + slack || passed) {
          double level = (passed ? Math.min(4, reference) : reference) + slack;
          low = Math.min(low, survey.open ? -Math.sqrt(level + 5) : edge(-1, level - 1));
          high = Math.max(high, edge(1, reference + slack + (maturity ? 3 : 6)));
        } else {
          needs[k] = 0;
        }
      }
      atMaturity[k] = maturity ? reference : atMaturity[k];
      // A node is one of several that share a strike's chance, and a bound overstates what it adds
      // to a call.
      survey.rarity[k] = reference / 2 - (needs[k] == 0 ? 0 : past[k] ? -2 : -Math.log(needs[k]));
    }
    if (low == FURTHEST && !isAnyPassed()) {
      return false;
    }
    shape();
    return true;
  }

  boolean isAnyPassed() {
    for (int k = 0; k < needs.length; k++) {
      if (survey.strike[k] > 0 && past[k]) {
        return true;
      }
    }
    return false;
  }

  private void findDeviations(int k) {
    for (int i = 0; i < NODES; i++) {
      double mean = Math.max(1e-200, survey.mean[survey.pool[k] * NODES + i]);
      if (i > 0 && mean == survey.mean[survey.pool[k] * NODES + i - 1]) {
        z[i + 1] = z[i];
        continue;
      }
      double size = Math.max(1e-200, survey.variance[survey.pool[k] * NODES + i]) / mean;
      // The rate function of a Poisson count of losses of that size. It takes a whole loss to pass
      // a strike.
      double strike = Math.max(survey.strike[k], size);
      double rate = Math.abs(strike * Math.log(strike / mean) - strike + mean) / size;
      z[i + 1] = Math.copySign(Math.min(MOST_Z, Math.sqrt(2 * rate)), strike - mean);
    }
  }

  /** Finds a strike's z, its position and its step; returns its depth. */
  private double locate(int k) {
    z = deviations[k];
    if (deviationsOf[k] != survey.strike[k]) {
      deviationsOf[k] = survey.strike[k];
      findDeviations(k);
    }
    z[0] = z[1] - Math.max(0, z[2] - z[1]) * (x[1] - x[0]) / (x[2] - x[1]);
    z[NODES + 1] =
        z[NODES] + Math.max(0, z[NODES] - z[NODES - 1]) * (x[NODES + 1] - x[NODES]) / (x[2] - x[1]);
    double depth = Double.MAX_VALUE;
    for (int i = 0; i <= NODES; i++) {
      double dx = x[i + 1] - x[i];
      double dz = z[i + 1] - z[i];
      double share = Math.clamp(-(x[i] * dx + z[i] * dz) / (dx * dx + dz * dz), 0, 1);
      double there = x[i] + share * dx;
      double across = z[i] + share * dz;
      if (there * there + across * across < depth) {
        depth = there * there + across * across;
        position[k] = there;
        past[k] = across < 0;
        double slope = Math.max(steepest, (1 - share) * slope(i) + share * slope(i + 1));
        needs[k] = Math.min(WIDEST_STEP, STEP / Math.sqrt(1 + slope * slope));
      }
    }
    return depth;
  }

  private double slope(int i) {
    int before = Math.max(0, i - 1);
    int after = Math.min(NODES + 1, i + 1);
    return Math.abs(z[after] - z[before]) / (x[after] - x[before]);
  }

  /**
   * On one side, where the factor's tail and the pool's together become rarer than exp(-level / 2).
   */
  private double edge(int side, double level) {
    double wanted = Math.sqrt(level);
    double before = 0;
    for (int i = side > 0 ? 0 : NODES + 1, count = 0; count < x.length; i += side, count++) {
      double along = Math.max(0, side * x[i]);
      double across = Math.max(0, side * z[i]);
      double distance = Math.sqrt(along * along + across * across);
      if (distance >= wanted) {
        return count == 0
            ? x[i]
            : x[i - side] + (x[i] - x[i - side]) * (wanted - before) / (distance - before);
      }
      before = distance;
    }
    return side * FURTHEST;
  }

  /** Chooses c, h and a so that the step at each strike is no more than it needs. */
  private void shape() {
    double weights = 0;
    double sum = 0;
    step = WIDEST_STEP;
    for (int k = 0; k < needs.length; k++) {
      if (needs[k] > 0) {
        double weight = 1 / (needs[k] * needs[k] * needs[k] * needs[k]);
        weights += weight;
        sum += weight * position[k];
        step = Math.min(step, needs[k]);
      }
    }
    centre = weights == 0 ? 0 : sum / weights;
    if (!(low < high)) {
      low = -5;
      high = 5;
    }
    step *= 0.92;
    stretch =
        Math.min(MOST_STRETCH, stretchFor(Math.max(low, Math.min(centre, 0) - 2), WIDEST_STEP));
    for (int k = 0; k < needs.length; k++) {
      stretch = needs[k] > 0 ? Math.min(stretch, stretchFor(position[k], needs[k])) : stretch;
    }
    if (survey.steady) {
      step = rounded(step);
      stretch = rounded(stretch);
      double grid = Math.scalb(1.0, Math.getExponent(step) - 2);
      centre = grid * Math.rint(centre / grid);
      low = grid * Math.floor(low / grid);
      high = grid * Math.ceil(high / grid);
    }
  }

  /** Down to five bits. */
  private static double rounded(double positive) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(positive) & (-1L << 48));
  }

  private double stretchFor(double at, double widest) {
    return Math.sqrt(widest * widest - step * step) / (Math.abs(at - centre) + 1e-9);
  }

  /** The s of the two ends. A step of 1 in s is the coarsest that will do. */
  public double first() {
    return along(low);
  }

  public double last() {
    return along(high);
  }

  private double along(double at) {
    double sinh = stretch * Math.abs(at - centre) / step;
    return Math.copySign(Math.log(sinh + Math.sqrt(sinh * sinh + 1)) / stretch, at - centre);
  }

  /**
   * Writes so many nodes, even in s, and their shares of the normal law. Each end's weight is
   * without its tail.
   */
  public void lay(double from, double spacing, int count, double[] nodes, double[] weights) {
    double growth = Math.exp(stretch * spacing);
    double rising = Math.exp(stretch * from);
    for (int j = 0; j < count; j++, rising *= growth) {
      double falling = 1 / rising;
      nodes[j] = Math.clamp(centre + step * (rising - falling) / (2 * stretch), -12, 12);
      weights[j] = spacing * step * (rising + falling) / 2 * Normal.density(nodes[j]);
    }
  }

  /**
   * Adds to each end's weight that of the nodes beyond it. On the side that has most of the law it
   * is whatever the others leave, for the steps there may be too wide to sum the density.
   */
  public void addTails(double from, double spacing, int count, double[] weights) {
    int side = centre < 0 ? -1 : 1;
    double growth = Math.exp(side * stretch * spacing);
    double rising = Math.exp(stretch * (side < 0 ? from : from + (count - 1) * spacing));
    double tail = 0;
    for (int j = 0; j < 100_000; j++) {
      rising *= growth;
      double node = centre + step * (rising - 1 / rising) / (2 * stretch);
      double weight = spacing * step * (rising + 1 / rising) / 2 * Normal.density(node);
      tail += weight;
      // What is left out here goes to the other end, where a call may be as large as the pool.
      if (side * node > 0 && weight <= 1e-2 * tolerance * spacing * Math.min(tail, 1e-7)) {
        break;
      }
    }
    weights[side < 0 ? 0 : count - 1] += tail;
    double rest = 1;
    for (int j = 0; j < count; j++) {
      rest -= weights[j];
    }
    weights[side < 0 ? count - 1 : 0] += rest;
  }
}
