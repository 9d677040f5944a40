package dev.cdo2.simd.recursion;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.CountSteps;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * A pool's capped losses E[min(L, strike)] as {@link CountSteps} plans them, with factor nodes
 * across the lanes. The longest run of alike names starts the recursion as a binomial law.
 */
final class CountMoments {
  /** A count's rows: its chance, E[L; count] and E[L^2; count]. */
  private static final int SIZE = 3 * ROW;

  private static final double NEGLIGIBLE = 1e-14;
  private static final int TRIM_EVERY = 8;
  private static final int SHORTEST_RUN = 8;

  /** A count is left out once its loss is this many deviations above the highest strike. */
  private static final double DEVIATIONS = 4;

  private final PoolLattice lattice;
  private final NameProbabilities names;
  private final double[] severity;
  private final int[] steps;
  private final double[] perStep;
  private final MemorySegment capped;

  /** A count below 0, which holds nothing, and then each count. */
  private final MemorySegment law;

  /** Three rows: the sums over the names of k p, w p and w^2 p / k, for k steps and a loss w. */
  private final MemorySegment sums;

  private final MemorySegment binomial;
  private final CountFormula formula;
  private final Kernel summing = new Sums();
  private final Kernel start = new Start();
  private final Kernel recursion = new Recursion();
  private final Kernel puts = new Puts();
  private int runFrom;
  private int runTo;

  /** The lane in hand, and where its lowest, highest and last possible counts lie. */
  private int lane;

  private long low;
  private long high;
  private long most;

  /** It writes a row for each live strike, and then the mean loss. */
  CountMoments(
      Columns columns, PoolLattice lattice, NameProbabilities names, MemorySegment capped) {
    this.lattice = lattice;
    this.names = names;
    this.capped = capped;
    severity = lattice.model.severity;
    steps = lattice.steps.ofName;
    perStep = Arrays.stream(steps).mapToDouble(count -> 1.0 / Math.max(1, count)).toArray();
    law = columns.elements((lattice.steps.all + 2L) * SIZE);
    sums = columns.rows(3);
    binomial = columns.rows(steps.length + 1L);
    formula = new CountFormula(columns, binomial, steps.length + 1, false);
  }

  void refresh() {
    runFrom = 0;
    runTo = 0;
    for (int from = 0, to = 0; from < steps.length; from = to) {
      while (to < steps.length
          && steps[to] == steps[from]
          && severity[to] == severity[from]
          && lattice.model.defaultAlike(from, to)) {
        to++;
      }
      if (steps[from] == 1 && to - from >= Math.max(SHORTEST_RUN, runTo - runFrom + 1)) {
        runFrom = from;
        runTo = to;
      }
    }
  }

  void run() {
    summing.run(0, steps.length);
    int live = lattice.liveStrikes;
    if (live < lattice.strikes.length) {
      MemorySegment.copy(sums, 8L * ROW, capped, 8L * live * ROW, 8L * ROW);
    }
    if (live == 0) {
      return;
    }
    for (int node = 0; node < ROW; node++) {
      double p = get(names.rows, (long) names.rowAt[runFrom] + node);
      set(formula.parameters, node, p);
      set(formula.parameters, (long) ROW + node, 1 - p);
    }
    formula.run(runTo - runFrom, runTo - runFrom);
    for (lane = 0; lane < ROW; lane += STEP) {
      int counts = mostCounts(lattice.strikes[live - 1]);
      most = (counts + 1L) * SIZE + lane;
      start.runOn(Math.min(counts, runTo - runFrom), counts);
      recursion.run(0, steps.length);
      puts.run(0, live);
    }
  }

  /**
   * The count n at which n m - DEVIATIONS s sqrt(n) passes a strike, for the mean m and the
   * deviation s of a step's loss.
   */
  private int mostCounts(double strike) {
    double root = 0;
    for (long node = lane; node < lane + STEP; node++) {
      double count = get(sums, node) + 1e-300;
      double mean = get(sums, ROW + node) / count + 1e-100;
      double reach =
          DEVIATIONS * Math.sqrt(Math.abs(get(sums, 2 * ROW + node) / count - mean * mean));
      root = Math.max(root, (reach + Math.sqrt(reach * reach + 4 * mean * strike)) / (2 * mean));
    }
    return (int) Math.min(lattice.steps.all, root * root + 2);
  }

  private long factorAt(int name, int element) {
    return (long) (names.rowAt[name] & names.lossMask) + element;
  }

  private final class Sums extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = 0; i < ROW; i += step) {
        DoubleVector count = splat(0);
        DoubleVector first = count;
        DoubleVector second = count;
        for (int name = from; name < to; name += one) {
          DoubleVector p = load(names.rows, (long) names.rowAt[name] + i);
          DoubleVector w = load(names.lossFactors, factorAt(name, i)).mul(splat(severity[name]));
          DoubleVector mean = p.mul(w);
          count = fma(p, splat(steps[name]), count);
          first = mean.add(first);
          second = fma(mean, w.mul(splat(perStep[name])), second);
        }
        store(sums, i, count);
        store(sums, (long) ROW + i, first);
        store(sums, 2L * ROW + i, second);
      }
    }
  }

  /** Writes the run's law up to one count, and nothing from there up to another. */
  private final class Start extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector w =
          load(names.lossFactors, factorAt(runFrom, lane)).mul(splat(severity[runFrom]));
      for (int n = 0; n <= to; n += one) {
        long at = (n + 1L) * SIZE + lane;
        DoubleVector chance =
            load(binomial, (long) Math.min(n, from) * ROW + lane).mul(splat(n <= from ? 1 : 0));
        DoubleVector loss = w.mul(splat(n));
        store(law, at, chance);
        store(law, at + ROW, chance.mul(loss));
        store(law, at + 2 * ROW, chance.mul(loss).mul(loss));
      }
      low = (long) SIZE + lane;
      high = (from + 1L) * SIZE + lane;
    }
  }

  /** Adds a range of names, on the window of counts that are not negligible. */
  private final class Recursion extends Kernel {
    @Override
    protected void pass(int from, int to) {
      long bottom = trim(low, high);
      long top = trim(high, bottom);
      long nothing = lane;
      for (int name = from; name < to; name += one) {
        if (name >= runFrom && name < runTo) {
          continue;
        }
        DoubleVector p = load(names.rows, (long) names.rowAt[name] + lane);
        DoubleVector w = load(names.lossFactors, factorAt(name, lane)).mul(splat(severity[name]));
        long shift = (long) steps[name] * SIZE;
        top = Math.min(most, top + shift);
        for (long at = top; at >= bottom; at -= (long) SIZE * one) {
          long below = at - shift < nothing ? nothing : at - shift;
          DoubleVector chance = load(law, below);
          DoubleVector unmoved = load(law, below + ROW);
          DoubleVector first = fma(w, chance, unmoved);
          DoubleVector second = fma(w, unmoved.add(first), load(law, below + 2 * ROW));
          DoubleVector was0 = load(law, at);
          DoubleVector was1 = load(law, at + ROW);
          DoubleVector was2 = load(law, at + 2 * ROW);
          store(law, at, fma(p, chance.sub(was0), was0));
          store(law, at + ROW, fma(p, first.sub(was1), was1));
          store(law, at + 2 * ROW, fma(p, second.sub(was2), was2));
        }
        if (name % TRIM_EVERY == 0) {
          top = trim(top, bottom);
          bottom = trim(bottom, top);
        }
      }
      low = bottom;
      high = top;
    }

    private long trim(long end, long other) {
      long at = end;
      while (at != other && isNegligible(at)) {
        at += other > at ? SIZE : -SIZE;
      }
      return at;
    }

    /** Scalar, for a vector on a branch as rare as this would sometimes be boxed. */
    private boolean isNegligible(long at) {
      for (int i = 0; i < STEP; i += one) {
        if (get(law, at + i) > NEGLIGIBLE) {
          return false;
        }
      }
      return true;
    }
  }

  /**
   * Over a range of strikes. With r the room below the strike and u = max(0, h - |r|), the put of a
   * triangle of half-width h is max(0, r) + u^3 / (6 h^2).
   */
  private final class Puts extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double[] strikes = lattice.strikes;
      for (int k = from; k < to; k += one) {
        store(capped, (long) k * ROW + lane, splat(strikes[k]));
      }
      int first = strikes[from] == 0 ? from + 1 : from;
      for (long at = low; at <= high; at += (long) SIZE * one) {
        DoubleVector chance = load(law, at);
        DoubleVector inverse = splat(1).div(chance.abs().add(splat(CountSteps.LEAST_CHANCE)));
        DoubleVector mean = load(law, at + ROW).mul(inverse);
        DoubleVector square = mean.mul(mean);
        DoubleVector variance =
            max(load(law, at + 2 * ROW).mul(inverse).sub(square), splat(0))
                .add(fma(square, splat(CountSteps.LEAST_VARIANCE), splat(1e-200)));
        DoubleVector width = variance.mul(splat(6)).sqrt();
        DoubleVector curved = chance.div(variance.mul(splat(-288)));
        DoubleVector half = chance.mul(splat(-0.5));
        for (int k = first; k < to; k += one) {
          DoubleVector room = splat(strikes[k]).sub(mean);
          DoubleVector size = room.abs();
          DoubleVector gap = width.sub(size);
          DoubleVector inside = gap.add(gap.abs());
          long own = (long) k * ROW + lane;
          store(
              capped,
              own,
              fma(
                  inside.mul(inside),
                  inside.mul(curved),
                  fma(room.add(size), half, load(capped, own))));
        }
      }
    }
  }
}
