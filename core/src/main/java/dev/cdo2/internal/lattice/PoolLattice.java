package dev.cdo2.internal.lattice;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.FixedLoss;
import dev.cdo2.internal.model.MarkedDownLoss;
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
public abstract sealed class PoolLattice
    permits PutLattice, WholeLattice, OutcomeLattice, VaryingCells, CountLattice, SectorLattice {

  /**
   * From this tolerance up, chances of 1e-13 may be left out of a law, and cells may stand in for a
   * lattice that is slow.
   */
  private static final double COARSE = 1e-5;

  /** The cells in a typical loss, where few names default. Atoms that do not move need more. */
  private static final double CELLS_IF_VARYING = 3.5;

  private static final double CELLS_IF_FIXED = 12;

  /** From so many defaults on the law is smooth, and cells go by its deviation. */
  private static final double MANY = 10;

  private static final double CELLS_IN_A_DEVIATION = 4.3;

  /** Beside cells, a class is kept apart if it has this share of the names. */
  static final double LARGE_CLASS = 0.4;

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

  public double unit;

  /**
   * Where names have several outcomes: a multiple of the unit on which most names' outcomes lie.
   */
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

  private final double[] strikes;

  /** By position in the order: the greatest loss, or 0 for a name that is left out. */
  final double[] losses;

  /** The first position of a name that can still lose something. */
  public int firstLive;

  /** The last point that any strike needs. */
  public int lastPoint;

  private long version = -1;

  /** For puts at some rising strikes, at the tolerance of a factor integral. */
  public static PoolLattice forPuts(FactorModel model, double[] strikes, double tolerance) {
    boolean coarse = tolerance >= COARSE;
    return switch (model.loss) {
      case FixedLoss _ -> new PutLattice(model, strikes, coarse, false);
      case MarkedDownLoss _ -> new VaryingCells(model, strikes, coarse, false);
      case SteppedLoss _ -> new OutcomeLattice(model, strikes, coarse, 4);
    };
  }

  /** The same for a model of the common factor, whose names are in sectors and have some sizes. */
  public static SectorLattice bySectors(
      FactorModel model, double[] sizes, double[] strikes, double tolerance) {
    return new SectorLattice(model, sizes, strikes, tolerance >= COARSE);
  }

  /**
   * The same where each class's count is Poisson, with the mean that it has in truth. Losses must
   * be fixed.
   */
  public static PoolLattice poisson(FactorModel model, double[] strikes) {
    return new PutLattice(model, strikes, false, true);
  }

  /** For the whole law, from which a name can also be taken out. */
  public static PoolLattice whole(FactorModel model) {
    return switch (model.loss) {
      case FixedLoss _ -> new WholeLattice(model);
      case MarkedDownLoss _ -> new VaryingCells(model, new double[0], false, true);
      case SteppedLoss _ -> new OutcomeLattice(model, new double[0], false, 16);
    };
  }

  /**
   * For the law of the steps that some names lose, each a whole number of them. A name whose steps
   * are negative adds their size by surviving. It needs no refreshing.
   */
  public static PoolLattice ofSteps(FactorModel model, int[] names, int[] steps) {
    int[] rising =
        IntStream.range(0, names.length)
            .boxed()
            .sorted(Comparator.comparingInt(i -> Math.abs(steps[i])))
            .mapToInt(i -> i)
            .toArray();
    return new CountLattice(
        model,
        Arrays.stream(rising).map(i -> names[i]).toArray(),
        Arrays.stream(rising).map(i -> steps[i]).toArray());
  }

  /** On all the model's names, with room for so many points for each. */
  PoolLattice(
      FactorModel model, double[] strikes, boolean coarse, boolean poisson, int pointsAName) {
    this(
        model,
        strikes,
        coarse,
        poisson,
        byLoss(model),
        Math.max(8192, pointsAName * model.names),
        false);
  }

  PoolLattice(
      FactorModel model,
      double[] strikes,
      boolean coarse,
      boolean poisson,
      int[] order,
      int capacity,
      boolean varies) {
    this.model = model;
    this.strikes = strikes;
    this.coarse = coarse;
    this.order = order;
    this.capacity = capacity;
    this.poisson = poisson;
    this.varies = varies;
    countCapacity = greatestCount(order.length) + 1;
    classFrom = new int[order.length];
    classTo = new int[order.length];
    mostDefaults = new int[order.length];
    losses = new double[order.length];
  }

  static int[] byLoss(FactorModel model) {
    return IntStream.range(0, model.names)
        .boxed()
        .sorted(Comparator.comparingDouble(name -> model.greatestSeverity[name]))
        .mapToInt(name -> name)
        .toArray();
  }

  /** Chooses the unit, and any class to keep apart, once the names are in their classes. */
  abstract void plan();

  /** Whether the names are added one by one even on a lattice, for each has several outcomes. */
  public boolean isByName() {
    return false;
  }

  /** The most that any one of the parts can add which are independent given the factor. */
  public double largestPart() {
    return largest;
  }

  /** The size of cell for a reverse pass on a lattice of names with several outcomes. */
  public double cellSizeInReverse(double loss) {
    return cellSize(loss) / 2;
  }

  /** Whether a name adds its loss by surviving. */
  public boolean isShort(int name) {
    return false;
  }

  /** Whether two names add their losses with the same chance. */
  public final boolean areAlike(int a, int b) {
    return model.loss.areAlike(a, b) && isShort(a) == isShort(b);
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
            ? (int) Math.min(lastPoint, poisson ? lastPoint : highest / unit + (apart ? 1 : 0))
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

      return;
    }
    version = model.state.lossVersion();
    readLosses();
    classify();
    greatest = 0;
    for (int c = 0; c < classes; c++) {
      greatest += greatestLoss(c);
    }
    apart = false;
    plan();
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

  double greatestLoss(int c) {
    return loss(c) * greatestCount(classTo[c] - classFrom[c]);
  }

  /** Among those within the pool, beyond the loss so far. */
  double highestStrike() {
    double highest = 0;
    for (double strike : strikes) {
      highest = strike - certain < greatest ? Math.max(highest, strike - certain) : highest;
    }
    return strikes.length == 0 ? greatest : highest;
  }

  /** Sets whether a lattice of the unit reaches a loss. */
  void fit(double span) {
    unit = span == 0 ? typical : unit;
    onLattice = span / unit < capacity - 2;
    lastPoint = span == 0 || !onLattice ? 0 : (int) (span / unit) + 1;
  }

  void keepApart(int from, int to) {
    apart = to > from && to - from >= LARGE_CLASS * (order.length - firstLive);
    classes = apart ? 1 : 0;
    classFrom[0] = from;
    classTo[0] = to;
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

  void classify() {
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
}
