package dev.cdo2.simd.convolution;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.Leaf;
import dev.cdo2.internal.lattice.PoolPlan;
import dev.cdo2.simd.formula.Block;
import dev.cdo2.simd.formula.Formula;
import dev.cdo2.simd.formula.NormalBlocks;
import dev.cdo2.simd.formula.Sum;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Step 1: a leaf's law, from its pool's capped losses E[min(L, strike)], as its {@link PoolPlan}
 * says.
 */
final class PoolFormulas {
  private static final double TINY = ConvolutionPlan.TINY;

  private final Leaf leaf;
  private final Cohorts cohorts;
  private final double cell;

  PoolFormulas(Leaf leaf, Cohorts cohorts, double cell) {
    this.leaf = leaf;
    this.cohorts = cohorts;
    this.cell = cell;
  }

  /** The block is used if the pool takes a recursion. */
  CountLaw law(Block recursion) {
    Formula[] capped = leaf.plan.byCumulants ? byCumulants() : byCounts(recursion);
    return CountLaw.of(leaf, k -> capped[k], leaf.plan.step);
  }

  /** The pool's, in steps. */
  Stream<Formula> meanAndVariance() {
    return Stream.of(moment(Cohorts.Moment.MEAN, 1, 0), moment(Cohorts.Moment.VARIANCE, 2, 0));
  }

  /**
   * A moment of the pool, in steps: each cohort's, times a power of its loss and a power of its
   * count of steps.
   */
  private Formula moment(Cohorts.Moment moment, int ofLoss, int ofCount) {
    PoolPlan plan = leaf.plan;
    Sum sum = new Sum();
    for (int c = 0; c < cohorts.count; c++) {
      int i = Arrays.binarySearch(plan.names, cohorts.order[cohorts.start[c]]);
      if (i >= 0) {
        sum.add(
            cohorts
                .of(c, moment)
                .times(
                    Math.pow(plan.shares[i] * cell / plan.step, ofLoss)
                        * Math.pow(plan.steps[i], ofCount)));
      }
    }
    return sum.total();
  }

  /**
   * The loss is regressed on the count of steps, and what is left over gives each count a triangle.
   */
  private Formula[] byCounts(Block recursion) {
    Formula mean = moment(Cohorts.Moment.MEAN, 1, 0);
    Formula count = moment(Cohorts.Moment.COUNT, 0, 1).plus(leaf.plan.shortSteps);
    Formula covariance = moment(Cohorts.Moment.COVARIANCE, 1, 1);
    Formula slope =
        covariance
            .plus(mean.times(TINY))
            .over(
                moment(Cohorts.Moment.COUNT_VARIANCE, 0, 2)
                    .plus(count.times(TINY))
                    .plus(TINY * TINY));
    Formula left =
        moment(Cohorts.Moment.VARIANCE, 2, 0)
            .minus(slope.times(covariance))
            .atLeast(0)
            .over(count.plus(TINY));
    return Formula.results(
        recursion,
        leaf.weights[0].length,
        mean,
        mean.minus(slope.times(count)),
        slope,
        left.times(6).plus(PoolPlan.LEAST_SPREAD).sqrt());
  }

  /**
   * The normal power law: the loss is a parabola in a normal Z, and y is the Z at which it meets
   * the strike.
   */
  private Formula[] byCumulants() {
    Formula mean = moment(Cohorts.Moment.MEAN, 1, 0);
    Formula variance = moment(Cohorts.Moment.VARIANCE, 2, 0).plus(TINY);
    Formula deviation = variance.sqrt();
    Formula bend =
        moment(Cohorts.Moment.THIRD, 3, 0)
            .over(variance.times(deviation).times(6))
            .clamp(-PoolPlan.MOST_BEND, PoolPlan.MOST_BEND);
    Formula scale = deviation.over(bend.times(bend).times(2).plus(1).sqrt());
    Formula inverse = Formula.ONE.over(scale);
    Formula[] x =
        Arrays.stream(leaf.strikes(0))
            .mapToObj(strike -> mean.times(-1).plus(strike / leaf.plan.step).times(inverse))
            .toArray(Formula[]::new);
    Formula[] y =
        Arrays.stream(x)
            .map(bend::plus)
            .map(
                moved ->
                    moved
                        .times(2)
                        .over(bend.times(moved).times(4).plus(1).atLeast(TINY).sqrt().plus(1))
                        .clamp(-20, 20))
            .toArray(Formula[]::new);
    Formula[] normal = Formula.results(NormalBlocks.TAIL, 2 * y.length, y);
    return IntStream.range(0, y.length)
        .mapToObj(
            k ->
                mean.minus(
                    scale.times(
                        normal[y.length + k]
                            .times(bend.times(y[k]).plus(1))
                            .minus(x[k].times(normal[k])))))
        .toArray(Formula[]::new);
  }
}
