package dev.cdo2.simd.recursion;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.spi.PoolLattice;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The law of the number of defaults in one class of a {@link PoolLattice}, a row for each count.
 * The longest run of alike names starts it as a binomial law, and the others join by recursion.
 */
final class DefaultCounts {
  /** A probability below this at every node is left out. */
  static final double NEGLIGIBLE = 1e-17;

  private static final int SHORTEST_RUN = 8;
  private static final int TRIM_EVERY = 8;

  final MemorySegment law;

  /** The highest count that the last run left in {@link #law}. */
  int top;

  private final PoolLattice lattice;
  private final NameProbabilities names;
  private final CountFormula formula;

  /** By class: the run of the lattice's order that the closed form covers. */
  private final int[] runFrom;

  private final int[] runTo;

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

    ones = new Fill(law, 1);
    zeros = new Fill(law, 0);
  }

  void refresh() {
    for (int c = 0; c < lattice.classes; c++) {
      runFrom[c] = lattice.classFrom[c];
      runTo[c] = lattice.poisson ? lattice.classTo[c] : lattice.classFrom[c];
      for (int from = lattice.classFrom[c], to = from; from < lattice.classTo[c]; from = to) {
        while (to < lattice.classTo[c]
            && lattice.model.defaultAlike(lattice.order[from], lattice.order[to])) {
          to++;
        }
        if (to - from >= Math.max(SHORTEST_RUN, runTo[c] - runFrom[c] + 1)) {
          runFrom[c] = from;
          runTo[c] = to;
        }
      }
    }
  }

  void run(int c) {
    current = c;
    int most = lattice.mostDefaults[c];
    top = lattice.poisson ? most : Math.min(most, runTo[c] - runFrom[c]);
    if (runTo[c] > runFrom[c]) {
      readParameters.run(runFrom[c], lattice.poisson ? runTo[c] : runFrom[c] + 1);
      formula.run(runTo[c] - runFrom[c], top);
    } else {
      ones.run(0, ROW);
    }
    zeros.run((top + 1) * ROW, (most + 1) * ROW);
    recursion.run(lattice.classFrom[c], lattice.classTo[c]);
  }

  /** Sums the probabilities over a range of the order. */
  private final class Parameters extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += step) {
        DoubleVector sum = splat(0);
        for (int i = from; i < to; i += one) {
          sum = load(names.rows, names.rowAt[lattice.order[i]] + lane).add(sum);
        }
        store(formula.parameters, lane, sum);
        store(formula.parameters, ROW + lane, splat(1).sub(sum));
      }
    }
  }

  /** Adds the names in a range of the order, on the window of counts that are not negligible. */
  private final class Recursion extends Kernel {
    @Override
    protected void pass(int from, int to) {
      long most = (long) lattice.mostDefaults[current] * ROW;
      long highest = 0;
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        long low = 0;
        long high = (long) top * ROW;
        for (int i = from; i < to; i += one) {
          if (i >= runFrom[current] && i < runTo[current]) {
            continue;
          }
          long row = names.rowAt[lattice.order[i]] + (long) lane;
          DoubleVector p0 = load(names.rows, row);
          DoubleVector p1 = load(names.rows, row + STEP);
          DoubleVector carry0 = splat(0);
          DoubleVector carry1 = splat(0);
          high = Math.min(most, high + ROW);
          for (long at = low + lane; at <= high + lane; at += (long) ROW * one) {
            DoubleVector was0 = load(law, at);
            DoubleVector was1 = load(law, at + STEP);
            store(law, at, fma(p0, carry0.sub(was0), was0));
            store(law, at + STEP, fma(p1, carry1.sub(was1), was1));
            carry0 = was0;
            carry1 = was1;
          }
          // Trimming waits on the stores above, so it is done only now and then.
          if (i % TRIM_EVERY == 0) {
            high = trim(high, low, lane);
            low = trim(low, high, lane);
          }
        }
        highest = Math.max(highest, trim(high, low, lane));
      }
      top = (int) (highest / ROW);
    }

    /** Moves one end of the window towards the other, past the counts that are negligible. */
    private long trim(long end, long other, int lane) {
      long at = end;
      while (at != other
          && !Lanes.anyAbove(load(law, at + lane).add(load(law, at + lane + STEP)), NEGLIGIBLE)) {
        at += other > at ? ROW : -ROW;
      }
      return at;
    }
  }
}
