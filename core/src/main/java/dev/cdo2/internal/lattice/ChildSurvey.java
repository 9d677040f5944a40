package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;

/**
 * The {@link Survey} of one layer of children, for a method that knows only their pools' moments. A
 * lone child turns at the parent's strikes, and several turn at their own.
 */
public final class ChildSurvey {
  public final Survey survey;

  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final double[] strikes;
  private final double[] realised;

  /** A part of one default: where a child that has no subordination left turns. */
  private final double touch;

  public ChildSurvey(ResolvedTrade payoff, FactorModel model) {
    this.payoff = payoff;
    this.model = model;
    Layer[] children = payoff.layers;
    int pairs = children.length == 1 ? payoff.tranches : children.length;
    survey = new Survey(payoff.pools, 2 * pairs, payoff.tranches);
    survey.steady = true;
    // A law with two moments bends sharply wherever the children's variance is small.
    survey.rows = 2;
    strikes = new double[2 * pairs];
    for (int k = 0; k < strikes.length; k++) {
      Layer child = children[children.length == 1 ? 0 : k / 2];
      double within =
          children.length == 1
              ? (payoff.attach[k / 2] + k % 2 * payoff.width[k / 2]) / Math.abs(child.weight())
              : k % 2 * child.width();
      survey.pool[k] = child.source();
      strikes[k] = child.attach() + Math.clamp(within, 0, child.width());
    }
    System.arraycopy(payoff.width, 0, survey.atWorst, 0, payoff.tranches);
    realised = new double[payoff.sums];
    touch = Arrays.stream(payoff.size).average().orElse(0) / 8;
  }

  /** Takes in the names that have defaulted. */
  public void refresh() {
    payoff.lossesFrom(model.state.defaulted, model.severity, realised, survey.atBest);
    for (int k = 0; k < strikes.length; k++) {
      double left = strikes[k] - realised[survey.pool[k]];
      survey.strike[k] = k % 2 == 0 ? Math.max(left, touch) : left;
    }
  }

  /** Writes the moments of a whole pool at one node. */
  public void put(int pool, int node, double mean, double variance) {
    survey.mean[pool * Panel.NODES + node] = mean - realised[pool];
    survey.variance[pool * Panel.NODES + node] = variance;
  }
}
