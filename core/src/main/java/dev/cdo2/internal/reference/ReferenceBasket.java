package dev.cdo2.internal.reference;

import dev.cdo2.internal.lattice.BasketPlan;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import java.util.Arrays;

/** A basket's recursion on the count of defaults, one factor node at a time. */
final class ReferenceBasket implements ConditionalLoss {
  private final BasketPlan plan;
  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final double[] opening;
  private final double[] closing;

  /** By count: its law; and the law of the others' count, summed over names with two weights. */
  private final double[] law;

  private final double[] byChance;
  private final double[] byLoss;
  private final double[] triggered;

  ReferenceBasket(BasketPlan plan) {
    this.plan = plan;
    payoff = plan.payoff;
    model = plan.model;
    opening = new double[payoff.names];
    closing = new double[payoff.names];
    law = new double[plan.counts];
    byChance = new double[plan.counts];
    byLoss = new double[plan.counts];
    triggered = new double[payoff.tranches];
  }

  @Override
  public void refresh() {
    plan.refresh();
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    int payouts = payoff.tranches * Panel.NODES;
    Arrays.fill(out, payouts, 2 * payouts, 0);
    for (int node = 0; node < Panel.NODES; node++) {
      double factor = model.copula.factor.fromNormal(Panel.node(node, low, high));
      int last = (date + 1) * plan.steps - 1;
      int first = plan.equalLosses ? last : last - plan.steps;
      for (int step = first; step <= last; step++) {
        advance(step, factor);
        for (int t = 0; t < payoff.tranches; t++) {
          int others = payoff.nth[t] - 1;
          double now = 1;
          for (int n = 0; n <= others; n++) {
            now -= law[n];
          }
          if (step > first && byChance[others] > 0) {
            out[payouts + t * Panel.NODES + node] +=
                (now - triggered[t]) * byLoss[others] / byChance[others];
          }
          triggered[t] = now;
          out[t * Panel.NODES + node] = now;
        }
      }
    }
  }

  /** Moves to a step's end, or to today for step -1, and leaves the three laws for it. */
  private void advance(int step, double factor) {
    for (int name = 0; name < payoff.names; name++) {
      opening[name] = closing[name];
      closing[name] =
          step < 0
              ? 0
              : model.conditionalProbability(
                  name, plan.thresholds[step * payoff.names + name], factor);
    }
    if (!plan.equalLosses) {
      restart();
      for (int name = 0; name < payoff.names; name++) {
        double p = (opening[name] + closing[name]) / 2;
        double chance = closing[name] - opening[name];
        addName(byChance, p);
        addName(byLoss, p);
        for (int n = 0; n < plan.counts; n++) {
          byChance[n] += chance * law[n];
          byLoss[n] += chance * law[n] * model.severity[name];
        }
        addName(law, p);
      }
    }
    Arrays.fill(law, 0);
    law[0] = 1;
    for (double p : closing) {
      addName(law, p);
    }
  }

  private void restart() {
    Arrays.fill(byChance, 0);
    Arrays.fill(byLoss, 0);
    Arrays.fill(law, 0);
    law[0] = 1;
  }

  private static void addName(double[] byCount, double p) {
    for (int n = byCount.length - 1; n >= 0; n--) {
      byCount[n] = (1 - p) * byCount[n] + (n > 0 ? p * byCount[n - 1] : 0);
    }
  }
}
