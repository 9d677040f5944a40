package dev.cdo2.basket;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.factor.FactorIntegral;
import dev.cdo2.factor.Panel;
import dev.cdo2.input.Limits;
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

  private final Structure structure;
  private final Portfolio portfolio;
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

  public BasketRecursion(
      Structure structure, Portfolio portfolio, double[] times, double tolerance) {
    this.structure = structure;
    this.portfolio = portfolio;
    steps = (int) Math.max(2, Math.ceil(times[times.length - 1] / times.length / STEP_YEARS));
    Limits.memory(
        "the basket's table of names and dates",
        8.0 * structure.names * times.length * steps,
        "use fewer of them");
    counts = Arrays.stream(structure.nth).max().orElseThrow();
    thresholds = new double[structure.names * times.length * steps];
    integrals = new double[times.length * 2 * structure.tranches];
    opening = new double[structure.names];
    closing = new double[structure.names];
    law = new double[counts];
    byChance = new double[counts];
    byLoss = new double[counts];
    triggered = new double[structure.tranches];
    double largest = Arrays.stream(structure.size).max().orElseThrow();
    integral =
        new FactorIntegral(
            this,
            IntStream.range(0, 2 * structure.tranches)
                .mapToDouble(o -> o < structure.tranches ? 1 : largest)
                .toArray(),
            tolerance);
  }

  @Override
  public void compute(Losses out) {
    refresh();
    out.converged = integral.integrate(portfolio.dates, false, integrals);
    int tranches = structure.tranches;
    for (int t = 0; t < tranches; t++) {
      double paid = 0;
      for (int date = 0; date < portfolio.dates; date++) {
        double chance = integrals[2 * date * tranches + t];
        paid =
            equalLosses
                ? chance * portfolio.severity[0]
                : paid + integrals[(2 * date + 1) * tranches + t];
        out.expected[date * tranches + t] = paid;
        out.expected[(portfolio.dates + date) * tranches + t] = chance * structure.base - paid;
      }
    }
  }

  @Override
  public void refresh() {
    equalLosses = true;
    for (double severity : portfolio.severity) {
      equalLosses &= severity == portfolio.severity[0];
    }
    for (int name = 0; name < structure.names; name++) {
      boolean repeat = name > 0 && portfolio.defaultAlike(name - 1, name);
      for (int step = equalLosses ? steps - 1 : 0;
          step < portfolio.dates * steps;
          step += equalLosses ? steps : 1) {
        int at = name * portfolio.dates + step / steps;
        double from = step < steps ? 0 : portfolio.cumulativeHazard[at - 1];
        double hazard = from + (portfolio.cumulativeHazard[at] - from) * (step % steps + 1) / steps;
        int to = step * structure.names + name;
        thresholds[to] = repeat ? thresholds[to - 1] : portfolio.threshold(name, hazard);
      }
    }
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    int payouts = structure.tranches * Panel.NODES;
    Arrays.fill(out, payouts, 2 * payouts, 0);
    for (int node = 0; node < Panel.NODES; node++) {
      double factor = portfolio.copula.factor.fromNormal(Panel.node(node, low, high));
      int last = (date + 1) * steps - 1;
      int first = equalLosses ? last : last - steps;
      for (int step = first; step <= last; step++) {
        advance(step, factor);
        for (int t = 0; t < structure.tranches; t++) {
          int others = structure.nth[t] - 1;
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
    for (int name = 0; name < structure.names; name++) {
      opening[name] = closing[name];
      closing[name] =
          step < 0
              ? 0
              : portfolio.conditionalProbability(
                  name, thresholds[step * structure.names + name], factor);
    }
    if (!equalLosses) {
      restart();
      for (int name = 0; name < structure.names; name++) {
        double p = (opening[name] + closing[name]) / 2;
        double chance = closing[name] - opening[name];
        addName(byChance, p);
        addName(byLoss, p);
        for (int n = 0; n < counts; n++) {
          byChance[n] += chance * law[n];
          byLoss[n] += chance * law[n] * portfolio.severity[name];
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
