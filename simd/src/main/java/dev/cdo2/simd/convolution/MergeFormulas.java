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

  /**
   * By leaf and further part: the roots of the same two cumulants that its pool gets from that
   * part.
   */
  private final Loading[][] loadings;

  record Loading(Formula second, Formula third) {}

  private final List<Pool> pools;

  /** By part, its E[(L - k)+] in its own cells. */
  private final List<IntFunction<Formula>> calls = new ArrayList<>();

  /**
   * A part's summed pools: the groups that it holds and its share of every group, its loadings, 1
   * over its deviation, and its skewness.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Pool(
      int[] groups, double[] shares, List<Loading> loadings, Formula inverse, Formula skewness) {}

  /**
   * Two pools' correlation, and their two standardised mixed third cumulants less those of a
   * Gaussian copula.
   */
  private record Dependence(Formula rho, Formula e112, Formula e122) {}

  /** For names that are independent given the factor. */
  MergeFormulas(ConvolutionPlan plan, Cohorts cohorts, List<CountLaw> leaves) {
    this(
        plan,
        leaves,
        byGroup(plan, cohorts, Cohorts.Moment.VARIANCE),
        byGroup(plan, cohorts, Cohorts.Moment.THIRD),
        new Loading[leaves.size()][0]);
  }

  MergeFormulas(
      ConvolutionPlan plan,
      List<CountLaw> leaves,
      Formula[] second,
      Formula[] third,
      Loading[][] loadings) {
    this.plan = plan;
    this.leaves = leaves;
    this.second = second;
    this.third = third;
    this.loadings = loadings;
    pools = IntStream.range(0, plan.members.size()).mapToObj(this::pool).toList();
    covariance =
        IntStream.range(0, leaves.size())
            .mapToObj(
                a ->
                    IntStream.range(0, a)
                        .mapToObj(
                            b ->
                                plan.overlap(a, b) || loadings[0].length > 0
                                    ? covariance(a, b)
                                    : Formula.ZERO)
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

  private static Formula[] byGroup(ConvolutionPlan plan, Cohorts cohorts, Cohorts.Moment moment) {
    Sum[] sums = Stream.generate(Sum::new).limit(plan.payoff.nameGroups.length).toArray(Sum[]::new);
    IntStream.range(0, cohorts.count)
        .forEach(c -> sums[cohorts.group[c]].add(cohorts.of(c, moment)));
    return Arrays.stream(sums).map(Sum::total).toArray(Formula[]::new);
  }

  private Pool pool(int part) {
    double[] shares = plan.shares(part);
    int[] groups = IntStream.range(0, shares.length).filter(g -> shares[g] != 0).toArray();
    int[] members = plan.members.get(part);
    List<Loading> own =
        IntStream.range(0, loadings[0].length)
            .mapToObj(
                k ->
                    new Loading(
                        Sum.of(Arrays.stream(members).mapToObj(a -> loadings[a][k].second)),
                        Sum.of(Arrays.stream(members).mapToObj(a -> loadings[a][k].third))))
            .toList();
    Formula inverse =
        Formula.ONE.over(
            second(sum(second, groups, g -> shares[g] * shares[g]), own, own)
                .plus(ConvolutionPlan.TINY)
                .sqrt());
    return new Pool(
        groups,
        shares,
        own,
        inverse,
        third(sum(third, groups, g -> shares[g] * shares[g] * shares[g]), own, own)
            .times(inverse)
            .times(inverse.times(inverse)));
  }

  /** Two pools' covariance, from that of their groups. */
  private static Formula second(Formula ofGroups, List<Loading> a, List<Loading> b) {
    return IntStream.range(0, a.size())
        .mapToObj(k -> a.get(k).second.times(b.get(k).second))
        .reduce(ofGroups, Formula::plus);
  }

  /** Likewise their mixed third cumulant. */
  private static Formula third(Formula ofGroups, List<Loading> twice, List<Loading> once) {
    return IntStream.range(0, once.size())
        .mapToObj(k -> twice.get(k).third.power(2).times(once.get(k).third))
        .reduce(ofGroups, Formula::plus);
  }

  private static Formula sum(Formula[] byGroup, int[] groups, IntToDoubleFunction weight) {
    return Sum.of(Arrays.stream(groups).mapToObj(g -> byGroup[g].times(weight.applyAsDouble(g))));
  }

  private Dependence dependence(int first, int other) {
    Pool a = pools.get(first);
    Pool b = pools.get(other);
    int[] shared = Arrays.stream(a.groups).filter(g -> b.shares[g] != 0).toArray();
    Formula inverse = a.inverse.times(b.inverse);
    Formula r =
        second(sum(second, shared, g -> a.shares[g] * b.shares[g]), a.loadings, b.loadings)
            .times(inverse);
    return new Dependence(r, excess(a, b, shared, inverse, r), excess(b, a, shared, inverse, r));
  }

  private Formula excess(Pool twice, Pool once, int[] shared, Formula inverse, Formula r) {
    if (shared.length == 0 && once.loadings.isEmpty()) {
      return Formula.ZERO;
    }
    Formula own =
        third(
                sum(third, shared, g -> twice.shares[g] * twice.shares[g] * once.shares[g]),
                twice.loadings,
                once.loadings)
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
