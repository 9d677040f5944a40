package dev.cdo2.internal.integral;

import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.Localised;
import dev.cdo2.internal.spi.Refinable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The trapezoid rule across a {@link Window}. Beyond its ends a loss is taken to stay at its last
 * value.
 *
 * <p>The rule's error is the integrand's Fourier transform at one cycle a step. The nodes show that
 * transform up to half a cycle, and the estimate carries its fall on from there. Where the estimate
 * is too large the step is halved, and where a tail may matter a row is added.
 */
final class EvenRule {
  private static final int NODES = Panel.NODES;

  /** Past so many nodes, panels are quicker; unless the integrand has kinks everywhere. */
  private static final int MOST_NODES = 8 * NODES;

  private static final int MOST_NODES_WITH_KINKS = 64 * NODES;

  /** The protection leg is nearly all the loss at maturity, so that date gets a tighter bound. */
  private static final double AT_MATURITY = 0.4;

  /** To save a row, the first try may take steps this much wider than the window asks. */
  private static final double WIDEST = 1.35;

  /** How much less an error before maturity counts for the protection leg. */
  private static final double BEFORE_MATURITY = 5;

  /** The most that kinks add, as a multiple of the transform near half a cycle. */
  private static final double SHARP = 2;

  /** Kinks seldom add up, so they may take twice the error that the step may. */
  private static final double OF_KINKS = 0.5;

  /**
   * The transform's fall from a quarter to three eighths of a cycle is carried on to this power;
   * and to the lower one above a correlation at which a strike is met so abruptly that it is nearly
   * a kink.
   */
  private static final double POWER = 5;

  private static final double POWER_IF_ABRUPT = 2.5;
  private static final double ABRUPT = 0.78;

  /** The cosines of whole eighths of a turn. */
  private static final double[] COSINE =
      IntStream.range(0, 8).mapToDouble(i -> Math.cos(Math.PI * i / 4)).toArray();

  private final Localised method;
  private final Window window;
  private final Survey survey;
  private final Allowance allowance;
  private final int outputs;
  private final int stored;

  /** The method, if it states errors of its own. */
  private final @Nullable Refinable refinable;

  private final double[] row = new double[NODES];
  private final double[] rowValues;
  private final double[] nodes;
  private final double[] weights;

  /**
   * At {@code node * stored + output}: the value, and after those its stated error and its kinks.
   */
  private final double[] values;

  /**
   * By output: the size of the transform near half a cycle, at the step as it is and at twice that.
   */
  private final double[] aliased;

  private final double[] coarser;
  private double from;
  private double spacing;
  private int count;

  /** How many rows of nodes have been worked out, ever. */
  long rows;

  EvenRule(Localised method, @Nullable Refinable refinable, Window window, Allowance allowance) {
    this.method = method;
    this.window = window;
    this.allowance = allowance;
    this.refinable = refinable;
    boolean mayHaveKinks = refinable != null && refinable.mayHaveKinks();
    survey = method.survey();
    outputs = allowance.width.length;
    stored = 3 * outputs;
    rowValues = new double[outputs * NODES];
    nodes = new double[mayHaveKinks ? MOST_NODES_WITH_KINKS : MOST_NODES];
    weights = new double[nodes.length];
    aliased = new double[outputs];
    coarser = new double[outputs];
    values = new double[nodes.length * stored];
  }

  /**
   * Integrates one date on the window as fitted; false if that takes too many nodes.
   *
   * @param falling whether losses are known to fall as the factor rises, which bounds the tails
   */
  boolean integrate(int date, boolean maturity, boolean falling, Integrals out) {
    int most = nodes.length;
    from = window.first();
    double span = window.last() - from;
    if (!(span < most - 1)) {
      return false;
    }
    count = Math.max(survey.rows, Math.ceilDiv((int) (span / WIDEST) + 2, NODES)) * NODES;
    survey.low = window.low;
    survey.high = allowance.tolerance < FactorIntegral.DEFAULT_TOLERANCE ? window.low : window.high;
    spacing = span / (count - 1);
    Arrays.fill(coarser, 0);
    evaluate(date, 0, count, 1);
    while (true) {
      Need need = judge(maturity, falling, out);
      if (need == Need.NOTHING || count + (need == Need.FINER ? count : NODES) > most) {
        return need == Need.NOTHING;
      }
      if (need == Need.FINER) {
        for (int j = count - 1; j > 0; j--) {
          System.arraycopy(values, j * stored, values, 2 * j * stored, stored);
        }
        System.arraycopy(aliased, 0, coarser, 0, outputs);
        count *= 2;
        spacing /= 2;
        evaluate(date, 1, count, 2);
      } else if (need == Need.LOWER) {
        System.arraycopy(values, 0, values, NODES * stored, count * stored);
        count += NODES;
        from -= NODES * spacing;
        evaluate(date, 0, NODES, 1);
      } else {
        count += NODES;
        evaluate(date, count - NODES, count, 1);
      }
    }
  }

  /** The most nodes that it lays. */
  int capacity() {
    return nodes.length;
  }

  /**
   * Writes the nodes of the last integral, and so many more on the good side, with their weights;
   * returns their count.
   */
  int layAgain(int more, double[] at, double[] shares) {
    window.lay(from, spacing, count + more, at, shares);
    window.addTails(from, spacing, count + more, shares);
    return count + more;
  }

  private enum Need {
    NOTHING,
    FINER,
    LOWER,
    HIGHER
  }

  /** Lays the nodes afresh, and works out those of a range with a stride. */
  private void evaluate(int date, int first, int end, int stride) {
    window.lay(from, spacing, count, nodes, weights);
    for (int start = first; start < end; start += stride * NODES) {
      for (int i = 0; i < NODES; i++) {
        row[i] = nodes[start + i * stride];
      }
      method.evaluate(date, row, rowValues);
      rows++;
      for (int o = 0; o < outputs; o++) {
        for (int i = 0, at = start * stored + o; i < NODES; i++, at += stride * stored) {
          values[at] = rowValues[o * NODES + i];
          values[at + outputs] = refinable == null ? 0 : refinable.errors()[o * NODES + i];
          values[at + 2 * outputs] = refinable == null ? 0 : refinable.kinks()[o * NODES + i];
        }
      }
    }
  }

  private Need judge(boolean maturity, boolean falling, Integrals out) {
    for (int o = 0; o < outputs; o++) {
      out.error[o] = aliasing(o);
    }
    window.addTails(from, spacing, count, weights);
    double lowMass = Normal.cdf(nodes[0]);
    double highMass = Normal.tail(nodes[count - 1]);
    Need need = Need.NOTHING;
    double excess = 1;
    for (int o = 0; o < outputs; o++) {
      out.total[o] = survey.known[o] + sum(o);
      out.noise[o] = sum(outputs + o);
      double stated = Math.max(out.error[o], kinks(o));
      double step =
          Math.max(
              out.error[o],
              (refinable != null && refinable.hasSharpKinks() ? 1 : OF_KINKS) * kinks(o));
      double low =
          lowMass * (falling ? Math.abs(survey.atWorst[o] - values[o]) : allowance.width[o]);
      double high =
          highMass
              * (falling
                  ? Math.abs(values[(count - 1) * stored + o] - survey.atBest[o])
                  : allowance.width[o]);
      out.error[o] = stated + low + high;
      double allowed =
          Math.max(
              out.noise[o],
              AT_MATURITY
                  * allowance.tolerance
                  * allowance.scale(o, out.total[o], maturity, BEFORE_MATURITY));
      if (!(step + low + high <= excess * allowed)) {
        excess = (step + low + high) / allowed;
        need = low > Math.max(step, high) ? Need.LOWER : high > step ? Need.HIGHER : Need.FINER;
      }
    }
    return need;
  }

  /**
   * What kinks may add: no more than the transform shows, nor than their size allows at this step.
   */
  private double kinks(int o) {
    // A kink's error falls fourfold when the step is halved, whatever one reading says.
    double shown = Math.max(aliased[o], coarser[o] / 4);
    return refinable != null && refinable.hasSharpKinks()
        ? SHARP * shown
        : Math.min(SHARP * shown, sum(2 * outputs + o) * spacing * spacing);
  }

  private double sum(int column) {
    double sum = 0;
    for (int j = 0; j < count; j++) {
      sum += weights[j] * values[j * stored + column];
    }
    return sum;
  }

  /**
   * From the transform of an output's weighted differences at a quarter, three eighths and a half
   * of a cycle a step.
   */
  private double aliasing(int o) {
    double quarterCos = 0;
    double quarterSin = 0;
    double nextCos = 0;
    double nextSin = 0;
    double half = 0;
    for (int j = 0, at = o; j < count - 1; j++, at += stored) {
      double term = (values[at + stored] - values[at]) * (weights[j] + weights[j + 1]) / 2;
      quarterCos += term * COSINE[(2 * j) & 7];
      quarterSin += term * COSINE[(2 * j + 6) & 7];
      nextCos += term * COSINE[(3 * j) & 7];
      nextSin += term * COSINE[(3 * j + 6) & 7];
      half = term - half;
    }
    double quarter =
        Math.sqrt(quarterCos * quarterCos + quarterSin * quarterSin) + Double.MIN_NORMAL;
    double next = Math.sqrt(nextCos * nextCos + nextSin * nextSin) + Double.MIN_NORMAL;
    double last = Math.abs(half) / 2;
    aliased[o] = Math.max(next, last) / Math.PI;
    double fall = Math.min(1, next / quarter);
    double lastFall = Math.min(1, last / next);
    double power =
        refinable != null && window.beta() * window.beta() > ABRUPT ? POWER_IF_ABRUPT : POWER;
    return Math.max(next * Math.pow(fall, power), last * lastFall * lastFall * lastFall) / Math.PI;
  }
}
