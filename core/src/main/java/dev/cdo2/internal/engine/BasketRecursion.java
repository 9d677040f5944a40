package dev.cdo2.internal.engine;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Panel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * N-th-to-default baskets by recursion on the count of defaults, with names and losses unequal.
 *
 * <p>The chance that the n-th default has come by a date is exact. Which name it is matters only
 * through its loss. Each period is cut into steps, and in a step a name is the n-th in proportion
 * to its chance of defaulting then, times the chance that n - 1 others have by the step's middle.
 */
public final class BasketRecursion implements LossEngine, ConditionalLoss {
  private static final double STEP_YEARS = 1.0 / 16;

  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final FactorIntegral integral;
  private final int steps;
  private final int counts;

  /** At {@code (date * steps + step) * names + name}, for the end of the step. */
  private final double[] thresholds;

  /** By date: each tranche's chance of having been triggered, then its payout in the period. */
  private final double[] integrals;

  private final double[] opening;
  private final double[] closing;

  /** By count: its law; and the law of the others' count, summed over names with two weights. */
  private final double[] law;

  private final double[] byChance;
  private final double[] byLoss;
  private final double[] triggered;
  private boolean equalLosses;

  public BasketRecursion(Problem problem) {
    payoff = problem.payoff();
    model = problem.model();
    double[] times = problem.times();
    steps = steps(times);
    Limits.memory(
        "the basket's table of names and dates",
        8.0 * payoff.names * times.length * steps,
        "use fewer of them");
    counts = Arrays.stream(payoff.nth).max().orElseThrow();
    thresholds = new double[payoff.names * times.length * steps];
    integrals = new double[times.length * 2 * payoff.tranches];
    opening = new double[payoff.names];
    closing = new double[payoff.names];
    law = new double[counts];
    byChance = new double[counts];
    byLoss = new double[counts];
    triggered = new double[payoff.tranches];
    double largest = Arrays.stream(payoff.size).max().orElseThrow();
    integral =
        new FactorIntegral(
            this,
            IntStream.range(0, 2 * payoff.tranches)
                .mapToDouble(o -> o < payoff.tranches ? 1 : largest)
                .toArray(),
            problem.tolerance());
  }

  /** The steps in each period. */
public static int steps(double[] times) {
  return (int) Math.max(2, Math.ceil(times[times.length - 1] / times.length / STEP_YEARS));
}

@Override public void compute(Losses out) {
    refresh();
    out.converged = integral.integrate(model.dates, false, integrals);
    int tranches = payoff.tranches;
    for (int t = 0; t < tranches; t++) {
      double paid = 0;
      for (int date = 0; date < model.dates; date++) {
        double chance = integrals[2 * date * tranches + t];
        paid =
            equalLosses
                ? chance * model.severity[0]
                : paid + integrals[(2 * date + 1) * tranches + t];
        out.expected[date * tranches + t] = paid;
        out.expected[(model.dates + date) * tranches + t] = chance * payoff.base - paid;
      }
    }
  }

  @Override
  public void refresh() {
    equalLosses = true;
    for (double severity : model.severity) {
      equalLosses &= severity == model.severity[0];
    }
    for (int name = 0; name < payoff.names; name++) {
      boolean repeat = name > 0 && model.defaultAlike(name - 1, name);
      for (int step = equalLosses ? steps - 1 : 0;
          step < model.dates * steps;
          step += equalLosses ? steps : 1) {
        int at = name * model.dates + step / steps;
        double from = step < steps ? 0 : model.cumulativeHazard[at - 1];
        double hazard = from + (model.cumulativeHazard[at] - from) * (step % steps + 1) / steps;
        int to = step * payoff.names + name;
        thresholds[to] = repeat ? thresholds[to - 1] : model.threshold(name, hazard);
      }
    }
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    int payouts = payoff.tranches * Panel.NODES;
    Arrays.fill(out, payouts, 2 * payouts, 0);
    for (int node = 0; node < Panel.NODES; node++) {
      double factor = model.copula.factor.fromNormal(Panel.node(node, low, high));
      int last = (date + 1) * steps - 1;
      int first = equalLosses ? last : last - steps;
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
              : model.conditionalProbability(name, thresholds[step * payoff.names + name], factor);
    }
    if (!equalLosses) {
      restart();
      for (int name = 0; name < payoff.names; name++) {
        double p = (opening[name] + closing[name]) / 2;
        double chance = closing[name] - opening[name];
        addName(byChance, p);
        addName(byLoss, p);
        for (int n = 0; n < counts; n++) {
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

  @Override
  public void close() {}
}
