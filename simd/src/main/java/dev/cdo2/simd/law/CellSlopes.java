package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.spi.PoolLaw;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * The reverse pass of a {@link CellLattice}, one node at a time. It keeps the law before each name,
 * and takes the payoff's mean back through the names: a name's slope is the law before it, against
 * what its default adds to the payoff after it. Only a block of names' laws is kept at once, and
 * built again from the block's first.
 */
final class CellSlopes {
  private static final int BLOCK = 256;
  private static final double[] NONE = {};

  private final PoolLattice lattice;
  private final NameProbabilities names;
  private final MemorySegment byChance;
  private final MemorySegment byLoss;
  private final int[] members;
  private final int block;

  /**
   * The laws of a block's names, and then that at the start of each block. Zeros lie before each.
   */
  private final MemorySegment laws;

  /** The payoff, and zeros after it. */
  private final MemorySegment values;

  /** The two sums that {@link Back} finds, before their lanes are added. */
  private final MemorySegment byLane;

  private final double[] written = new double[Cells.MOST_IN_REVERSE];

  /**
   * By slot: the eight {@linkplain Cells#weigh weights} of its name's loss, and that one's first
   * cell. The last is for a loss that is only tried.
   */
  private final double[][] weightsOf;

  private final int[] shiftOf;
  private double[] weights = NONE;

  private final Kernel forward = new Forward();
  private final Kernel back = new Back();
  private final Kernel clearLaws;
  private final Kernel clearValues;

  /** The node in hand: its cells, the zeros before a law, and the distance between laws. */
  private int cells;

  private int pad;
  private int stride;
  private double perUnit;

  /** The name in hand: its chance and its first cell; and the two sums that {@link Back} finds. */
  private double chance;

  private int shift;
  private double rise;
  private double slope;

  /**
   * It writes a row for each name: the slope in its chance, and that in its loss over its chance.
   */
  CellSlopes(
      Columns columns,
      PoolLattice lattice,
      NameProbabilities names,
      MemorySegment byChance,
      MemorySegment byLoss) {
    this.lattice = lattice;
    this.names = names;
    this.byChance = byChance;
    this.byLoss = byLoss;
    members = new int[lattice.order.length];
    block = Math.min(BLOCK, members.length);
    weightsOf = new double[block + 1][8];
    shiftOf = new int[block + 1];
    laws =
        columns.elements(
            (block + 2L + members.length / block) * (2 * Cells.MOST_IN_REVERSE + 4 * ROW));
    values = columns.elements(2L * Cells.MOST_IN_REVERSE + 4 * ROW);
    byLane = columns.rows(1);
    clearLaws = new Fill(laws, 0);
    clearValues = new Fill(values, 0);
  }

  void run(Cells wanted, PoolLaw.Payoff payoff, double[] nodeWeights) {
    jumps(wanted, payoff, nodeWeights, NONE, NONE);
  }

  /** Writes each name's jumps; or with no room for those, its slopes. */
  void jumps(
      Cells wanted, PoolLaw.Payoff payoff, double[] nodeWeights, double[] out, double[] atZero) {
    int count = lattice.live(true, members);
    Arrays.fill(out, 0);
    Arrays.fill(atZero, 0);
    perUnit = 1 / wanted.unit;
    for (int node = 0; node < ROW; node++) {
      // The lanes run along the cells here, so they are filled up with cells that pay nothing.
      cells = Math.ceilDiv(wanted.count[node], STEP) * STEP;
      double ofLoss = payoff.write(node, wanted.unit, wanted.count[node], written);
      if (cells == 0 && ofLoss == 0) {
        continue;
      }
      Arrays.fill(written, wanted.count[node], cells, 0);
      if (cells > 0) {
        start(count, node);
      }
      double weight = nodeWeights[node];
      for (int from = (count - 1) / block * block; from >= 0 && count > 0; from -= block) {
        int to = Math.min(count, from + block);
        if (cells > 0) {
          build(from, to, node);
        }
        for (int i = to - 1; i >= from; i--) {
          int name = members[i];
          if (out.length > 0) {
            out[name] += weight * tried(i - from, lattice.model.severity[name], ofLoss);
            atZero[name] += weight * tried(i - from, lattice.model.severityAtZero(name), ofLoss);
          }
          double p = chance(name, node);
          double inChance =
              weight
                  * (added(i - from, i - from, p) + (ofLoss == 0 ? 0 : ofLoss * loss(name, node)));
          if (out.length > 0) {
            out[name] -= p * inChance;
            atZero[name] -= p * inChance;
          } else {
            set(byChance, (long) name * ROW + node, inChance);
            set(byLoss, (long) name * ROW + node, weight * (slope * perUnit + ofLoss));
          }
        }
      }
    }
  }

  /**
   * What a loss adds to the payoff on cells, given the law in a slot and the weights in one. The
   * payoff is then taken back through that loss with a chance.
   */
  private double added(int slot, int weighed, double p) {
    rise = 0;
    slope = 0;
    if (cells > 0) {
      take(weighed, p);
      back.run(lawAt(slot), lawAt(slot) + cells);
      rise = Lanes.total(byLane, 0);
      slope = Lanes.total(byLane, STEP);
    }
    return rise;
  }

  /** What a certain loss would add to the whole payoff. */
  private double tried(int slot, double loss, double ofLoss) {
    weigh(block, loss);
    return added(slot, block, 0) + ofLoss * loss;
  }

  private int lawAt(int slot) {
    return slot * stride + pad;
  }

  /** Takes the payoff, and keeps the law at the start of each block. */
  private void start(int count, int node) {
    pad = Lanes.padded((int) Math.min(cells + 2, lattice.largestAtZero * perUnit + 1) + 4);
    stride = pad + Lanes.padded(cells);
    clearValues.run(0, stride);
    MemorySegment.copy(written, 0, values, ValueLayout.JAVA_DOUBLE, 0, cells);
    for (int slot = 0; slot <= block; slot++) {
      clearLaws.run(slot * stride, slot * stride + pad);
    }
    clearLaws.run(lawAt(block + 1), lawAt(block + 1) + Lanes.padded(cells));
    set(laws, lawAt(block + 1), 1);
    for (int from = 0; from + block < count; from += block) {
      build(from, from + block, node);
      copy(block, block + 2 + from / block);
    }
  }

  private void copy(int slot, int into) {
    MemorySegment.copy(laws, 8L * lawAt(slot), laws, 8L * lawAt(into), 8L * cells);
  }

  private void build(int from, int to, int node) {
    copy(block + 1 + from / block, 0);
    for (int i = from; i < to; i++) {
      weigh(i - from, loss(members[i], node));
      take(i - from, chance(members[i], node));
      forward.run(lawAt(i - from), lawAt(i - from) + cells);
    }
  }

  private double chance(int name, int node) {
    return get(names.rows, (long) names.rowAt[name] + node);
  }

  private double loss(int name, int node) {
    return lattice.model.severity[name]
        * get(names.lossFactors, (long) (names.rowAt[name] & names.lossMask) + node);
  }

  private void weigh(int slot, double loss) {
    double inCells = loss * perUnit < cells + 2 ? loss * perUnit : cells + 2;
    shiftOf[slot] = Cells.first(inCells);
    Cells.weigh(inCells - shiftOf[slot], weightsOf[slot]);
  }

  private void take(int slot, double p) {
    chance = p;
    shift = shiftOf[slot];
    weights = weightsOf[slot];
  }

  /** Writes the next law from the elements of one. */
  private final class Forward extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector alive = splat(1 - chance);
      DoubleVector w0 = splat(chance * weights[0]);
      DoubleVector w1 = splat(chance * weights[1]);
      DoubleVector w2 = splat(chance * weights[2]);
      DoubleVector w3 = splat(chance * weights[3]);
      for (long at = from; at < to; at += step) {
        long below = at - shift;
        DoubleVector sum = fma(alive, load(laws, at), splat(CellLattice.FLOOR));
        sum = fma(w0, load(laws, below), sum);
        sum = fma(w1, load(laws, below - 1), sum);
        sum = fma(w2, load(laws, below - 2), sum);
        store(laws, at + stride, fma(w3, load(laws, below - 3), sum));
      }
    }
  }

  /** Takes the payoff back through one name, against the elements of the law before it. */
  private final class Back extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double[] w = weights;
      DoubleVector rises = splat(0);
      DoubleVector slopes = rises;
      for (long k = 0; k < to - from; k += step) {
        DoubleVector here = load(values, k);
        DoubleVector v0 = load(values, k + shift);
        DoubleVector v1 = load(values, k + shift + 1);
        DoubleVector v2 = load(values, k + shift + 2);
        DoubleVector v3 = load(values, k + shift + 3);
        DoubleVector law = load(laws, from + k);
        DoubleVector added =
            fma(v0, splat(w[0]), fma(v1, splat(w[1]), fma(v2, splat(w[2]), v3.mul(splat(w[3])))))
                .sub(here);
        rises = fma(law, added, rises);
        slopes =
            fma(
                law,
                fma(
                    v0,
                    splat(w[4]),
                    fma(v1, splat(w[5]), fma(v2, splat(w[6]), v3.mul(splat(w[7]))))),
                slopes);
        store(values, k, fma(added, splat(chance), here));
      }
      store(byLane, 0, rises);
      store(byLane, STEP, slopes);
    }
  }
}
