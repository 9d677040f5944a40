package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.LossUnit;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The plan for a plain payoff's loss recursion, kept up to date without allocating.
 *
 * <p>Names with equal losses form a class, whose count of defaults has a law of its own. The
 * classes are added on a lattice, except one, which comes last and needs none: the largest, or the
 * one odd loss that would spoil the unit. A loss between two points is split between them so that
 * its mean is kept. A tranche is a spread of puts, so the lattice stops at the highest strike that
 * the pool can reach; the put at any higher one is the strike less the mean loss.
 */
public final class PoolLattice {
  /** When losses share no usable unit, the points for each mean loss. */
  private static final int POINTS_PER_LOSS = 48;

  private static final int POINTS_FOR_SLOPES = 16;

  private static final int FEWEST_BUCKETS = 1024;

  /**
   * The moments by count stand in for split losses only with so many names, with every strike so
   * many typical notionals away, and unless the tolerance is finer than this.
   */
  private static final int FEWEST_FOR_MOMENTS = 30;

  private static final double NEAREST_FOR_MOMENTS = 1.5;
  public static final double FINEST_FOR_MOMENTS = 5e-9;

  /** With recoveries further apart than this, the loss at a count is far from triangular. */
  private static final double WIDEST_FOR_MOMENTS = 0.9;

  /** From this tolerance up, chances of 1e-13 may be left out of a law. */
  private static final double COARSE = 1e-5;

  public final boolean coarse;
  public final ResolvedTrade payoff;
  public final FactorModel model;

  /** Whether a class's count is Poisson, with the mean that it has in truth. */
  public final boolean poisson;

  /** The distinct strikes on the pool's loss, rising, and each tranche's two. */
  public final double[] strikes;

  public final int[] attachStrike;
  public final int[] detachStrike;

  /** The most points, and the most values of any count. */
  public final int capacity;

  public final int countCapacity;

  /** The names in order of loss. */
  public final int[] order;

  /** By class: its run of {@link #order}, and the most defaults that matter. */
  public final int[] classFrom;

  public final int[] classTo;
  public final int[] mostDefaults;
  public int classes;

  /** How many strikes lie below the pool's greatest loss. */
  public int liveStrikes;

  public double unit;

  /** The last point. */
  public int top;

  /** Whether the {@link CountSteps} serve in place of the lattice. */
  public boolean byMoments;

  public final CountSteps steps;
  private final boolean mayUseMoments;
  private final double[] planned;

  /** For each class, the common unit of its loss and of those after it. */
  private final double[] unitFrom;

  /** Whether every class is on the lattice, up to the pool's greatest loss. */
  private final boolean whole;

  /** The plan that keeps to the lattice wherever recoveries are fixed. */
  public PoolLattice(ResolvedTrade payoff, FactorModel model, boolean poisson) {
    this(payoff, model, poisson, false, 0);
  }

  /** The quickest plan for the tolerance of a factor integral. */
  public PoolLattice(ResolvedTrade payoff, FactorModel model, double tolerance) {
    this(payoff, model, false, false, tolerance);
  }

  /** The plan for the pool's whole law, from which a name can be taken out. */
  public PoolLattice whole() {
    return new PoolLattice(payoff, model, poisson, true, 0);
  }

  private PoolLattice(
      ResolvedTrade payoff, FactorModel model, boolean poisson, boolean whole, double tolerance) {
    this.whole = whole;
    coarse = tolerance >= COARSE;
    this.payoff = payoff;
    this.model = model;
    this.poisson = poisson;
    double[] attach = Arrays.stream(payoff.attach).map(payoff::poolStrike).toArray();
    double[] detach =
        IntStream.range(0, attach.length)
            .mapToDouble(t -> payoff.poolStrike(payoff.attach[t] + payoff.width[t]))
            .toArray();
    strikes =
        DoubleStream.concat(Arrays.stream(attach), Arrays.stream(detach))
            .sorted()
            .distinct()
            .toArray();
    attachStrike = Arrays.stream(attach).mapToInt(k -> Arrays.binarySearch(strikes, k)).toArray();
    detachStrike = Arrays.stream(detach).mapToInt(k -> Arrays.binarySearch(strikes, k)).toArray();
    steps = new CountSteps(payoff);

    double nearest = NEAREST_FOR_MOMENTS * CountSteps.typical(payoff);
    mayUseMoments =
        tolerance >= FINEST_FOR_MOMENTS
            && payoff.names >= FEWEST_FOR_MOMENTS
            && Arrays.stream(strikes).allMatch(strike -> strike == 0 || strike >= nearest);
    capacity = Math.max(8192, 4 * payoff.names);
    countCapacity = greatestCount(payoff.names) + 1;
    order =
        IntStream.range(0, payoff.names)
            .boxed()
            .sorted(Comparator.comparingDouble(name -> model.severity[name]))
            .mapToInt(name -> name)
            .toArray();
    classFrom = new int[order.length];
    classTo = new int[order.length];
    mostDefaults = new int[order.length];
    planned = new double[order.length];
    unitFrom = new double[order.length + 1];
    Arrays.fill(planned, -1);
  }

  private int greatestCount(int names) {
    return poisson ? names + 30 + (int) (10 * Math.sqrt(names)) : names;
  }

  /** The loss of each name in a class. */
  public double loss(int c) {
    return planned[order[classFrom[c]]];
  }

  /** Where a count of a class's defaults falls, in points; whole if it is so but for rounding. */
  public double position(int c, int defaults) {
    double position = defaults * loss(c) / unit;
    return Math.abs(position - Math.rint(position)) < 1e-7 ? Math.rint(position) : position;
  }

  /** Plans again if a recovery has moved. */
  public void refresh() {
    if (Arrays.equals(planned, model.greatestSeverity)) {
      return;
    }
    byMoments = model.marked != null;
    System.arraycopy(model.greatestSeverity, 0, planned, 0, planned.length);
    sort();
    classify();
    double greatest = 0;
    for (int c = 0; c < classes; c++) {
      greatest += greatestLoss(c);
    }
    liveStrikes = 0;
    while (liveStrikes < strikes.length && strikes[liveStrikes] < greatest) {
      liveStrikes++;
    }
    double highest = liveStrikes == 0 ? 0 : strikes[liveStrikes - 1];
    if (whole) {
      highest = greatest * (1 + 1e-9);
      unit = 0;
      for (int c = 0; c < classes; c++) {
        unit = LossUnit.common(unit, loss(c));
      }
    } else {
      chooseLast(highest, greatest);
    }
    chooseUnit(
        highest,
        whole || classes == 0 ? greatest : classes < 2 ? 0 : greatest - greatestLoss(classes - 1),
        greatest / order.length);
    for (int c = 0; c < classes; c++) {
      mostDefaults[c] =
          (int) Math.min(greatestCount(classTo[c] - classFrom[c]), highest / loss(c) + 1);
    }
  }

  private double greatestLoss(int c) {
    return loss(c) * greatestCount(classTo[c] - classFrom[c]);
  }

  /**
   * Moves to the end the largest class without which the others fit the lattice, or else the
   * largest, and finds their unit.
   */
  private void chooseLast(double highest, double greatest) {
    unitFrom[classes] = 0;
    for (int c = classes - 1; c >= 0; c--) {
      unitFrom[c] = LossUnit.common(unitFrom[c + 1], loss(c));
    }
    int last = 0;
    long best = 0;
    double before = 0;
    for (int c = 0; c < classes; c++) {
      double others = LossUnit.common(before, unitFrom[c + 1]);
      long merit =
          classTo[c]
              - classFrom[c]
              + (Math.min(highest, greatest - greatestLoss(c)) < others * (capacity - 2)
                  ? order.length
                  : 0L);
      if (merit > best) {
        best = merit;
        last = c;
        unit = others;
      }
      before = LossUnit.common(before, loss(c));
    }
    swap(classFrom, last, Math.max(0, classes - 1));
    swap(classTo, last, Math.max(0, classes - 1));
  }

  private void chooseUnit(double highest, double onLattice, double meanLoss) {
    double span = Math.min(highest, onLattice);
    if (span == 0) {
      unit = Math.max(1e-100, meanLoss);
      top = 0;
    } else if (span / unit < capacity - 2) {
      top = (int) (span / unit) + 1;
    } else {
      // Splitting can carry each class one point beyond its true greatest loss.
      int room = highest > onLattice ? classes : 1;
      byMoments |= mayUseMoments && rangeOfRecoveries() <= WIDEST_FOR_MOMENTS;
      int points =
          (int)
              Math.min(
                  capacity - 2.0 - room,
                  Math.max(
                      FEWEST_BUCKETS,
                      (whole ? POINTS_FOR_SLOPES : POINTS_PER_LOSS) * span / meanLoss));
      unit = span / points;
      top = points + room;
    }
  }

  private double rangeOfRecoveries() {
    double least = 1;
    double most = 0;
    for (int name = 0; name < planned.length; name++) {
      least = Math.min(least, planned[name] / payoff.size[name]);
      most = Math.max(most, planned[name] / payoff.size[name]);
    }
    return most - least;
  }

  /** Insertion sort: a tick moves one name. */
  private void sort() {
    for (int i = 1; i < order.length; i++) {
      int name = order[i];
      int at = i;
      for (;
          at > 0
              && (planned[order[at - 1]] > planned[name]
                  || (planned[order[at - 1]] == planned[name] && order[at - 1] > name));
          at--) {
        order[at] = order[at - 1];
      }
      order[at] = name;
    }
  }

  private void classify() {
    classes = 0;

    for (int from = 0, to = 0; from < order.length; from = to) {
      while (to < order.length && planned[order[to]] <= planned[order[from]] * (1 + 1e-13)) {
        to++;
      }
      if (planned[order[from]] > 0) {
        classFrom[classes] = from;
        classTo[classes] = to;

        classes++;
      }
    }
  }

  private static void swap(int[] array, int i, int j) {
    int kept = array[i];
    array[i] = array[j];
    array[j] = kept;
  }
}
