package dev.cdo2.internal.engine;

import dev.cdo2.internal.integral.FactorIntegral;
import dev.cdo2.internal.lattice.BasketPlan;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.EngineBackend;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * N-th-to-default baskets by recursion on the count of defaults, with names and losses unequal.
 *
 * <p>The chance that the n-th default has come by a date is exact. Which name it is matters only
 * through its loss. Each period is cut into steps, and in a step a name is the n-th in proportion
 * to its chance of defaulting then, times the chance that n - 1 others have by the step's middle.
 */
final class BasketRecursion implements DatedLoss {
  private final BasketPlan plan;
  private final ConditionalLoss conditional;
  private final FactorIntegral integral;

  /** By date: each tranche's chance of having been triggered, then its payout in the period. */
  private final double[] integrals;

  BasketRecursion(EngineBackend on, Problem problem) {
    ResolvedTrade payoff = problem.payoff();
    plan = new BasketPlan(payoff, problem.model(), problem.times());
    integrals = new double[problem.times().length * 2 * payoff.tranches];
    double largest = Arrays.stream(payoff.size).max().orElseThrow();
    conditional = on.basket(plan);
    integral =
        new FactorIntegral(
            conditional,
            IntStream.range(0, 2 * payoff.tranches)
                .mapToDouble(o -> o < payoff.tranches ? 1 : largest)
                .toArray(),
            problem.tolerance());
  }

  @Override
  public void start(boolean again, double strictness) {
    conditional.refresh();
  }

  /** A payout is summed over the periods before it, so maturity brings every date. */
  @Override
  public void integrate(int wanted, Losses out) {
    int dates = plan.model.dates;
    if (wanted < dates - 1) {
      return;
    }
    out.converged = integral.integrate(dates, false, integrals);
    int tranches = plan.payoff.tranches;
    for (int t = 0; t < tranches; t++) {
      double paid = 0;
      for (int date = 0; date < dates; date++) {
        double chance = integrals[2 * date * tranches + t];
        paid =
            plan.equalLosses
                ? chance * plan.model.severity[0]
                : paid + integrals[(2 * date + 1) * tranches + t];
        out.expected[date * tranches + t] = paid;
        out.expected[(dates + date) * tranches + t] = chance * plan.payoff.base - paid;
      }
    }
  }

  @Override
  public void close() {
    conditional.close();
  }
}
