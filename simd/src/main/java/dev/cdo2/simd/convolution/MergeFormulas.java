package dev.cdo2.simd.convolution;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.formula.Formula;
import dev.cdo2.simd.formula.Sum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Steps 2 to 4: the leaves' covariances, the merges, and the parent tranches' losses. */
final class MergeFormulas {
  final List<CountLaw> leaves;

  /** The lower triangle, without its diagonal. */
  final Formula[][] covariance;

  final List<Formula> trancheLosses;
  private final ConvolutionPlan plan;

  /** By group of names: the second and third cumulants of its loss. */
  private final Formula[] second;

  private final Formula[] third;
  private final List<Pool> pools;

  /** By part, its E[(L - k)+] in its own cells. */
  private final List<IntFunction<Formula>> calls = new ArrayList<>();

  /**
   * A part's summed pools: the groups that it holds and its share of every group, 1 over its
   * deviation, and its skewness.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Pool(int[] groups, double[] shares, Formula inverse, Formula skewness) {}

  /**
   * Two pools' correlation, and their two standardised mixed third cumulants less those of a
   * Gaussian copula.
   */
  private record Dependence(Formula rho, Formula e112, Formula e122) {}

  MergeFormulas(ConvolutionPlan plan, Cohorts cohorts, List<CountLaw> leaves) {
    this.plan = plan;
    this.leaves = leaves;
    second = byGroup(cohorts, Cohorts.Moment.VARIANCE);
    third = byGroup(cohorts, Cohorts.Moment.THIRD);
    pools =
        IntStream.range(0, plan.members.size()).mapToObj(part -> pool(plan.shares(part))).toList();
    covariance =
        IntStream.range(0, leaves.size())
            .mapToObj(
                a ->
                    IntStream.range(0, a)
                        .mapToObj(b -> plan.overlap(a, b) ? covariance(a, b) : Formula.ZERO)
                        .toArray(Formula[]::new))
            .toArray(Formula[][]::new);
    leaves.forEach(leaf -> calls.add(leaf::call));
    plan.merges.forEach(merge -> calls.add(merged(merge)));
    ResolvedTrade payoff = plan.payoff;
    trancheLosses =
        IntStream.range(0, payoff.tranches)
            .mapToObj(t -> call(payoff.attach[t]).minus(call(payoff.attach[t] + payoff.width[t])))
            .toList();
  }

  private Formula[] byGroup(Cohorts cohorts, Cohorts.Moment moment) {
    Sum[] sums = Stream.generate(Sum::new).limit(plan.payoff.nameGroups.length).toArray(Sum[]::new);
    IntStream.range(0, cohorts.count)
        .forEach(c -> sums[cohorts.group[c]].add(cohorts.of(c, moment)));
    return Arrays.stream(sums).map(Sum::total).toArray(Formula[]::new);
  }

  private Pool pool(double[] shares) {
    int[] groups = IntStream.range(0, shares.length).filter(g -> shares[g] != 0).toArray();
    Formula inverse =
        Formula.ONE.over(
            sum(second, groups, g -> shares[g] * shares[g]).plus(ConvolutionPlan.TINY).sqrt());
    return new Pool(
        groups,
        shares,
        inverse,
        sum(third, groups, g -> shares[g] * shares[g] * shares[g])
            .times(inverse)
            .times(inverse.times(inverse)));
  }

  private static Formula sum(Formula[] byGroup, int[] groups, IntToDoubleFunction weight) {
    return Sum.of(Arrays.stream(groups).mapToObj(g -> byGroup[g].times(weight.applyAsDouble(g))));
  }

  private Dependence dependence(int first, int other) {
    Pool a = pools.get(first);
    Pool b = pools.get(other);
    int[] shared = Arrays.stream(a.groups).filter(g -> b.shares[g] != 0).toArray();
    Formula inverse = a.inverse.times(b.inverse);
    Formula r = sum(second, shared, g -> a.shares[g] * b.shares[g]).times(inverse);
    return new Dependence(r, excess(a, b, shared, inverse, r), excess(b, a, shared, inverse, r));
  }

  private Formula excess(Pool twice, Pool once, int[] shared, Formula inverse, Formula r) {
    if (shared.length == 0) {
      return Formula.ZERO;
    }
    Formula own =
        sum(third, shared, g -> twice.shares[g] * twice.shares[g] * once.shares[g])
            .times(inverse)
            .times(twice.inverse);
    return own.minus(r.times(r.times(once.skewness).plus(twice.skewness.times(2))).times(1.0 / 3))
        .clamp(-ConvolutionPlan.MOST_EXCESS, ConvolutionPlan.MOST_EXCESS);
  }

  /** The J x J loop. */
  private Formula covariance(int a, int b) {
    Dependence pair = dependence(a, b);
    double weight = ConvolutionPlan.EXCESS_IN_PAIRS;
    return new StepCopula(
            leaves.get(a),
            leaves.get(b),
            pair.e112.times(weight),
            pair.e122.times(weight),
            plan.areClose(a, b))
        .covariance(pair.rho);
  }

  private IntFunction<Formula> merged(ConvolutionPlan.Merge merge) {
    Dependence pair = dependence(merge.first(), merge.second());
    double weight = ConvolutionPlan.EXCESS_IN_MERGES;
    StepCopula copula =
        new StepCopula(
            onLattice(merge.first(), merge.cell()),
            onLattice(merge.second(), merge.cell()),
            pair.e112.times(weight),
            pair.e122.times(weight),
            merge.close());
    Formula wanted =
        Sum.of(
            Arrays.stream(plan.members.get(merge.first()))
                .boxed()
                .flatMap(
                    a ->
                        Arrays.stream(plan.members.get(merge.second()))
                            .mapToObj(b -> covariance[Math.max(a, b)][Math.min(a, b)])));
    IntFunction<Formula> call =
        copula.calls(
            copula.correlation(wanted.times(1.0 / merge.cell() / merge.cell()), pair.rho),
            plan.isDifference(merge));
    Map<Integer, Formula> known = new HashMap<>();
    return strike -> known.computeIfAbsent(strike, call::apply);
  }

  private CountLaw onLattice(int part, int cell) {
    return part < leaves.size() && cell == 1
        ? leaves.get(part)
        : CountLaw.ofCalls(calls.get(part), plan.cells(part, cell), cell / plan.cellOf(part));
  }

  /** The whole's E[(L - strike)+], in money. */
  private Formula call(double strike) {
    if (!plan.reaches(strike)) {
      return Formula.ZERO;
    }
    double cell = plan.cell * plan.cellOf(calls.size() - 1);
    int below = (int) (strike / cell);
    double share = strike / cell - below;
    return calls
        .getLast()
        .apply(below)
        .times(cell * (1 - share))
        .plus(calls.getLast().apply(below + 1).times(cell * share));
  }
}
