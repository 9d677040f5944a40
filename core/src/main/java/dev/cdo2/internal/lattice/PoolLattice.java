package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.LossUnit;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.MarkedDownLoss;
import dev.cdo2.internal.model.Outcomes;
import dev.cdo2.internal.model.SteppedLoss;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * How a pool's names are added up into the law of its loss. It is kept up to date without
 * allocating.
 *
 * <p>Names with equal losses form a class, whose count of defaults has a law of its own. If the
 * classes' losses share a unit, they are added on a lattice of that unit, and the law is exact. If
 * not, the names are added one by one on {@link Cells}. Either way one class may be kept apart: it
 * is summed directly when the law is read, so its loss need not fit the lattice.
 *
 * <p>Names that have defaulted are left out, and their {@link #certain} loss moves every strike
 * down.
 */
public final class PoolLattice {
  /** What is wanted of the law. */
  private enum Use {
    /** Puts, up to some strike. */
    PUTS,
    /** The same where each class's count is Poisson, with the mean that it has in truth. */
    POISSON,
    /** Every probability, so no class is kept apart. */
    WHOLE,
    /** The same of a count of whole steps, whatever the losses. */
    STEPS
  }

  /** When Poisson losses share no usable unit, the points for each mean loss, and the fewest. */
  private static final int POINTS_PER_LOSS = 48;

  private static final int FEWEST_POINTS = 1024;

  /**
   * From this tolerance up, chances of 1e-13 may be left out of a law, and cells may stand in for a
   * lattice that is slow.
   */
  private static final double COARSE = 1e-5;

  /**
   * Cells cost about as much as this many multiply-adds of a row, and this many more for each name.
   */
  private static final double CELLS_COST = 20_000;

  private static final double CELLS_COST_A_NAME = 400;

  /** The cells in a typical loss, where few names default. Atoms that do not move need more. */
  private static final double CELLS_IF_VARYING = 3.5;

  private static final double CELLS_IF_FIXED = 12;

  /** From so many defaults on the law is smooth, and cells go by its deviation. */
  private static final double MANY = 10;

  private static final double CELLS_IN_A_DEVIATION = 4.3;

  /** The most points of a lattice of outcomes, past which cells are quicker. */
  private static final int MOST_POINTS_BY_NAME = 4096;

  /** Beside cells, a class is kept apart if it has this share of the names. */
  private static final double LARGE_CLASS = 0.4;

  public final FactorModel model;
  public final boolean coarse;
  public final boolean poisson;

  /** The most points, and the most values of any count. */
  public final int capacity;

  public final int countCapacity;

  /** The names in order of loss. */
  public final int[] order;

  /** By class: its run of {@link #order}, and the most defaults that matter. */
  public final int[] classFrom;

  public final int[] classTo;
  public final int[] mostDefaults;

  /** On cells, only a class that is kept apart counts. */
  public int classes;

  /** Whether the last class is kept apart. */
  public boolean apart;

  /** Whether the classes lie on the lattice of {@link #unit}, as opposed to the names on cells. */
  public boolean onLattice;

  /** Whether a name's loss may depend on the factor. */
  public final boolean varies;

  /** Whether the names are added one by one even on a lattice, for each has several outcomes. */
  public final boolean byName;

  public double unit;

  /** Where they are: a multiple of the unit on which most names' outcomes lie. */
  public int stride = 1;

  /** The last point that matters. */
  public int top;

  /** The loss of the names that have defaulted, and the most that the others can add. */
  public double certain;

  public double greatest;

  /** The mean and the largest loss of a name that has not defaulted. */
  public double typical;

  public double largest;

  /** The most that such a name can add, whatever it recovers. */
  public double largestAtZero;

  private final Use use;
  private final Outcomes outcomes;
  private final double[] strikes;

  /** By position in the order: the greatest loss, or 0 for a name that is left out. */
  private final double[] losses;

  /** For each class, the common unit of its loss and of those after it. */
  private final double[] unitFrom;

  private int firstLive;
  private int lastPoint;
  private long version = -1;

  /** For puts at some rising strikes, at the tolerance of a factor integral. */
  public static PoolLattice forPuts(FactorModel model, double[] strikes, double tolerance) {
    return new PoolLattice(model, Use.PUTS, strikes, tolerance >= COARSE);
  }

  public static PoolLattice poisson(FactorModel model, double[] strikes) {
    return new PoolLattice(model, Use.POISSON, strikes, false);
  }

  /** For the whole law, from which a name can also be taken out. */
  public static PoolLattice whole(FactorModel model) {
    return new PoolLattice(model, Use.WHOLE, new double[0], false);
  }

  /**
   * For the law of the steps that some names lose, each a whole number of them. It needs no
   * refreshing.
   */
  public static PoolLattice ofSteps(FactorModel model, int[] names, int[] steps) {
    int[] rising =
        IntStream.range(0, names.length)
            .boxed()
            .sorted(Comparator.comparingInt(i -> steps[i]))
            .mapToInt(i -> i)
            .toArray();
    int all = Arrays.stream(steps).sum();
    PoolLattice lattice =
        new PoolLattice(
            model,
            Use.STEPS,
            new double[0],
            false,
            Arrays.stream(rising).map(i -> names[i]).toArray(),
            all + 4);
    Arrays.setAll(lattice.losses, i -> steps[rising[i]]);
    lattice.classify();
    lattice.onLattice = true;
    lattice.unit = 1;
    lattice.lastPoint = all;
    return lattice;
  }

  private PoolLattice(FactorModel model, Use use, double[] strikes, boolean coarse) {
    this(
        model,
        use,
        strikes,
        coarse,
        IntStream.range(0, model.names)
            .boxed()
            .sorted(Comparator.comparingDouble(name -> model.greatestSeverity[name]))
            .mapToInt(name -> name)
            .toArray(),
        model.loss instanceof MarkedDownLoss
            ? 2
            : Math.max(8192, (use == Use.WHOLE ? 16 : 4) * model.names));
  }

  private PoolLattice(
      FactorModel model, Use use, double[] strikes, boolean coarse, int[] order, int capacity) {
    this.model = model;
    this.use = use;
    outcomes = model.loss.newOutcomes();
    this.strikes = strikes;
    this.coarse = coarse;
    this.order = order;
    this.capacity = capacity;
    poisson = use == Use.POISSON;
    varies = model.loss instanceof MarkedDownLoss && use != Use.STEPS;
    byName = model.loss instanceof SteppedLoss && use != Use.STEPS;
    countCapacity = greatestCount(order.length) + 1;
    classFrom = new int[order.length];
    classTo = new int[order.length];
    mostDefaults = new int[order.length];
    losses = new double[order.length];
    unitFrom = new double[order.length + 1];
  }

  private int greatestCount(int names) {
    return poisson ? names + 30 + (int) (10 * Math.sqrt(names)) : names;
  }

  /** The loss of each name in a class; if losses vary, the greatest. */
  public double loss(int c) {
    return losses[classFrom[c]];
  }

  /** Where a count of a class's defaults falls, in points; whole if it is so but for rounding. */
  public double position(int c, int defaults) {
    double position = defaults * loss(c) / unit;
    return Math.abs(position - Math.rint(position)) < 1e-7 ? Math.rint(position) : position;
  }

  /**
   * Writes the names that can still lose something, with or without those kept apart; returns their
   * count.
   */
  public int live(boolean withApart, int[] out) {
    int count = 0;
    for (int i = firstLive; i < order.length; i++) {
      if (withApart || !apart || i < classFrom[classes - 1] || i >= classTo[classes - 1]) {
        out[count++] = order[i];
      }
    }
    return count;
  }

  /**
   * The size of cell with which to start, for a law around some loss. A law grows smoother with its
   * count of defaults. Losses that vary are also smoothed by the factor.
   */
  public double cellSize(double loss) {
    double defaults = loss / typical;
    double smooth = Math.min(Math.sqrt(defaults) / CELLS_IN_A_DEVIATION, 0.4 * Math.cbrt(defaults));
    return varies
        ? typical * (defaults < MANY ? 1 / CELLS_IF_VARYING : smooth)
        : typical * (defaults < 3 * MANY ? 1 / CELLS_IF_FIXED : smooth / 2);
  }

  /** Cuts the law off past a loss, which must not be beyond the strikes that were planned for. */
  public void limit(double highest) {
    top =
        onLattice
            ? (int)
                Math.min(
                    lastPoint, use == Use.POISSON ? lastPoint : highest / unit + (apart ? 1 : 0))
            : 0;
    for (int c = 0; c < classes; c++) {
      mostDefaults[c] =
          (int)
              Math.min(
                  greatestCount(classTo[c] - classFrom[c]),
                  varies ? Integer.MAX_VALUE : highest / loss(c) + 1);
    }
  }

  /** Plans again if a recovery has moved or a name has defaulted. */
  public void refresh() {
    if (version == model.state.lossVersion()) {
      if (varies && use != Use.WHOLE) {
        keepAlikeApart();
      }
      return;
    }
    version = model.state.lossVersion();
    readLosses();
    classify();
    greatest = 0;
    for (int c = 0; c < classes; c++) {
      greatest += greatestLoss(c);
    }
    onLattice = !varies;
    apart = false;
    if (varies) {
      classes = 0;
      refresh();
    } else if (byName) {
      planOutcomes();
    } else if (use == Use.WHOLE) {
      planWhole();
    } else {
      planPuts();
    }
  }

  private void readLosses() {
    certain = 0;
    largest = 0;
    largestAtZero = 0;

    double sum = 0;
    int count = 0;
    for (int i = 0; i < order.length; i++) {
      int name = order[i];
      boolean gone = !poisson && model.state.defaulted.get(name);
      losses[i] = gone ? 0 : model.greatestSeverity[name];
      certain += gone ? model.severity[name] : 0;
      largest = Math.max(largest, losses[i]);
      largestAtZero =
          Math.max(largestAtZero, gone ? 0 : Math.max(losses[i], model.severityAtZero(name)));

      sum += losses[i] > 0 ? model.severity[name] : 0;
      count += losses[i] > 0 ? 1 : 0;
    }
    typical = Math.max(1e-100, Math.max(1e-3 * largest, sum / Math.max(1, count)));
    sort();
  }

  private double greatestLoss(int c) {
    return loss(c) * greatestCount(classTo[c] - classFrom[c]);
  }

  private void planWhole() {
    unit = 0;
    for (int c = 0; c < classes; c++) {
      unit = LossUnit.common(unit, loss(c));
    }
    fit(greatest * (1 + 1e-9));
    classes = onLattice ? classes : 0;
    limit(Double.MAX_VALUE);
  }

  /** Names with several losses form no classes. */
  private void planOutcomes() {
    classes = 0;
    unit = 0;
    double commonest = 0;
    for (int i = firstLive, lead = 0; i < order.length && model.loss.isTheSameOnEveryDate(); i++) {
      double own = 0;
      for (int s = 0, count = model.loss.outcomes(order[i], 0, outcomes).count; s < count; s++) {
        own = LossUnit.common(own, outcomes.value[s]);
      }
      unit = LossUnit.common(unit, own);
      // Boyer and Moore's vote finds the unit of a majority, if there is one.
      commonest = lead == 0 ? own : commonest;
      lead += Math.abs(own - commonest) <= 1e-9 * own ? 1 : -1;
    }
    fit(highestStrike() * (1 + 1e-9));
    onLattice &= lastPoint <= MOST_POINTS_BY_NAME;
    stride = onLattice ? (int) Math.clamp(Math.rint(commonest / unit), 1, MOST_POINTS_BY_NAME) : 1;
    limit(Double.MAX_VALUE);
  }

  /** Among those within the pool, beyond the loss so far. */
  private double highestStrike() {
    double highest = 0;
    for (double strike : strikes) {
      highest = strike - certain < greatest ? Math.max(highest, strike - certain) : highest;
    }
    return strikes.length == 0 ? greatest : highest;
  }

  private void planPuts() {
    double highest = highestStrike();
    apart = classes > 0;
    chooseLast(highest);
    double others = classes < 2 ? 0 : greatest - greatestLoss(classes - 1);
    fit(Math.min(highest, others));
    if (poisson) {
      splitUnlessOnLattice(highest, others);
    } else if (!onLattice || (coarse && isSlow())) {
      keepLargestApart();
    }
  }

  /** Sets whether a lattice of the unit reaches a loss. */
  private void fit(double span) {
    unit = span == 0 ? typical : unit;
    onLattice = span / unit < capacity - 2;
    lastPoint = span == 0 || !onLattice ? 0 : (int) (span / unit) + 1;
  }

  /** Each class after the first spreads every point over its likely counts. */
  private boolean isSlow() {
    double counts = 1 + Math.min(8, (double) order.length / Math.max(1, classes));
    return (classes - 2.0) * lastPoint * counts > CELLS_COST + CELLS_COST_A_NAME * order.length;
  }

  /**
   * A Poisson count has no names to put on cells, so its losses are split between two points, which
   * keeps their mean.
   */
  private void splitUnlessOnLattice(double highest, double others) {
    if (!onLattice) {
      // Splitting can carry each class one point beyond its true greatest loss.
      int room = highest > others ? classes : 1;
      double span = Math.min(highest, others);
      int points =
          (int)
              Math.min(
                  capacity - 2.0 - room,
                  Math.max(FEWEST_POINTS, POINTS_PER_LOSS * span * order.length / greatest));
      unit = span / points;
      lastPoint = points + room;
      onLattice = true;
    }
  }

  private void keepLargestApart() {
    int best = 0;
    for (int c = 1; c < classes; c++) {
      best = classTo[c] - classFrom[c] > classTo[best] - classFrom[best] ? c : best;
    }
    onLattice = false;
    keepApart(classFrom[best], classTo[best]);
  }

  /** Losses that vary are equal only for names whose probabilities are too. */
  private void keepAlikeApart() {
    int bestFrom = 0;
    int bestTo = 0;
    for (int from = firstLive, to = from;
        order.length - from >= LARGE_CLASS * (order.length - firstLive) && from < order.length;
        from = to) {
      to++;
      while (to < order.length
          && losses[to] == losses[from]
          && model.loss.areAlike(order[from], order[to])) {
        to++;
      }
      if (to - from > bestTo - bestFrom) {
        bestFrom = from;
        bestTo = to;
      }
    }
    keepApart(bestFrom, bestTo);
  }

  private void keepApart(int from, int to) {
    apart = to > from && to - from >= LARGE_CLASS * (order.length - firstLive);
    classes = apart ? 1 : 0;
    classFrom[0] = from;
    classTo[0] = to;
  }

  /**
   * Moves to the end the largest class without which the others fit the lattice, or else the
   * largest, and finds their unit.
   */
  private void chooseLast(double highest) {
    unitFrom[classes] = 0;
    for (int c = classes - 1; c >= 0; c--) {
      unitFrom[c] = LossUnit.common(unitFrom[c + 1], loss(c));
    }
    int last = 0;
    long best = 0;
    double before = 0;
    for (int c = 0; c < classes; c++) {
      double others = LossUnit.common(before, unitFrom[c + 1]);
      boolean fits = Math.min(highest, greatest - greatestLoss(c)) < others * (capacity - 2);
      long merit = classTo[c] - classFrom[c] + (fits ? order.length : 0L);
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

  /** Insertion sort: a tick moves one name. */
  private void sort() {
    for (int i = 1; i < order.length; i++) {
      int name = order[i];
      double loss = losses[i];
      int at = i;
      for (;
          at > 0 && (losses[at - 1] > loss || (losses[at - 1] == loss && order[at - 1] > name));
          at--) {
        order[at] = order[at - 1];
        losses[at] = losses[at - 1];
      }
      order[at] = name;
      losses[at] = loss;
    }
  }

  private void classify() {
    classes = 0;
    firstLive = 0;
    for (int from = 0, to = 0; from < order.length; from = to) {
      while (to < order.length && losses[to] <= losses[from] * (1 + 1e-13)) {
        to++;
      }
      if (losses[from] > 0) {
        classFrom[classes] = from;
        classTo[classes] = to;
        classes++;
      } else {
        firstLive = to;
      }
    }
  }

  private static void swap(int[] array, int i, int j) {
    int kept = array[i];
    array[i] = array[j];
    array[j] = kept;
  }
}
