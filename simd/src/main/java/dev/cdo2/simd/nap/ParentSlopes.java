package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/**
 * The weighted slopes of one parent tranche in the mean and the variance of the children's total
 * loss. They are central differences of that one small step, for the beta law has no closed form
 * for them.
 */
final class ParentSlopes {
  private static final double STEP_SHARE = 1e-3;

  /** Two rows: the slope in the mean, then in the variance. */
  final MemorySegment slopes;

  private final VectorNap nap;
  private final MemorySegment weights;
  private final double lowest;
  private final double highest;

  /** Two rows each: the steps, and the moments after one of them. */
  private final MemorySegment steps;

  private final MemorySegment moved;

  /** Four rows: the tranche's loss with the mean up and down, then the variance. */
  private final MemorySegment values;

  private final @Nullable ParentTranches[] byTranche;
  private final Kernel sizes = new Sizes();
  private final Kernel move = new Move();
  private final Kernel differences = new Differences();
  private int trial;

  ParentSlopes(VectorNap nap) {
    this.nap = nap;
    lowest = nap.payoff.lowestLoss();
    highest = nap.payoff.highestLoss();
    weights = nap.columns.rows(1);
    slopes = nap.columns.rows(2);
    steps = nap.columns.rows(2);
    moved = nap.columns.rows(2);
    values = nap.columns.rows(4);
    byTranche = new ParentTranches[nap.payoff.tranches];
  }

  void run(int tranche, double[] nodeWeights) {
    ParentTranches alone = byTranche[tranche];
    if (alone == null) {
      alone =
          new ParentTranches(
              nap.columns,
              nap.payoff,
              moved,
              nap.law,
              new double[] {nap.payoff.attach[tranche]},
              new double[] {nap.payoff.width[tranche]});
      byTranche[tranche] = alone;
    }
    Columns.write(nodeWeights, weights);
    sizes.run(0, ROW);
    for (trial = 0; trial < 4; trial++) {
      move.run(0, ROW);
      alone.run();
      MemorySegment.copy(alone.mean, 0, values, 8L * trial * ROW, 8L * ROW);
    }
    differences.run(0, ROW);
  }

  /** Small beside the deviation and the distance to either bound, but never lost in rounding. */
  private final class Sizes extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double least = 1e-9 * (highest - lowest);
      for (int i = from; i < to; i += step) {
        DoubleVector mean = load(nap.parent.moments, i);
        DoubleVector variance = load(nap.parent.moments, ROW + i);
        DoubleVector room = min(mean.sub(splat(lowest)), splat(highest).sub(mean)).abs();
        store(steps, i, fma(min(variance.sqrt(), room), splat(STEP_SHARE), splat(least)));
        store(steps, ROW + i, fma(variance, splat(STEP_SHARE), splat(1e4 * least * least)));
      }
    }
  }

  private final class Move extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double direction = trial % 2 == 0 ? 1 : -1;
      for (int i = from; i < to; i += step) {
        store(
            moved,
            i,
            fma(load(steps, i), splat(trial < 2 ? direction : 0), load(nap.parent.moments, i)));
        store(
            moved,
            ROW + i,
            max(
                fma(
                    load(steps, ROW + i),
                    splat(trial < 2 ? 0 : direction),
                    load(nap.parent.moments, ROW + i)),
                splat(0)));
      }
    }
  }

  private final class Differences extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector weight = load(weights, i);
        DoubleVector inMean = load(steps, i);
        DoubleVector inVariance = load(steps, ROW + i);
        DoubleVector span = min(load(nap.parent.moments, ROW + i), inVariance).add(inVariance);
        store(
            slopes,
            i,
            load(values, i).sub(load(values, ROW + i)).mul(weight).div(inMean.add(inMean)));
        store(
            slopes,
            ROW + i,
            load(values, 2 * ROW + i).sub(load(values, 3 * ROW + i)).mul(weight).div(span));
      }
    }
  }
}
