package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.FOUR;
import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.SPAN;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.lanes.Lanes.through;

import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Takes each name in turn out of a pool's law, to find a tranche's slopes in that name.
 *
 * <p>Let w and p be a name's loss and probability, and q = 1 - p. Any linear function g(K) of the
 * law at a strike K is q h(K) + p h(K - w), where h is the same function of the other names' law.
 * So h(K) is the sum of (-p/q)^m g(K - m w) / q, which is stable where p is below a half. Above a
 * half it is the sum of (-q/p)^m g(K + (m + 1) w) / p, taken on g less its limit. The capped loss
 * E[min(L, K)] has the slope h(K) in p when g(K) is the put at K less that at K - w, and the slope
 * p h(K) in w when g(K) is the chance of a loss below K - w.
 *
 * <p>Names with the same loss and probability are one kind, and share a series.
 */
final class RemovalSeries {
  /** A strike with less chance than this below it is out of a name's reach. */
  private static final double NEGLIGIBLE = 1e-12;

  /** The log of the size at which a series stops. */
  private static final double LOG_ERROR = -21;

  private static final int GRADES = 256;

  /** By the smaller of p and q, in parts of 1 / GRADES: the terms that a series needs. */
  private static final int[] TERMS =
      IntStream.rangeClosed(1, GRADES + 1)
          .map(
              i ->
                  2 * i >= GRADES
                      ? Integer.MAX_VALUE
                      : (int) (LOG_ERROR / Math.log((double) i / (GRADES - i))) + 1)
          .toArray();

  int kinds;

  /** By kind: its range of the lattice's order. */
  final int[] kindFrom;

  final int[] kindTo;

  /** By kind: the offset of its row of probabilities. */
  final int[] rowAt;

  /** A row for each kind: h, times the nodes' weights. */
  final MemorySegment found;

  private final PoolLattice lattice;
  private final NameProbabilities names;
  private final ClassLattice puts;

  /** By class: its first kind, and then the end. */
  private final int[] firstKind;

  /** A row for each kind: the ratio of its stable series; and the sum of each side's series. */
  private final MemorySegment ratio;

  private final MemorySegment[] sums;

  /** By kind: the terms of the side in hand. */
  private final int[] terms;

  /** A row for each term: the detachment's g less the attachment's. */
  private final MemorySegment table;

  /** The nodes' weights, but 0 where the pool is past the tranche. */
  private final MemorySegment liveWeights;

  private double[] weights = new double[ROW];
  private final Kernel ratios = new Ratios();
  private final Kernel clearTable;
  private final Kernel clearFound;
  private final Kernel putSteps = new PutSteps();
  private final Kernel chances = new Chances();
  private final Kernel horner = new Horner();
  private final Kernel stable = new Stable();

  /**
   * What the kernels work on: the strike and the class's loss in units, the strike's sign in the
   * tranche, the side (0 below the strike and 1 above), and the limit of the tranche's g.
   */
  private double strike;

  private double loss;
  private double sign;
  private int side;
  private double limit;

  RemovalSeries(Columns columns, PoolLattice lattice, NameProbabilities names) {
    this.lattice = lattice;
    this.names = names;
    int count = lattice.order.length;
    puts = new ClassLattice(columns, lattice, names);
    kindFrom = new int[count];
    kindTo = new int[count];
    rowAt = new int[count];
    firstKind = new int[count + 1];
    terms = new int[count];
    found = columns.rows(count);
    ratio = columns.rows(count);
    sums = new MemorySegment[] {columns.rows(count), columns.rows(count)};
    table = columns.rows(lattice.capacity);
    liveWeights = columns.rows(1);
    clearTable = new Fill(table, 0);
    clearFound = new Fill(found, 0);
  }

  /** A name that loses nothing is in no class, and so of no kind. */
  void refresh() {
    puts.refresh();
    kinds = 0;
    for (int c = 0; c < lattice.classes; c++) {
      for (int i = lattice.classFrom[c]; i < lattice.classTo[c]; i++) {
        int row = names.rowAt[lattice.order[i]];
        if (i == lattice.classFrom[c] || row != rowAt[kinds - 1]) {
          kindFrom[kinds] = i;
          rowAt[kinds++] = row;
        }
        kindTo[kinds - 1] = i + 1;
      }
      firstKind[c + 1] = kinds;
    }
  }

  /** Starts a panel whose probabilities are ready. */
  void start(double[] nodeWeights) {
    weights = nodeWeights;
    puts.run(lattice.classes);
    puts.sumToPuts();
    ratios.run(0, kinds * ROW);
  }

  /** Fills {@link #found} with a tranche's slopes in p, in units of the lattice. */
  void byProbability(double attach, double detach) {
    for (int c = 0; c < lattice.classes; c++) {
      loss = lattice.loss(c) / lattice.unit;
      run(c, attach / lattice.unit, detach / lattice.unit, putSteps, loss);
    }
  }

  /** Fills {@link #found} with a tranche's slopes in w, each divided by p. */
  void byLoss(double attach, double detach) {
    for (int c = 0; c < lattice.classes; c++) {
      loss = lattice.loss(c) / lattice.unit;
      run(c, attach / lattice.unit, detach / lattice.unit, chances, 1);
    }
  }

  private void run(int c, double attach, double detach, Kernel function, double itsLimit) {
    int low = ROW;
    int high = -1;
    for (int node = 0; node < ROW; node++) {
      boolean live = detach > 0 && chanceBelow(detach + loss, node) >= NEGLIGIBLE;
      set(liveWeights, node, live ? weights[node] : 0);
      low = live ? Math.min(low, node) : low;
      high = live ? node : high;
    }
    if (high < 0) {
      clearFound.run(firstKind[c] * ROW, firstKind[c + 1] * ROW);
      return;
    }
    for (side = 0; side < 2; side++) {
      int most = countTerms(c, low, high, Math.max(length(attach), length(detach)));
      if (most >= 0) {
        clearTable.run(0, most * ROW);
        tabulate(function, detach, 1, most);
        tabulate(function, attach, -1, most);
        horner.run(firstKind[c], firstKind[c + 1]);
      }
    }
    limit = attach > 0 ? 0 : itsLimit;
    stable.run(firstKind[c] * ROW, firstKind[c + 1] * ROW);
  }

  private double chanceBelow(double position, int node) {
    long at = (long) Math.min((int) position, puts.top) * ROW + node;
    return get(puts.law, at + ROW) - get(puts.law, at);
  }

  /** The terms on the side in hand that could be other than 0. */
  private int length(double level) {
    double room = side == 0 ? level : puts.top + 1 - level;
    return level > 0 ? (int) Math.clamp(room / loss + 1, 0, lattice.capacity) : 0;
  }

  /**
   * Fills {@link #terms} from the probabilities at two nodes, between which they are monotone.
   * Returns the most, or -1 if no kind is stable on this side.
   */
  private int countTerms(int c, int low, int high, int length) {
    int most = -1;
    for (int kind = firstKind[c]; kind < firstKind[c + 1]; kind++) {
      double one = Math.abs(side - get(names.rows, (long) rowAt[kind] + low));
      double other = Math.abs(side - get(names.rows, (long) rowAt[kind] + high));
      terms[kind] =
          one > 0.5 && other > 0.5
              ? -1
              : Math.min(length, TERMS[(int) (GRADES * (one > other ? one : other))]);
      most = Math.max(most, terms[kind]);
    }
    return most;
  }

  private void tabulate(Kernel function, double level, double itsSign, int most) {
    strike = level;
    sign = itsSign;
    function.run(0, Math.min(most, length(level)));
  }

  private double position(int term) {
    return side == 0 ? strike - term * loss : strike + (term + 1) * loss;
  }

  private final class Ratios extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector chance = load(names.rows, through(rowAt, i));
        DoubleVector larger = max(splat(1).sub(chance), chance);
        store(ratio, i, larger.sub(splat(1)).div(larger));
      }
    }
  }

  /** Adds to a range of terms the put less that one loss lower; above, less its limit. */
  private final class PutSteps extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment law = puts.law;
      for (int m = from; m < to; m += one) {
        double high = position(m);
        double low = high - loss;
        int upper = Math.clamp((int) high, 0, puts.top);
        int lower = Math.clamp((int) (low + 1e-7), 0, puts.top);
        DoubleVector pastUpper = splat(high > upper ? high - upper : 0);
        DoubleVector pastLower = splat(low > lower ? low - lower : 0);
        for (int lane = 0; lane < ROW; lane += step) {
          long up = (long) upper * ROW + lane;
          long down = (long) lower * ROW + lane;
          DoubleVector atUpper = load(law, up);
          DoubleVector atLower = load(law, down);
          DoubleVector gap =
              fma(load(law, up + ROW).sub(atUpper), pastUpper, atUpper)
                  .sub(fma(load(law, down + ROW).sub(atLower), pastLower, atLower))
                  .sub(splat(side * loss));
          long at = (long) m * ROW + lane;
          store(table, at, fma(gap, splat(sign), load(table, at)));
        }
      }
    }
  }

  /** The same for the chance of a loss below that, in which an atom counts for half. */
  private final class Chances extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment law = puts.law;
      for (int m = from; m < to; m += one) {
        double low = position(m) - loss;
        int lower = Math.clamp((int) (low + 1e-7), 0, puts.top);
        boolean onAtom = Math.abs(low - lower) < 1e-7;
        long before = (long) Math.max(0, onAtom ? lower - 1 : lower) * ROW;
        DoubleVector scale = splat(onAtom ? 0.5 : low < 0 ? 0 : 1);
        for (int lane = 0; lane < ROW; lane += step) {
          DoubleVector rise = load(law, (lower + 1L) * ROW + lane).sub(load(law, before + lane));
          long at = (long) m * ROW + lane;
          store(table, at, fma(fma(rise, scale, splat(-side)), splat(sign), load(table, at)));
        }
      }
    }
  }

  /** Sums the series of the side in hand, for a range of kinds. */
  private final class Horner extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment values = table;
      MemorySegment out = sums[side];
      for (int i = from * ROW; i < to * ROW; i += SPAN * one) {
        DoubleVector ratio0 = load(ratio, i);
        DoubleVector ratio1 = load(ratio, (long) i + STEP);
        DoubleVector ratio2 = FOUR ? load(ratio, i + 2L * STEP) : ratio0;
        DoubleVector ratio3 = FOUR ? load(ratio, i + 3L * STEP) : ratio1;
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (long at = (terms[i / ROW] - 1L) * ROW + (i & (ROW - 1));
            at >= 0;
            at -= (long) ROW * one) {
          sum0 = fma(sum0, ratio0, load(values, at));
          sum1 = fma(sum1, ratio1, load(values, at + STEP));
          if (FOUR) {
            sum2 = fma(sum2, ratio2, load(values, at + 2L * STEP));
            sum3 = fma(sum3, ratio3, load(values, at + 3L * STEP));
          }
        }
        store(out, i, sum0);
        store(out, (long) i + STEP, sum1);
        if (FOUR) {
          store(out, i + 2L * STEP, sum2);
          store(out, i + 3L * STEP, sum3);
        }
      }
    }
  }

  /** Takes in each lane the side that is stable there. One over p or q is 1 less the ratio. */
  private final class Stable extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector inverse = splat(1).sub(load(ratio, i));
        DoubleVector removed =
            fma(load(sums[1], i), inverse, splat(limit))
                .blend(
                    load(sums[0], i).mul(inverse),
                    load(names.rows, through(rowAt, i)).compare(VectorOperators.LE, splat(0.5)));
        store(found, i, removed.mul(load(liveWeights, i & (ROW - 1))));
      }
    }
  }
}
