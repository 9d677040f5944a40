package dev.cdo2.simd.recursion;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.spi.Gradient;
import dev.cdo2.internal.spi.LossUnit;
import dev.cdo2.internal.spi.PoolLattice;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameAdjoints;
import dev.cdo2.simd.names.NameProbabilities;
import dev.cdo2.simd.names.NameSums;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The adjoint of a plain CDO's recursion, for one tranche.
 *
 * <p>Going forward it keeps the law of the loss before each class, and of a class's count before
 * each name. Going back it carries the tranche's loss, and that loss's slope, as functions of what
 * has been lost so far. A name's two derivatives are then products of the law before it with the
 * functions after it. The functions are those of a put spread, so they end at the highest strike; a
 * strike that is out of reach adds the mean loss.
 */
final class RecursionAdjoint implements AutoCloseable {
  private static final long MOST_ROWS = 1 << 20;

  /** The first rows: the name in hand's probability, and its two derivatives. */
  private static final int CHANCE = 0;

  private static final int BY_CHANCE = 1;
  private static final int BY_LOSS = 2;

  private final PoolLattice lattice;
  private final NameProbabilities names;
  private final MemorySegment weights;
  private final MemorySegment byProbability;
  private final NameAdjoints nameAdjoints;
  private final NameSums bySeverity;
  private final Kernel collect = new Collect();
  private RowAlgebra algebra = Columns.owning(memory -> new RowAlgebra(memory, 3));

  /**
   * By class: the rows of its count's laws and of the lattice's law before it; that law's last
   * point and spacing.
   */
  private final int[] countsAt;

  private final int[] lawAt;
  private final int[] reach;
  private final int[] spacing;

  /**
   * By class, the most defaults that matter; by position in the lattice's order, the highest count
   * before that name.
   */
  private final int[] most;

  private final int[] highestBefore;
  private final int[] highest;

  /**
   * The payoff and its slope; two pairs of buffers for them; and the same two by count. Each
   * follows the other.
   */
  private int payoffAt;

  private int byCountAt;
  private int countRows;
  private int top;
  private double unit;
  private double meanWeight;

  RecursionAdjoint(Columns columns, PoolLattice lattice, NameProbabilities names) {
    this.lattice = lattice;
    this.names = names;
    int count = lattice.order.length;
    weights = columns.rows(1);
    byProbability = columns.rows(count);
    nameAdjoints = new NameAdjoints(columns, names.names, names.kernel, byProbability);
    bySeverity = new NameSums(columns, count);
    countsAt = new int[count];
    lawAt = new int[count];
    reach = new int[count];
    spacing = new int[count];
    most = new int[count];
    highestBefore = new int[count];
    highest = new int[count];
  }

  /** Lays the rows out for a tranche; false if they are too many. */
  boolean choose(int tranche) {
    double attach = liveStrike(lattice.attachStrike[tranche]);
    double detach = liveStrike(lattice.detachStrike[tranche]);
    meanWeight =
        lattice.attachStrike[tranche] < lattice.liveStrikes
                && lattice.detachStrike[tranche] >= lattice.liveStrikes
            ? 1
            : 0;
    double strike = Math.max(attach, detach);
    unit = lattice.unitForAll(strike);
    top = (int) (strike / unit + 1e-7) + 1;
    payoffAt = BY_LOSS + 1;
    long rows = payoffAt + 6L * (top + 1);
    countRows = 0;
    for (int c = 0; c < lattice.classes && rows < MOST_ROWS; c++) {
      most[c] = (int) Math.min(size(c), strike / lattice.loss(c) + 1);
      countRows = Math.max(countRows, most[c] + 2);
      lawAt[c] = (int) rows;
      countsAt[c] = lawAt[c] + top + 2;
      rows = countsAt[c] + (size(c) + 1L) * (most[c] + 3);
    }
    if (rows >= MOST_ROWS) {
      return false;
    }
    byCountAt = (int) rows;
    byProbability.fill((byte) 0);
    reserve(rows + 2L * countRows);
    for (int point = 0; point <= top; point++) {
      algebra.fill(
          payoffAt + point,
          Math.max(0, attach - point * unit) - Math.max(0, detach - point * unit));
      algebra.fill(
          payoffAt + top + 1 + point, shareBelow(point, detach) - shareBelow(point, attach));
    }
    return true;
  }

  private double liveStrike(int strike) {
    return strike < lattice.liveStrikes ? lattice.strikes[strike] : 0;
  }

  /** On a strike the slope is the mean of those on either side. */
  private double shareBelow(int point, double strike) {
    return strike == 0
        ? 0
        : Math.abs(strike / unit - point) < 1e-7 ? 0.5 : point < strike / unit ? 1 : 0;
  }

  private void reserve(long rows) {
    if (algebra.capacity < rows) {
      RowAlgebra larger = Columns.owning(memory -> new RowAlgebra(memory, rows));
      algebra.close();
      algebra = larger;
    }
  }

  private int size(int c) {
    return lattice.classTo[c] - lattice.classFrom[c];
  }

  /** The row of count 0 in a class's law after some of its names. A row of zeros lies before it. */
  private int counts(int c, int after) {
    return countsAt[c] + after * (most[c] + 3);
  }

  private double position(int c, int defaults) {
    double position = Math.min(top + 1.0, defaults * lattice.loss(c) / unit);
    return Math.abs(position - Math.rint(position)) < 1e-7 ? Math.rint(position) : position;
  }

  private void readChance(int name) {
    MemorySegment.copy(
        names.rows, 8L * names.rowAt[name], algebra.rows, 8L * CHANCE * ROW, 8L * ROW);
  }

  void add(int date, double low, double high, double[] nodeWeights) {
    names.evaluate(date, low, high);
    Columns.write(nodeWeights, weights);
    // The largest class goes first, where the law before it is a single point.
    for (int c = lattice.classes - 1; c >= 0; c--) {
      countForward(c);
      latticeForward(c);
    }
    for (int c = 0; c < lattice.classes; c++) {
      latticeBack(c);
      countBack(c);
    }
    for (int batch = 0; batch < names.names.batches.count; batch++) {
      names.kernel.run(batch);
      nameAdjoints.add(batch, 0);
    }
  }

  private void countForward(int c) {
    algebra.clear(counts(c, 0) - 1, 3);
    algebra.fill(counts(c, 0), 1);
    int count = 0;
    for (int i = 0; i < size(c); i++) {
      highestBefore[lattice.classFrom[c] + i] = count;
      highest[c] = Math.min(most[c], count + 1);
      readChance(lattice.order[lattice.classFrom[c] + i]);
      algebra.clear(counts(c, i) + count + 1, 1);
      algebra.clear(counts(c, i + 1) - 1, 1);
      algebra.blend(counts(c, i + 1), counts(c, i), -1, CHANCE, highest[c]);
      count = algebra.isNegligible(counts(c, i + 1) + highest[c]) ? count : highest[c];
    }
  }

  /** Writes the law before a class, from that before the class before it. */
  private void latticeForward(int c) {
    int before = c + 1;
    if (before == lattice.classes) {
      reach[c] = 0;
      spacing[c] = 0;
      algebra.fill(lawAt[c], 1);
      return;
    }
    double each = position(before, 1);
    spacing[c] =
        each == Math.rint(each) ? (int) Math.rint(LossUnit.common(spacing[before], each)) : 1;
    reach[c] = Math.min(top, reach[before] + (int) Math.ceil(position(before, highest[before])));
    algebra.clear(lawAt[c], reach[c] + 1);
    for (int n = 0; n <= highest[before]; n++) {
      double position = position(before, n);
      for (int shift = (int) position; shift < position + 1; shift++) {
        algebra.accumulate(
            lawAt[c] + shift,
            lawAt[before],
            counts(before, size(before)) + n,
            1 - Math.abs(position - shift),
            Math.min(reach[before], top - shift),
            Math.max(1, spacing[before]));
      }
    }
  }

  /**
   * From the two functions after a class, writes their means given each count, and the functions
   * before it.
   */
  private void latticeBack(int c) {
    int stride = Math.max(1, spacing[c]);
    for (int function = 0; function < 2; function++) {
      int after = payoffAt + ((c == 0 ? 0 : 4 - 2 * (c % 2)) + function) * (top + 1);
      int before = payoffAt + (2 + 2 * (c % 2) + function) * (top + 1);
      int byCount = byCountAt + function * countRows;
      algebra.clear(byCount, highest[c] + 2);
      algebra.clear(before, reach[c] + 1);
      for (int n = 0; n <= highest[c]; n++) {
        double position = position(c, n);
        for (int shift = (int) position; shift < position + 1; shift++) {
          double share = 1 - Math.abs(position - shift);
          int last = Math.min(reach[c], top - shift);
          algebra.dot(byCount + n, lawAt[c], after + shift, share, last, stride);
          algebra.accumulate(before, after + shift, counts(c, size(c)) + n, share, last, stride);
        }
      }
    }
  }

  private void countBack(int c) {
    int slopeAt = byCountAt + countRows;
    for (int i = size(c) - 1; i >= 0; i--) {
      int name = lattice.order[lattice.classFrom[c] + i];
      int last = highestBefore[lattice.classFrom[c] + i];
      readChance(name);
      algebra.clear(BY_CHANCE, 2);
      algebra.dot(BY_CHANCE, counts(c, i), byCountAt + 1, 1, last, 1);
      algebra.dot(BY_CHANCE, counts(c, i), byCountAt, -1, last, 1);
      algebra.dot(BY_LOSS, counts(c, i), slopeAt + 1, 1, last, 1);
      collect.run(name, name + 1);
      algebra.blend(byCountAt, byCountAt, 1, CHANCE, Math.min(last + 1, highest[c]));
      algebra.blend(slopeAt, slopeAt, 1, CHANCE, Math.min(last + 1, highest[c]));
    }
  }

  /** A name that loses nothing is in no class, and has no derivatives. */
  void finishDate(int date, Gradient out) {
    nameAdjoints.finishDate(date, out);
    bySeverity.moveTo(out.loss, lattice.model.severityPerLoss);
  }

  /** Weights one name's derivatives. */
  private final class Collect extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector sum = load(bySeverity.lanes, (long) from * STEP);
      for (int lane = 0; lane < ROW; lane += step) {
        DoubleVector weight = load(weights, lane);
        store(
            byProbability,
            (long) from * ROW + lane,
            load(algebra.rows, BY_CHANCE * ROW + lane)
                .add(splat(meanWeight * lattice.model.severity[from]))
                .mul(weight));
        sum =
            fma(
                load(algebra.rows, BY_LOSS * ROW + lane).add(splat(meanWeight)),
                load(algebra.rows, CHANCE * ROW + lane).mul(weight),
                sum);
      }
      store(bySeverity.lanes, (long) from * STEP, sum);
    }
  }

  @Override
  public void close() {
    algebra.close();
  }
}
