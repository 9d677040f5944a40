package dev.cdo2.simd.convolution;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.lanes.Lanes.through;

import dev.cdo2.internal.lattice.Leaf;
import dev.cdo2.simd.formula.Block;
import dev.cdo2.simd.formula.Formula;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.law.ClassLattice;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;

/**
 * A pool's E[min(L, strike)] at a leaf's strikes, in steps, by recursion. The operands are the mean
 * loss, the loss at a count of 0, its rise with each count, and the half-width h. Count n has a
 * triangular law of half-width h sqrt(n).
 */
final class CappedLossBlock implements Block {
  static final int MEAN = 0;
  static final int BASE = 1;
  static final int SLOPE = 2;
  static final int WIDTH = 3;

  private final Leaf leaf;
  private final Workspace shared;

  CappedLossBlock(Leaf leaf, Workspace shared) {
    this.leaf = leaf;
    this.shared = shared;
  }

  @Override
  public Runnable bind(Columns columns, MemorySegment rows, int[] operands, int[] outputs) {
    int index = shared.indexOf(leaf);
    Puts puts = new Puts(rows, operands, outputs);
    Kernel rest = new BeyondReach(rows, operands, outputs);
    return () -> {
      shared.takeStrikes(leaf);
      ClassLattice counts = shared.counts(index, shared.mostSteps(leaf, rows, operands));
      puts.law = counts.law;
      puts.run(0, counts.top + 1);
      rest.run(0, outputs.length);
    };
  }

  @Override
  public Formula[] adjoint(Formula[] operands, Formula[] outputs, Formula[] byOutput) {
    return Formula.results(
        new CappedLossAdjoint(leaf, shared),
        operands.length,
        Stream.concat(Arrays.stream(operands), Arrays.stream(byOutput)).toArray(Formula[]::new));
  }

  /**
   * Over a range of counts. With r the room below the strike and u = max(0, h - |r|), a triangle's
   * put is max(0, r) + u^3 / (6 h^2). Twice a positive part is x + |x|.
   */
  private final class Puts extends Kernel {
    private final MemorySegment rows;
    private final int[] operands;
    private final int strikes;
    MemorySegment law;

    Puts(MemorySegment rows, int[] operands, int[] outputs) {
      law = rows;
      this.rows = rows;
      this.operands = operands;
      strikes = outputs.length;
    }

    @Override
    protected void pass(int from, int to) {
      MemorySegment puts = shared.puts;
      double[] at = shared.strikes;
      for (int i = from * ROW; i < to * ROW; i += step) {
        int n = i / ROW;
        long lane = i & (ROW - 1);
        DoubleVector centre =
            fma(load(rows, operands[SLOPE] + lane), splat(n), load(rows, operands[BASE] + lane));
        DoubleVector width = load(rows, operands[WIDTH] + lane).mul(splat(shared.roots[n]));
        DoubleVector half = load(law, (long) i + ROW).mul(splat(0.5));
        DoubleVector curved = half.div(width.mul(width).mul(splat(24)));
        for (int k = 0; k < strikes; k += one) {
          DoubleVector room = splat(at[k]).sub(centre);
          DoubleVector size = room.abs();
          DoubleVector gap = width.sub(size);
          DoubleVector inside = gap.add(gap.abs());
          long own = (long) k * ROW + lane;
          store(
              puts,
              own,
              fma(
                  inside.mul(inside),
                  inside.mul(curved),
                  fma(room.add(size), half, load(puts, own))));
        }
      }
    }
  }

  /** Over a range of strikes: turns puts into capped losses, and clears them for the next pool. */
  private final class BeyondReach extends Kernel {
    private final MemorySegment rows;
    private final int mean;
    private final int[] outputs;

    BeyondReach(MemorySegment rows, int[] operands, int[] outputs) {
      this.rows = rows;
      mean = operands[MEAN];
      this.outputs = outputs;
    }

    @Override
    protected void pass(int from, int to) {
      for (int i = from * ROW; i < to * ROW; i += step) {
        int k = i / ROW;
        double ofMean = shared.ofMean[k];
        DoubleVector rest =
            fma(
                load(rows, (long) mean + (i & (ROW - 1))),
                splat(ofMean),
                splat(shared.strikes[k] * (1 - ofMean)));
        store(rows, through(outputs, i), fma(load(shared.puts, i), splat(shared.ofPut[k]), rest));
        store(shared.puts, i, splat(0));
      }
    }
  }
}
