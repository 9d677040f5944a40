package dev.cdo2.internal.lattice;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;

/** The times at which a basket's recursion looks at its names, and their thresholds then. */
public final class BasketPlan {
  private static final double STEP_YEARS = 1.0 / 16;

  public final ResolvedTrade payoff;
  public final FactorModel model;

  /** The steps in each period, and the counts of defaults that matter. */
  public final int steps;

  public final int counts;

  /**
   * At {@code (date * steps + step) * names + name}, for the end of the step. With equal losses
   * only each period's last is written.
   */
  public final double[] thresholds;

  public boolean equalLosses;

  public BasketPlan(ResolvedTrade payoff, FactorModel model, double[] times) {
    this.payoff = payoff;
    this.model = model;
    steps = steps(times);
    Limits.memory(
        "the basket's table of names and dates",
        8.0 * payoff.names * times.length * steps,
        "use fewer of them");
    counts = Arrays.stream(payoff.nth).max().orElseThrow();
    thresholds = new double[payoff.names * times.length * steps];
  }

  /** The steps in each period. */
  public static int steps(double[] times) {
    return (int) Math.max(2, Math.ceil(times[times.length - 1] / times.length / STEP_YEARS));
  }

  public void refresh() {
    equalLosses = true;
    for (double severity : model.severity) {
      equalLosses &= severity == model.severity[0];
    }
    for (int name = 0; name < payoff.names; name++) {
      boolean repeat = name > 0 && model.loss.areAlike(name - 1, name);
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
}
