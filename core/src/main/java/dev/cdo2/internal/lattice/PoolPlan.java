package dev.cdo2.internal.lattice;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How the convolution engine finds one pool's capped losses, E[min(L, strike)] given the factor.
 *
 * <p>Each name's notional is rounded to a whole number of steps, and the count of steps lost has an
 * exact recursion. What the rounding and the recoveries leave over is regressed on that count: each
 * count gets a mean loss, and a triangular law around it with the variance that remains. Equal
 * losses leave nothing over. The steps depend on the trade alone, so a price is smooth in the
 * recoveries.
 *
 * <p>A large pool whose strikes are all many defaults away takes a law with its first three
 * cumulants instead.
 */
public final class PoolPlan {
  /**
   * The step is the notional that this share of the names lies below, unless that would give more
   * points than the next.
   */
  private static final double SMALL_NAMES = 0.3;

  private static final int MOST_POINTS = 512;

  /**
   * Where the strikes are within so many small names, and rounding moves the average name by this
   * share of one, the step is cut into so many parts.
   */
  private static final double FEW_STEPS = 4;

  private static final double ROUNDING = 0.05;
  private static final int PARTS = 5;

  /**
   * Cumulants serve past this many names times points, if the lowest strike is so many mean
   * notionals away, and so many of the large notionals that give the loss its skewness.
   */
  private static final double QUICK_RECURSION = 4000;

  private static final double FAR_STRIKE = 7;
  private static final double FAR_IN_LARGE_NAMES = 2.5;

  /** Added to a triangle's squared half-width, in steps, so that equal losses keep a slope. */
  public static final double LEAST_SPREAD = 1e-10;

  /**
   * The most skewness, over 6, that the three-cumulant law takes: it then rises out to five
   * deviations.
   */
  public static final double MOST_BEND = 0.16;

  /**
   * The payoff's names that the pool holds, with its share of each and each one's steps, which are
   * negative for a short name.
   */
  public final int[] names;

  public final double[] shares;
  public final int[] steps;

  /**
   * The short names' steps. They are counted from there, so a short name adds its steps by
   * surviving.
   */
  public final int shortSteps;

  /** Into how many steps a small name was cut, because rounding would have shown. */
  public final int parts;

  /** The notional of a step. */
  public final double step;

  public final int largestStep;
  public final boolean byCumulants;

  /** By name, its loss for each step; and the names in rising order of that. */
  private final double[] lossInStep;

  private final int[] order;

  /** The most that the long names can lose, and the short ones gain. */
  private double greatest;

  private double gained;

  /** For strikes between two amounts. */
  PoolPlan(ResolvedTrade payoff, int pool, double lowest, double highest) {
    double[] all = payoff.shares(pool);
    names = IntStream.range(0, all.length).filter(name -> all[name] != 0).toArray();
    shares = Arrays.stream(names).mapToDouble(name -> all[name]).toArray();
    double[] notionals =
        Arrays.stream(names).mapToDouble(name -> Math.abs(all[name]) * payoff.size[name]).toArray();
    double reach = Math.min(highest, payoff.gross[pool]);
    // A sum of pools is read at a default or two, where rounding would show, so its step is the
    // notional in one pool.
    double small =
        (payoff.isSummed()
                ? Arrays.stream(names).mapToDouble(name -> payoff.size[name])
                : Arrays.stream(notionals))
            .sorted()
            .toArray()[(int) (SMALL_NAMES * names.length)];
    parts = parts(notionals, small, reach);
    step =
        Math.max(small / parts, Math.min(reach / MOST_POINTS, payoff.gross[pool] / names.length));
    steps =
        IntStream.range(0, names.length)
            .map(i -> (shares[i] < 0 ? -1 : 1) * (int) Math.round(notionals[i] / step))
            .toArray();
    largestStep = Arrays.stream(steps).map(Math::abs).max().orElseThrow();
    shortSteps = -Arrays.stream(steps).filter(each -> each < 0).sum();
    double typical =
        Arrays.stream(notionals).map(n -> n * n * n).sum()
            / Arrays.stream(notionals).map(n -> n * n).sum();
    byCumulants =
        names.length * reach / step > QUICK_RECURSION
            && lowest
                >= Math.max(
                    FAR_STRIKE * payoff.gross[pool] / names.length, FAR_IN_LARGE_NAMES * typical);
    lossInStep = new double[names.length];
    order = IntStream.range(0, names.length).toArray();
  }

  private static int parts(double[] notionals, double step, double reach) {
    double rounding =
        Arrays.stream(notionals)
            .map(n -> Math.abs(n / step - Math.rint(n / step)))
            .average()
            .orElseThrow();
    return rounding > ROUNDING && reach < FEW_STEPS * step ? PARTS : 1;
  }

  /** A plan for the law of the count of steps, for one user. */
  public PoolLattice lattice(FactorModel model) {
    return PoolLattice.ofSteps(model, names, steps);
  }

  /** The most that the count of steps can be. */
  public int allSteps() {
    int sum = 0;
    for (int each : steps) {
      sum += Math.abs(each);
    }
    return sum;
  }

  /** Takes in the names' losses, without allocating. */
  void refresh(double[] severity) {
    greatest = 0;
    gained = 0;

    for (int i = 0; i < names.length; i++) {
      double loss = shares[i] * severity[names[i]];
      greatest += Math.max(0, loss);
      gained += Math.max(0, -loss);
      lossInStep[i] = Math.abs(loss) / Math.max(1, Math.abs(steps[i]));
    }
    for (int i = 1; i < order.length; i++) {
      int moved = order[i];
      int at = i;
      for (; at > 0 && lossInStep[order[at - 1]] > lossInStep[moved]; at--) {
        order[at] = order[at - 1];
      }
      order[at] = moved;
    }
  }

  /** Whether the pool can lose more than a strike. If not, its capped loss is its mean loss. */
  public boolean reaches(double strike) {
    return strike < greatest * (1 - 1e-12);
  }

  /** Whether it is sure to lose at least a strike, which is then its capped loss. */
  public boolean passes(double strike) {
    return strike <= -gained;
  }

  /** The highest count of steps that can lose less than a strike. */
  public int mostSteps(double strike) {
    int count = 0;
    double loss = -gained;
    for (int i = 0; i < order.length && loss < strike; i++) {
      for (int s = 0; s < Math.abs(steps[order[i]]) && loss < strike; s++) {
        loss += lossInStep[order[i]];
        count++;
      }
    }
    return count;
  }
}
