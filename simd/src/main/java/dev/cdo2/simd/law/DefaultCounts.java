package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The law of the number of defaults in one class of a {@link PoolLattice}, a row for each count.
 * The longest run of alike names starts it as a binomial law, and the others join by recursion.
 */
final class DefaultCounts {

  private static final int SHORTEST_RUN = 8;
  private static final int TRIM_EVERY = 4;

  /** A window of no more counts than this is not worth trimming. */
  private static final int FEW_COUNTS = 48;

  final MemorySegment law;
  final CountBound bound;

  /** The highest count that the last run left in {@link #law}. */
  int top;

  /** The counts below this are negligible. */
  int bottom;

  private final PoolLattice lattice;
  private final NameProbabilities names;
  private final CountFormula formula;

  /** By class: the run of the lattice's order that the closed form covers. */
  private final int[] runFrom;

  private final int[] runTo;

  /**
   * The other names, each class's filled up with rows of zeros; and where each class starts among
   * them.
   */
  private final Quartets quartets;

  private final int[] firstJoining;

  private final Kernel readParameters = new Parameters();
  private final Kernel ones;
  private final Kernel zeros;
  private final Kernel recursion = new Recursion();
  private int current;

  DefaultCounts(Columns columns, PoolLattice lattice, NameProbabilities names) {
    this.lattice = lattice;
    this.names = names;
    law = columns.rows(lattice.countCapacity);
    formula = new CountFormula(columns, law, lattice.countCapacity, lattice.poisson);
    runFrom = new int[lattice.order.length];
    runTo = new int[lattice.order.length];

    bound = CountBound.of(lattice);
    quartets = new Quartets(columns, names.rows, lattice.order.length, formula.parameters, bound);
    firstJoining = new int[lattice.order.length + 1];
    ones = new Fill(law, 1);
    zeros = new Fill(law, 0);
  }

  void refresh() {
    for (int c = 0; c < lattice.classes; c++) {
      runFrom[c] = lattice.classFrom[c];
      runTo[c] = lattice.poisson ? lattice.classTo[c] : lattice.classFrom[c];
      for (int from = lattice.classFrom[c], to = from; from < lattice.classTo[c]; from = to) {
        while (to < lattice.classTo[c]
            && lattice.areAlike(lattice.order[from], lattice.order[to])) {
          to++;
        }
        if (to - from >= Math.max(SHORTEST_RUN, runTo[c] - runFrom[c] + 1)) {
          runFrom[c] = from;
          runTo[c] = to;
        }
      }
      int count = firstJoining[c];
      for (int i = lattice.classFrom[c]; i < lattice.classTo[c]; i++) {
        if (i < runFrom[c] || i >= runTo[c]) {
          quartets.members[count++] = rowAt(lattice.order[i]);
        }
      }
      while (count % Quartets.NAMES != 0) {
        quartets.members[count++] = lattice.model.names * ROW;
      }
      firstJoining[c + 1] = count;
    }
  }

  private int rowAt(int name) {
    return names.rowAt[name] + (lattice.isShort(name) ? names.toSurvival : 0);
  }

  void run(int c) {
    current = c;
    bottom = 0;
    int most = lattice.mostDefaults[c];
    top = lattice.poisson ? most : Math.min(most, runTo[c] - runFrom[c]);
    if (runTo[c] > runFrom[c]) {
      readParameters.run(runFrom[c], lattice.poisson ? runTo[c] : runFrom[c] + 1);
      formula.run(runTo[c] - runFrom[c], top);
    } else {
      ones.run(0, ROW);
    }
    zeros.run((top + 1) * ROW, (most + 1) * ROW);
    quartets.run(firstJoining[c], firstJoining[c + 1], lattice.poisson ? 1 : runTo[c] - runFrom[c]);
    if (firstJoining[c + 1] > firstJoining[c]) {
      recursion.run(0, (firstJoining[c + 1] - firstJoining[c]) / Quartets.NAMES);
    } else {
      trimClosedForm();
    }
  }

  private void trimClosedForm() {
    long highest = 0;
    for (int lane = 0; lane < ROW; lane += 2 * STEP) {
      long high = Math.min(top, quartets.most[lane / (2 * STEP)]) * (long) ROW;
      highest = Math.max(highest, high > FEW_COUNTS * ROW ? trim(high, 0, lane) : high);
    }
    top = (int) (highest / ROW);
  }

  /** Sums the probabilities over a range of the order. */
  private final class Parameters extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += step) {
        DoubleVector sum = splat(0);
        for (int i = from; i < to; i += one) {
          sum = load(names.rows, rowAt(lattice.order[i]) + lane).add(sum);
        }
        store(formula.parameters, lane, sum);
        store(formula.parameters, ROW + lane, splat(1).sub(sum));
      }
    }
  }

  /** Adds a range of the quartets, on the window of counts that are not negligible. */
  private final class Recursion extends Kernel {
    @Override
    protected void pass(int from, int to) {
      long most = (long) lattice.mostDefaults[current] * ROW;
      long lowest = most;
      long highest = 0;
      MemorySegment laws = quartets.laws;
      for (int lane = 0; lane < ROW; lane += 2 * step) {
        long low = 0;
        long high = Math.min(top, quartets.most[lane / (2 * STEP)]) * (long) ROW;
        for (int i = from; i < to; i += one) {
          long own = i * (Quartets.NAMES + 1L) * ROW + lane;
          DoubleVector a0 = load(laws, own);
          DoubleVector a1 = load(laws, own + ROW);
          DoubleVector a2 = load(laws, own + 2L * ROW);
          DoubleVector a3 = load(laws, own + 3L * ROW);
          DoubleVector a4 = load(laws, own + 4L * ROW);
          DoubleVector b0 = load(laws, own + STEP);
          DoubleVector b1 = load(laws, own + STEP + ROW);
          DoubleVector b2 = load(laws, own + STEP + 2L * ROW);
          DoubleVector b3 = load(laws, own + STEP + 3L * ROW);
          DoubleVector b4 = load(laws, own + STEP + 4L * ROW);
          // What the counts so far add to the next four, in each of the two vectors.
          DoubleVector x1 = splat(0);
          DoubleVector x2 = x1;
          DoubleVector x3 = x1;
          DoubleVector x4 = x1;
          DoubleVector y1 = x1;
          DoubleVector y2 = x1;
          DoubleVector y3 = x1;
          DoubleVector y4 = x1;
          high =
              Math.min(
                  Math.min(most, high + (long) Quartets.NAMES * ROW),
                  quartets.most[((i + 1) * ROW + lane) / (2 * STEP)] * (long) ROW);
          for (long at = low + lane; at <= high + lane; at += (long) ROW * one) {
            DoubleVector x = load(law, at);
            DoubleVector y = load(law, at + STEP);
            store(law, at, fma(a0, x, x1));
            store(law, at + STEP, fma(b0, y, y1));
            x1 = fma(a1, x, x2);
            x2 = fma(a2, x, x3);
            x3 = fma(a3, x, x4);
            x4 = a4.mul(x);
            y1 = fma(b1, y, y2);
            y2 = fma(b2, y, y3);
            y3 = fma(b3, y, y4);
            y4 = b4.mul(y);
          }
          // Trimming waits on the stores above, so it is done only now and then.
          if (high - low > FEW_COUNTS * ROW && i % TRIM_EVERY == 0) {
            high = trim(high, low, lane);
            low = trim(low, high, lane);
          }
        }
        highest = Math.max(highest, high - low > FEW_COUNTS * ROW ? trim(high, low, lane) : high);
        lowest = Math.min(lowest, low);
      }
      bottom = (int) (lowest / ROW);
      top = (int) (highest / ROW);
    }
  }

  /** Moves one end of the window towards the other, past the counts that are negligible. */
  private long trim(long end, long other, int lane) {
    long at = end;
    while (at != other && isNegligible(at + lane)) {
      at += other > at ? ROW : -ROW;
    }
    return at;
  }

  private boolean isNegligible(long at) {
    double sum = 0;
    for (int lane = 0; lane < 2 * STEP; lane++) {
      sum += get(law, at + lane);
    }
    return sum <= bound.negligible;
  }
}
