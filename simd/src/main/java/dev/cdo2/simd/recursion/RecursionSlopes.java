package dev.cdo2.simd.recursion;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.lanes.Lanes.through;

import dev.cdo2.internal.spi.Gradient;
import dev.cdo2.internal.spi.Jumps;
import dev.cdo2.internal.spi.PoolLattice;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameAdjoints;
import dev.cdo2.simd.names.NameProbabilities;
import dev.cdo2.simd.names.NameSums;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/**
 * Every name's derivatives and jump to default in a plain CDO, by taking the name out of the pool's
 * law.
 *
 * <p>Let w and p be a name's loss and probability, and q = 1 - p. Any linear function g(K) of the
 * law at a strike K is q h(K) + p h(K - w), where h is the same function of the other names' law.
 * So h(K) is the sum of (-p/q)^m g(K - m w) / q, which is stable where p is below a half. Above a
 * half it is the sum of (-q/p)^m g(K + (m + 1) w) / p, taken on g less its limit. The capped loss
 * E[min(L, K)] has the slope h(K) in p when g(K) is the put at K less that at K - w, and the slope
 * p h(K) in w when g(K) is the chance of a loss below K - w.
 */
final class RecursionSlopes {
  /** A strike with less chance than this on one side is out of a name's reach. */
  private static final double NEGLIGIBLE = 1e-12;

  /** The log of the size at which a series stops. */
  private static final double LOG_ERROR = -21;

  /** Minus the log of a chance that counts as none. */
  private static final double SURE = 35;

  private final PoolLattice lattice;
  private final NameProbabilities names;
  private final LatticePuts puts;
  private final MemorySegment weights;
  private final MemorySegment byProbability;
  private final NameAdjoints nameAdjoints;
  private final NameSums bySeverity;
  private final NameSums jumps;

  /**
   * For one vector of nodes: both functions g at K - m w, and what they lack of their limits at K +
   * (m + 1) w.
   */
  private final MemorySegment below;

  private final MemorySegment above;

  /** For the name in hand: both functions h. */
  private final MemorySegment found;

  /** By the ratio of a series, in 64ths: the terms that it needs. */
  private final int[] termsFor =
      IntStream.rangeClosed(1, 65)
          .map(i -> i >= 64 ? Integer.MAX_VALUE : (int) (LOG_ERROR / Math.log(i / 64.0)) + 1)
          .toArray();

  private final Kernel clear;
  private final Kernel tabulate = new Tabulate();
  private final Kernel series = new Series();
  private final Kernel collect = new Collect();
  private final Kernel survivors = new Survivors();
  private final double[][] byStrike;

  /**
   * What the kernels work on: the strike and the class's loss in units, the lane, and the strike's
   * sign in the tranche.
   */
  private double strike;

  private double loss;
  private int lane;
  private double sign;

  /** The entries of each table that are filled, and that could be other than 0. */
  private final int[] filled = new int[2];

  private final int[] length = new int[2];
  private int side;

  RecursionSlopes(Columns columns, PoolLattice lattice, NameProbabilities names) {
    this.lattice = lattice;
    this.names = names;
    int count = lattice.order.length;
    puts = new LatticePuts(columns, lattice, names);
    weights = columns.rows(1);
    byProbability = columns.rows(count);
    nameAdjoints = new NameAdjoints(columns, names.names, names.kernel, byProbability);
    bySeverity = new NameSums(columns, count);
    jumps = new NameSums(columns, count);
    below = columns.elements(2L * STEP * lattice.capacity);
    above = columns.elements(2L * STEP * lattice.capacity);
    found = columns.rows(1);
    clear = new Fill(byProbability, 0);
    byStrike = new double[lattice.strikes.length][];
  }

  void refresh() {
    puts.refresh();
  }

  private void start(double[] nodeWeights) {
    Columns.write(nodeWeights, weights);
    puts.run(lattice.classes);
  }

  /**
   * Whether the pool is all but sure to lose more than a strike, whatever one name does: P(L < m -
   * t) <= exp(-t^2 / 2 w m), for a mean m and a largest loss w.
   */
  private boolean isSureToPass(double level) {
    double largest = 0;
    for (double each : lattice.model.severity) {
      largest = Math.max(largest, each);
    }
    for (int node = ROW - 1; node >= 0; node--) {
      double mean = 0;
      for (int name = 0; name < names.rowAt.length; name++) {
        mean += lattice.model.severity[name] * get(names.rows, (long) names.rowAt[name] + node);
      }
      if (mean - Math.sqrt(2 * SURE * largest * mean) <= level + 2 * largest) {
        return false;
      }
    }
    return true;
  }

  void addGradient(int tranche, double[] nodeWeights) {
    if (isSureToPass(lattice.strikes[lattice.detachStrike[tranche]])) {
      return;
    }
    start(nodeWeights);
    clear.run(0, lattice.order.length * ROW);
    addStrike(lattice.detachStrike[tranche], 1);
    addStrike(lattice.attachStrike[tranche], -1);
    for (int batch = 0; batch < names.names.batches.count; batch++) {
      names.kernel.run(batch);
      nameAdjoints.add(batch, 0);
    }
  }

  void finishDate(int date, Gradient out) {
    nameAdjoints.finishDate(date, out);
    bySeverity.moveTo(out.loss, lattice.model.severityPerLoss);
  }

  /** A default moves a loss by its slope in p, times 1 - p. */
  void addJumps(int date, double[] nodeWeights, Jumps out) {
    if (isSureToPass(lattice.strikes[byStrike.length - 1])) {
      return;
    }
    start(nodeWeights);
    int count = lattice.order.length;
    for (int k = 0; k < byStrike.length; k++) {
      clear.run(0, count * ROW);
      addStrike(k, 1);
      survivors.run(0, count * ROW);
      jumps.run(0, count);
      byStrike[k] = byStrike[k] == null ? new double[count] : byStrike[k];
      System.arraycopy(jumps.totals, 0, byStrike[k], 0, count);
    }
    bySeverity.run(0, count);
    int tranches = lattice.payoff.tranches;
    for (int name = 0; name < count; name++) {
      for (int t = 0; t < tranches; t++) {
        out.change[name][date * tranches + t] +=
            byStrike[lattice.detachStrike[t]][name] - byStrike[lattice.attachStrike[t]][name];
      }
    }
  }

  /** A name that loses nothing is in no class, and has no derivatives. */
  private void addStrike(int k, double weight) {
    strike = lattice.strikes[k] / lattice.unit;
    sign = weight;
    for (int c = 0; c < lattice.classes && strike > 0; c++) {
      loss = lattice.loss(c) / lattice.unit;
      length[0] = (int) Math.min(lattice.capacity, strike / loss + 1);
      length[1] = (int) Math.clamp((puts.top + 1 - strike) / loss + 1, 0, lattice.capacity);
      for (lane = 0; lane < ROW; lane += STEP) {
        addClass(lattice.classFrom[c], lattice.classTo[c]);
      }
    }
  }

  private void addClass(int from, int to) {
    double reach = 0;
    for (int node = lane; node < lane + STEP; node++) {
      reach += chanceBelow(strike + loss, node);
    }
    if (reach < NEGLIGIBLE) {
      return;
    }
    filled[0] = 0;
    filled[1] = 0;
    for (int first = from, end = from; first < to; first = end) {
      int row = names.rowAt[lattice.order[first]];
      while (end < to && names.rowAt[lattice.order[end]] == row) {
        end++;
      }
      double one = get(names.rows, (long) row + lane);
      double other = get(names.rows, (long) row + lane + STEP - 1);
      for (side = 0; side < 2; side++) {
        double most = side == 0 ? Math.max(one, other) : 1 - Math.min(one, other);
        double least = side == 0 ? Math.min(one, other) : 1 - Math.max(one, other);
        if (least <= 0.5) {
          int terms =
              Math.min(length[side], termsFor[most >= 0.5 ? 64 : (int) (64 * most / (1 - most))]);
          if (terms > filled[side]) {
            tabulate.run(filled[side], terms);
            filled[side] = terms;
          }
          series.runOn(row + lane, terms);
        }
      }
      collect.run(first, end);
    }
  }

  private double chanceBelow(double position, int node) {
    long at = (long) Math.min((int) position, puts.top) * ROW + node;
    return get(puts.law, at + ROW) - get(puts.law, at);
  }

  /**
   * Fills a range of one side's table. On an atom, the chance of a lower loss counts half of it.
   */
  private final class Tabulate extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment law = puts.law;
      MemorySegment table = side == 0 ? below : above;
      DoubleVector flip = splat(1 - 2 * side);
      for (int m = from; m < to; m += one) {
        double high = side == 0 ? strike - m * loss : strike + (m + 1) * loss;
        double low = high - loss;
        int upper = Math.min((int) Math.max(0, high), puts.top);
        int lower = Math.min((int) Math.max(0, low + 1e-7), puts.top);
        boolean onAtom = Math.abs(low - lower) < 1e-7;
        DoubleVector atUpper = load(law, (long) upper * ROW + lane);
        DoubleVector atLower = load(law, (long) lower * ROW + lane);
        DoubleVector next = load(law, (lower + 1L) * ROW + lane);
        DoubleVector highPut =
            fma(
                load(law, (upper + 1L) * ROW + lane).sub(atUpper),
                splat(Math.max(0, high - upper)),
                atUpper);
        DoubleVector lowPut = fma(next.sub(atLower), splat(Math.max(0, low - lower)), atLower);
        DoubleVector chance =
            next.sub(load(law, (long) Math.max(0, onAtom ? lower - 1 : lower) * ROW + lane))
                .mul(splat(onAtom ? 0.5 : low < 0 ? 0 : 1));
        store(table, 2L * m * STEP, fma(highPut.sub(lowPut), flip, splat(side * loss)));
        store(table, (2L * m + 1) * STEP, fma(chance, flip, splat(side)));
      }
    }
  }

  /**
   * For the probabilities at an element, sums so many terms of one side's series, and keeps them in
   * the lanes where it is stable.
   */
  private final class Series extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment table = side == 0 ? below : above;
      DoubleVector flip = splat(1 - 2 * side);
      DoubleVector chance = fma(load(names.rows, from), flip, splat(side));
      DoubleVector inverse = splat(1).div(max(splat(1).sub(chance), splat(0.5)));
      DoubleVector ratio = splat(1).sub(inverse);
      DoubleVector byChance = splat(0);
      DoubleVector byLoss = splat(0);
      for (long at = 2L * (to - 1) * STEP; at >= 0; at -= 2L * step) {
        byChance = fma(byChance, ratio, load(table, at));
        byLoss = fma(byLoss, ratio, load(table, at + STEP));
      }
      VectorMask<Double> stable = chance.compare(VectorOperators.LE, splat(0.5));
      DoubleVector scale = inverse.mul(flip);
      store(found, 0, load(found, 0).blend(fma(byChance, scale, splat(side * loss)), stable));
      store(found, STEP, load(found, STEP).blend(fma(byLoss, scale, splat(side)), stable));
    }
  }

  /** Weights what was found, for a range of the lattice's order whose names are alike. */
  private final class Collect extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector weight = load(weights, lane).mul(splat(sign));
      DoubleVector byChance = load(found, 0).mul(weight).mul(splat(lattice.unit));
      DoubleVector byLoss =
          load(found, STEP)
              .mul(weight)
              .mul(load(names.rows, (long) names.rowAt[lattice.order[from]] + lane));
      for (int i = from; i < to; i += one) {
        long name = lattice.order[i];
        store(
            byProbability, name * ROW + lane, load(byProbability, name * ROW + lane).add(byChance));
        store(bySeverity.lanes, name * STEP, load(bySeverity.lanes, name * STEP).add(byLoss));
      }
    }
  }

  private final class Survivors extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        long own = (long) (i / ROW) * STEP;
        store(
            jumps.lanes,
            own,
            fma(
                splat(1).sub(load(names.rows, through(names.rowAt, i))),
                load(byProbability, i),
                load(jumps.lanes, own)));
      }
    }
  }
}
