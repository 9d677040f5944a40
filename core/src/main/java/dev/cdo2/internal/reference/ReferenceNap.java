package dev.cdo2.internal.reference;

import dev.cdo2.internal.lattice.ChildSurvey;
import dev.cdo2.internal.lattice.NapSteps;
import dev.cdo2.internal.lattice.ParentLaw;
import dev.cdo2.internal.lattice.Step;
import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.Localised;
import dev.cdo2.internal.spi.Traceable;
import java.util.List;

/**
 * The normal approximation of Kreinin (2007), one step and one factor node at a time. It is written
 * to be read, and is what the vector engine is held to.
 */
public final class ReferenceNap extends NodeByNode implements Localised, Traceable {
  private final ParentLaw law;
  private final NapSteps steps;
  private final ChildSurvey children;
  private final double lowest;
  private final double range;

  public ReferenceNap(ResolvedTrade payoff, FactorModel model, ParentLaw law) {
    super(payoff, model);
    this.law = law;
    steps = new NapSteps(payoff);
    lowest = payoff.lowestLoss();
    range = payoff.highestLoss() - lowest;
    children = new ChildSurvey(payoff, model);
  }

  @Override
  public void refresh() {
    super.refresh();
    children.refresh();
  }

  @Override
  public Survey survey() {
    return children.survey;
  }

  @Override
  public void survey(int date, double[] nodes) {
    for (int node = 0; node < Panel.NODES; node++) {
      probabilities(date, nodes[node]);
      poolMoments();
      for (int pool = 0; pool < payoff.pools; pool++) {
        children.put(pool, node, steps.poolMean[pool], steps.poolCovariance[pool][pool]);
      }
    }
  }

  @Override
  public List<Step> trace(int date, double low, double high, int node) {
    probabilities(date, Panel.node(node, low, high));
    condition();
    System.arraycopy(probability, 0, steps.probability, 0, probability.length);
    System.arraycopy(trancheLoss, 0, steps.trancheLoss, 0, trancheLoss.length);
    return steps.list();
  }

  /** Step 1, the default probabilities given the factor, has been taken. */
  @Override
  void condition() {
    poolMoments();
    childMeans();
    childCovariances();
    parentMoments();
    trancheLosses();
  }

  /** Steps 2 and 3: the pools' losses are taken as jointly normal, with their true moments. */
  public void poolMoments() {
    poolMoments(steps.poolMean, steps.poolCovariance);
  }

  /** Step 4: each child is a tranche of a normal loss. */
  public void childMeans() {
    for (int j = 0; j < payoff.layers.length; j++) {
      Layer child = payoff.layers[j];
      steps.childMean[j] =
          NormalTranche.mean(
              steps.poolMean[child.source()], deviation(child), child.attach(), child.detach());
    }
  }

  /** Step 5: each pair of children is a pair of tranches of two correlated normal losses. */
  public void childCovariances() {
    for (int j = 0; j < payoff.layers.length; j++) {
      for (int k = 0; k <= j; k++) {
        steps.childCovariance[j][k] = covariance(payoff.layers[j], payoff.layers[k]);
      }
    }
  }

  private double covariance(Layer one, Layer other) {
    double s1 = deviation(one);
    double s2 = deviation(other);
    if (s1 * s2 == 0) {
      return 0;
    }
    int j = one.source();
    int k = other.source();
    double rho =
        j == k
            ? 1
            : Math.clamp(steps.poolCovariance[Math.max(j, k)][Math.min(j, k)] / (s1 * s2), -1, 1);
    double m1 = steps.poolMean[j];
    double m2 = steps.poolMean[k];
    return s1
        * s2
        * NormalTranche.covariance(
            (one.attach() - m1) / s1,
            (one.detach() - m1) / s1,
            (other.attach() - m2) / s2,
            (other.detach() - m2) / s2,
            rho);
  }

  private double deviation(Layer child) {
    return Math.sqrt(steps.poolCovariance[child.source()][child.source()]);
  }

  /** Step 6: the parent's loss is the sum of the children's. */
  private void parentMoments() {
    double mean = 0;
    double variance = 0;
    for (int j = 0; j < payoff.layers.length; j++) {
      double weight = payoff.layers[j].weight();
      mean += weight * steps.childMean[j];
      for (int k = 0; k <= j; k++) {
        variance +=
            (k == j ? 1 : 2) * weight * payoff.layers[k].weight() * steps.childCovariance[j][k];
      }
    }
    steps.parentMean = mean;
    steps.parentVariance = Math.max(0, variance);
  }

  /** Step 7: a law with the parent's mean and variance prices each of its tranches. */
  private void trancheLosses() {
    for (int t = 0; t < payoff.tranches; t++) {
      double attach = payoff.attach[t];
      double detach = attach + payoff.width[t];
      trancheLoss[t] =
          switch (law) {
            case NORMAL ->
                NormalTranche.mean(
                    steps.parentMean, Math.sqrt(steps.parentVariance), attach, detach);
            case BETA ->
                range
                    * BetaTranche.mean(
                        (steps.parentMean - lowest) / range,
                        steps.parentVariance / (range * range),
                        (attach - lowest) / range,
                        (detach - lowest) / range);
          };
    }
  }
}
