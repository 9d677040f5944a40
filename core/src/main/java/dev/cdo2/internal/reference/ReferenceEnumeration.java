package dev.cdo2.internal.reference;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;

/** Goes through every pattern of defaults, one name at a time. */
final class ReferenceEnumeration extends NodeByNode {
  /** By name: the sums before it. */
  private final double[][] sums;

  ReferenceEnumeration(ResolvedTrade payoff, FactorModel model) {
    super(payoff, model);
    sums = new double[payoff.names + 1][payoff.sums];
  }

  @Override
  void condition() {
    Arrays.fill(trancheLoss, 0);
    visit(0, 0, 1);
  }

  private void visit(int name, int group, double chance) {
    if (name == payoff.names) {
      addOutcome(payoff.topLoss(sums[name]), chance);
      return;
    }
    NameGroup held = payoff.nameGroups[group];
    int next = name + 1 == held.to ? group + 1 : group;
    System.arraycopy(sums[name], 0, sums[name + 1], 0, payoff.pools);
    visit(name + 1, next, chance * (1 - probability[name]));
    for (int j = 0; j < held.pools.length; j++) {
      sums[name + 1][held.pools[j]] += held.shares[j] * loss[name];
    }
    visit(name + 1, next, chance * probability[name]);
  }
}
