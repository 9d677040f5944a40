package dev.cdo2.internal.reference;

import static dev.cdo2.internal.lattice.ConvolutionPlan.EXCESS_IN_MERGES;
import static dev.cdo2.internal.lattice.ConvolutionPlan.EXCESS_IN_PAIRS;
import static dev.cdo2.internal.lattice.ConvolutionPlan.MOST_EXCESS;
import static dev.cdo2.internal.lattice.ConvolutionPlan.TINY;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.Leaf;
import dev.cdo2.internal.lattice.Step;
import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.Localised;
import dev.cdo2.internal.spi.Traceable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The convolution method, one step and one factor node at a time. It is written to be read, and is
 * what the vector engine is held to.
 */
final class ReferenceConvolution extends NodeByNode implements Localised, Traceable {

  private final ConvolutionPlan plan;
  private final double[][] shares;
  private final LatticeLaw[] leaves;
  private final List<ClassLaws> counts;
  private final double[][] covariance;

  /** By group of names: the second and third cumulants of its loss. */
  private final double[] second;

  private final double[] third;

  ReferenceConvolution(ConvolutionPlan plan) {
    super(plan.payoff, plan.model);
    this.plan = plan;
    shares =
        IntStream.range(0, plan.members.size()).mapToObj(plan::shares).toArray(double[][]::new);
    leaves = new LatticeLaw[plan.leaves.size()];
    counts = plan.leaves.stream().map(leaf -> new ClassLaws(leaf.plan.lattice(model))).toList();
    covariance = new double[leaves.length][leaves.length];

    second = new double[payoff.nameGroups.length];
    third = new double[second.length];
  }

  @Override
  public void refresh() {
    super.refresh();
    plan.refresh();
  }

  @Override
  public Survey survey() {
    return plan.survey;
  }

  @Override
  public void describe(int date) {
    plan.describe(date);
  }

  @Override
  public void survey(int date, double[] nodes) {
    double[] mean = new double[payoff.pools];
    double[][] pools = new double[payoff.pools][payoff.pools];
    for (int node = 0; node < Panel.NODES; node++) {
      probabilities(date, nodes[node]);
      poolMoments(mean, pools);
      for (int a = 0; a < leaves.length; a++) {
        int pool = plan.leaves.get(a).pool;
        plan.surveyed(a, node, mean[pool], pools[pool][pool]);
      }
    }
  }

  @Override
  void condition() {
    plan.follow(date);
    groupCumulants();
    Arrays.setAll(leaves, leaf -> law(plan.leaves.get(leaf), counts.get(leaf)));
    for (int a = 0; a < leaves.length; a++) {

      for (int b = 0; b < a; b++) {
        covariance[a][b] = plan.overlap(a, b) ? covariance(a, b) : 0;
        covariance[b][a] = covariance[a][b];
      }
    }
    int whole = plan.members.size() - 1;
    IntToDoubleFunction call = calls(whole);
    for (int t = 0; t < payoff.tranches; t++) {
      trancheLoss[t] =
          inMoney(call, payoff.attach[t]) - inMoney(call, payoff.attach[t] + payoff.width[t]);
    }
  }

  /** Step 4: the whole's E[(L - strike)+], which is a line between two cells. */
  private double inMoney(IntToDoubleFunction call, double strike) {
    double cell = plan.cell * plan.cellOf(plan.members.size() - 1);
    int below = (int) (strike / cell);
    double share = strike / cell - below;
    return plan.reaches(strike)
        ? cell * ((1 - share) * call.applyAsDouble(below) + share * call.applyAsDouble(below + 1))
        : 0;
  }

  private void groupCumulants() {
    for (int g = 0; g < second.length; g++) {
      second[g] = 0;
      third[g] = 0;
      for (int name = payoff.nameGroups[g].from; name < payoff.nameGroups[g].to; name++) {
        double p = probability[name];
        double w = loss[name] / plan.cell;
        second[g] += w * w * p * (1 - p);
        third[g] += w * w * w * p * (1 - p) * (1 - 2 * p);
      }
    }
  }

  /** Step 1: a leaf's law, from its pool's capped losses. */
  private LatticeLaw law(Leaf leaf, ClassLaws steps) {
    CappedLosses pool =
        new CappedLosses(
            leaf.plan,
            probability,
            loss,
            leaf.plan.byCumulants ? new double[0] : steps.upTo(leaf.mostSteps(date), probability));
    double[] capped = Arrays.stream(leaf.strikes(date)).map(pool::at).toArray();
    return new LatticeLaw(
        Arrays.stream(leaf.weights)
            .mapToDouble(
                row -> IntStream.range(0, row.length).mapToDouble(k -> row[k] * capped[k]).sum())
            .toArray());
  }

  /**
   * How two parts' summed pools depend on each other.
   *
   * @param rho their correlation
   * @param e112 a standardised mixed third cumulant, less that of the copula; likewise the other
   */
  private record Dependence(double rho, double e112, double e122) {}

  private Dependence dependence(int first, int other) {
    double[] a = shares[first];
    double[] b = shares[other];
    double sa = Math.sqrt(sum(second, g -> a[g] * a[g]) + TINY);
    double sb = Math.sqrt(sum(second, g -> b[g] * b[g]) + TINY);
    double r = sum(second, g -> a[g] * b[g]) / (sa * sb);
    double ga = sum(third, g -> a[g] * a[g] * a[g]) / (sa * sa * sa);
    double gb = sum(third, g -> b[g] * b[g] * b[g]) / (sb * sb * sb);
    double e112 = sum(third, g -> a[g] * a[g] * b[g]) / (sa * sa * sb) - r * (2 * ga + r * gb) / 3;
    double e122 = sum(third, g -> a[g] * b[g] * b[g]) / (sa * sb * sb) - r * (2 * gb + r * ga) / 3;
    return new Dependence(
        r,
        Math.clamp(e112, -MOST_EXCESS, MOST_EXCESS),
        Math.clamp(e122, -MOST_EXCESS, MOST_EXCESS));
  }

  private static double sum(double[] byGroup, IntToDoubleFunction weight) {
    double sum = 0;
    for (int g = 0; g < byGroup.length; g++) {
      sum += weight.applyAsDouble(g) * byGroup[g];
    }
    return sum;
  }

  /** Step 2, the J x J loop. */
  private double covariance(int a, int b) {
    Dependence pools = dependence(a, b);
    return new JoinedLaws(
            leaves[a],
            leaves[b],
            EXCESS_IN_PAIRS * pools.e112,
            EXCESS_IN_PAIRS * pools.e122,
            plan.areClose(a, b))
        .covariance(pools.rho);
  }

  /** Step 3: a part's E[(L - k)+], in its own cells. */
  private IntToDoubleFunction calls(int part) {
    if (part < leaves.length) {
      return leaves[part]::call;
    }
    ConvolutionPlan.Merge merge = plan.merges.get(part - leaves.length);
    LatticeLaw a = onLattice(merge.first(), merge.cell());
    LatticeLaw b = onLattice(merge.second(), merge.cell());
    Dependence pools = dependence(merge.first(), merge.second());
    JoinedLaws joined =
        new JoinedLaws(
            a, b, EXCESS_IN_MERGES * pools.e112, EXCESS_IN_MERGES * pools.e122, merge.close());
    double rho =
        joined.correlation(
            summed(merge.first(), merge.second()) / merge.cell() / merge.cell(), pools.rho);
    return plan.isDifference(merge)
        ? k -> joined.callOnDifference(k, rho)
        : k -> joined.callOnSum(k, rho);
  }

  private LatticeLaw onLattice(int part, int cell) {
    return LatticeLaw.ofCalls(calls(part), plan.cells(part, cell), cell / plan.cellOf(part));
  }

  private double summed(int first, int other) {
    return Arrays.stream(plan.members.get(first))
        .mapToDouble(
            a -> Arrays.stream(plan.members.get(other)).mapToDouble(b -> covariance[a][b]).sum())
        .sum();
  }

  @Override
  public List<Step> trace(int date, double low, double high, int node) {
    probabilities(date, Panel.node(node, low, high));
    condition();
    return plan.steps(leaf -> leaves[leaf].sums[0], (a, b) -> covariance[a][b], trancheLoss);
  }
}
