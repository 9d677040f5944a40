package dev.cdo2.internal.reference;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.Leaf;
import dev.cdo2.internal.lattice.Step;
import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.Localised;
import dev.cdo2.internal.spi.Traceable;
import java.util.Arrays;
import java.util.List;

/**
 * The convolution method, one step and one factor node at a time. It is written to be read, and is
 * what the vector engine is held to.
 */
final class ReferenceConvolution extends NodeByNode implements Localised, Traceable {

  private final ConvolutionPlan plan;
  private final List<ClassLaws> counts;
  private final Merges merges;

  ReferenceConvolution(ConvolutionPlan plan) {
    super(plan.payoff, plan.model);
    this.plan = plan;

    counts = plan.leaves.stream().map(leaf -> new ClassLaws(leaf.plan.lattice(model))).toList();
    merges = new Merges(plan, 0);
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
      for (int a = 0; a < counts.size(); a++) {
        int pool = plan.leaves.get(a).pool;
        plan.surveyed(a, node, mean[pool], pools[pool][pool]);
      }
    }
  }

  @Override
  void condition() {
    plan.follow(date);
    groupCumulants();
    for (int a = 0; a < counts.size(); a++) {
      merges.take(a, capped(plan.leaves.get(a), counts.get(a)));
    }
    merges.run(trancheLoss);
  }

  private void groupCumulants() {
    double[] second = merges.second;
    double[] third = merges.third;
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

  /** Step 1: a leaf's pool's capped losses. */
  private double[] capped(Leaf leaf, ClassLaws steps) {
    CappedLosses pool =
        new CappedLosses(
            leaf.plan,
            probability,
            loss,
            leaf.plan.byCumulants ? new double[0] : steps.upTo(leaf.mostSteps(date), probability));
    return Arrays.stream(leaf.strikes(date)).map(pool::at).toArray();
  }

  @Override
  public List<Step> trace(int date, double low, double high, int node) {
    probabilities(date, Panel.node(node, low, high));
    condition();
    return plan.steps(
        leaf -> merges.leaves[leaf].sums[0], (a, b) -> merges.covariance[a][b], trancheLoss);
  }
}
