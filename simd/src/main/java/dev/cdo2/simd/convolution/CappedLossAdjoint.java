package dev.cdo2.simd.convolution;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.lanes.Lanes.total;

import dev.cdo2.internal.lattice.Leaf;
import dev.cdo2.simd.formula.Block;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.law.ClassLattice;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The adjoint of a {@link CappedLossBlock}. It takes that block's operands and then the derivatives
 * in its outputs, and gives those in the operands. The derivatives in the names' probabilities are
 * added to the workspace.
 */
final class CappedLossAdjoint implements Block {
  private static final int OPERANDS = 4;

  private final Leaf leaf;
  private final Workspace shared;

  CappedLossAdjoint(Leaf leaf, Workspace shared) {
    this.leaf = leaf;
    this.shared = shared;
  }

  @Override
  public Runnable bind(Columns columns, MemorySegment rows, int[] operands, int[] outputs) {
    return new Bound(columns, rows, operands, outputs);
  }

  private final class Bound implements Runnable {
    private final MemorySegment rows;
    private final int[] operands;
    private final int[] outputs;
    private final int strikes;

    /** A row for each strike: the derivative in its put. */
    private final MemorySegment byPut;

    private final MemorySegment byLane;

    private final Kernel start = new Start();
    private final Kernel counts = new Counts();
    private final Kernel shapes = new Shapes();

    private final Kernel moves = new Moves();
    private final int index = shared.indexOf(leaf);

    /** A row of zeros and then the law of the count, and the last count that holds anything. */
    private MemorySegment law;

    private int last;

    Bound(Columns columns, MemorySegment rows, int[] operands, int[] outputs) {
      law = rows;
      this.rows = rows;
      this.operands = operands;
      this.outputs = outputs;
      strikes = operands.length - OPERANDS;
      byLane = columns.rows(1);
      byPut = columns.rows(strikes);
    }

    @Override
    public void run() {
      shared.takeStrikes(leaf);
      int most = shared.mostSteps(leaf, rows, operands);
      ClassLattice steps = shared.counts(index, most);
      law = steps.law;
      last = steps.top;
      start.run(0, ROW);
      counts.run(0, (most + 1) * ROW);
      shapes.run(0, (last + 1) * ROW);
      shared.slopes.run(leaf.plan.names, leaf.plan.steps, most);
      if (shared.byStrike.length > 0) {
        moves.run(0, strikes * ROW);
      }
    }

    /** A capped loss rises with its strike by 1 less the put's slope, unless it is the mean. */
    private final class Moves extends Kernel {
      @Override
      protected void pass(int from, int to) {

        for (int i = from; i < to; i += step) {
          long lane = i & (ROW - 1);
          int k = i / ROW;
          DoubleVector room =
              splat(shared.strikes[k]).sub(load(rows, operands[CappedLossBlock.BASE] + lane));
          DoubleVector slope = load(rows, operands[CappedLossBlock.SLOPE] + lane);
          DoubleVector inverse = splat(1).div(load(rows, operands[CappedLossBlock.WIDTH] + lane));
          DoubleVector sum = splat(0);
          for (int n = 0; n <= last; n += one) {
            DoubleVector x =
                min(
                    max(
                        fma(slope, splat(-n), room).mul(inverse).mul(splat(1 / shared.roots[n])),
                        splat(-1)),
                    splat(1));
            sum =
                fma(fma(x, splat(2).sub(x.abs()), splat(1)), load(law, (n + 1L) * ROW + lane), sum);
          }
          DoubleVector rise = fma(sum, splat(0.5 * shared.ofPut[k]), splat(1 - shared.ofMean[k]));
          store(byLane, 0, rise.mul(load(rows, operands[OPERANDS + k] + lane)));
          shared.byStrike[index][k] += total(byLane, 0) / leaf.plan.step;
        }
      }
    }

    private final class Start extends Kernel {
      @Override
      protected void pass(int from, int to) {
        for (long lane = from; lane < to; lane += step) {
          DoubleVector byMean = splat(0);
          for (int k = 0; k < strikes; k += one) {
            DoubleVector own = load(rows, operands[OPERANDS + k] + lane);
            byMean = fma(own, splat(shared.ofMean[k]), byMean);
            store(byPut, (long) k * ROW + lane, own.mul(splat(shared.ofPut[k])));
          }
          store(rows, outputs[CappedLossBlock.MEAN] + lane, byMean);
          for (int o = CappedLossBlock.BASE; o < OPERANDS; o += one) {
            store(rows, outputs[o] + lane, splat(0));
          }
        }
      }
    }

    /** The derivative in a count's chance is the weighted sum of its triangle's puts. */
    private final class Counts extends Kernel {
      @Override
      protected void pass(int from, int to) {
        for (int i = from; i < to; i += step) {
          long lane = i & (ROW - 1);
          int n = i / ROW;
          DoubleVector centre =
              fma(
                  load(rows, operands[CappedLossBlock.SLOPE] + lane),
                  splat(n),
                  load(rows, operands[CappedLossBlock.BASE] + lane));
          DoubleVector width =
              load(rows, operands[CappedLossBlock.WIDTH] + lane).mul(splat(shared.roots[n]));
          DoubleVector curved = splat(1.0 / 24).div(width.mul(width));
          DoubleVector sum = splat(0);
          for (int k = 0; k < strikes; k += one) {
            DoubleVector room = splat(shared.strikes[k]).sub(centre);
            DoubleVector size = room.abs();
            DoubleVector gap = width.sub(size);
            DoubleVector inside = gap.add(gap.abs());
            sum =
                fma(
                    fma(inside.mul(inside), inside.mul(curved), room.add(size)),
                    load(byPut, (long) k * ROW + lane),
                    sum);
          }
          store(shared.slopes.byCount, i, sum.mul(splat(0.5)));
        }
      }
    }

    /**
     * With x the room in half-widths, within 1 of 0, and u = 1 - |x|: a put's slope is 1/2 + x (1 +
     * u) / 2 in the room, and u^2 (1/2 - u / 3) in the half-width.
     */
    private final class Shapes extends Kernel {
      private final Kernel add = new Add();
      private final MemorySegment sums = shared.puts;

      @Override
      protected void pass(int from, int to) {
        for (int i = from; i < to; i += step) {
          long lane = i & (ROW - 1);
          int n = i / ROW;
          DoubleVector centre =
              fma(
                  load(rows, operands[CappedLossBlock.SLOPE] + lane),
                  splat(n),
                  load(rows, operands[CappedLossBlock.BASE] + lane));
          DoubleVector inverse =
              splat(1 / shared.roots[n]).div(load(rows, operands[CappedLossBlock.WIDTH] + lane));
          DoubleVector byRoom = splat(0);
          DoubleVector byWidth = byRoom;
          for (int k = 0; k < strikes; k += one) {
            DoubleVector x =
                min(max(splat(shared.strikes[k]).sub(centre).mul(inverse), splat(-1)), splat(1));
            DoubleVector u = splat(1).sub(x.abs());
            DoubleVector weight = load(byPut, (long) k * ROW + lane);
            byRoom = fma(fma(x, u, x.add(splat(1))), weight, byRoom);
            byWidth = fma(u.mul(u).mul(splat(1.5).sub(u)), weight, byWidth);
          }
          store(sums, lane, byRoom);
          store(sums, ROW + lane, byWidth);
          add.runOn(i, n);
        }
      }

      /** Adds one vector of one count's two sums, times its chance, to the outputs. */
      private final class Add extends Kernel {
        @Override
        protected void pass(int from, int to) {
          long lane = from & (ROW - 1);
          DoubleVector chance = load(law, (long) from + ROW);
          DoubleVector byCentre = load(sums, lane).mul(chance).mul(splat(-0.5));
          long base = outputs[CappedLossBlock.BASE] + lane;
          long slope = outputs[CappedLossBlock.SLOPE] + lane;
          long width = outputs[CappedLossBlock.WIDTH] + lane;
          store(rows, base, load(rows, base).add(byCentre));
          store(rows, slope, fma(byCentre, splat(to), load(rows, slope)));
          store(
              rows,
              width,
              fma(
                  load(sums, ROW + lane).mul(chance),
                  splat(shared.roots[to] / 3),
                  load(rows, width)));
          store(sums, lane, splat(0));
          store(sums, ROW + lane, splat(0));
        }
      }
    }
  }
}
