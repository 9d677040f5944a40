package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Outcomes;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.List;

/**
 * Tranches of one pool of loans on a date when no strike lies between the least and the most that
 * it can add. Each is then a straight line in the pool's mean. What loans pay down is mostly so.
 */
final class SureRange {
  private final FactorModel model;
  private final List<Layer> slices;
  private final Outcomes outcomes;

  SureRange(ResolvedTrade payoff, FactorModel model) {
    this.model = model;
    slices = payoff.poolSlices();
    outcomes = model.loss.newOutcomes();
  }

  /** Writes a date's expected losses; false if some strike is in the range. */
  boolean write(int date, Losses out) {
    double least = 0;
    double most = 0;
    double certain = 0;
    for (int name = 0; name < model.names; name++) {
      int count = model.loss.outcomes(name, date, outcomes).count;
      double low =
          count > 0 && outcomes.edge[count - 1] == Outcomes.SURVIVES
              ? outcomes.value[count - 1]
              : 0;
      double high = low;
      for (int s = 0; s < count; s++) {
        low = Math.min(low, outcomes.value[s]);
        high = Math.max(high, outcomes.value[s]);
      }
      least += low;
      most += high;
      certain += model.state.defaulted.get(name) ? low : 0;
    }
    for (int t = 0; t < slices.size(); t++) {
      if (isWithin(slices.get(t).attach(), least, most)
          || isWithin(slices.get(t).detach(), least, most)) {
        return false;
      }
    }
    double mean = certain + model.loss.expected(date);
    for (int t = 0, at = date * slices.size(); t < slices.size(); t++, at++) {
      out.expected[at] = Math.clamp(mean - slices.get(t).attach(), 0, slices.get(t).width());
      out.error[at] = 0;
    }
    return true;
  }

  private static boolean isWithin(double strike, double least, double most) {
    return strike > least * (1 + 1e-12) && strike < most * (1 - 1e-12);
  }
}
