package dev.cdo2.internal.valuation;

import dev.cdo2.internal.engine.LossEngine;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import java.util.Arrays;
import java.util.stream.IntStream;

/** An engine's losses, slopes and jumps after a {@link Correction}. It does not own the engine. */
final class CorrectedLosses implements LossEngine {
  private final LossEngine engine;
  private final Correction correction;
  private final Resolved deal;

  /** The engine's own, as last computed. */
  private final double[] table;

  private final double[] weights;

  CorrectedLosses(LossEngine engine, Correction correction, Resolved deal) {
    this.engine = engine;
    this.correction = correction;
    this.deal = deal;
    table = new double[deal.tableLength()];
    weights = new double[table.length / deal.payoff.tranches];
  }

  @Override
  public void compute(Losses out) {
    engine.compute(out);
    correct(out.expected);
  }

  @Override
  public void repeat(Losses out) {
    engine.repeat(out);
    correct(out.expected);
  }

  private void correct(double[] losses) {
    for (int at = 0; at < table.length; at++) {
      table[at] = losses[at];
      losses[at] = correction.apply(deal, at, table[at]);
    }
  }

  @Override
  public boolean addGradient(int tranche, double[] byRow, double scale, Gradient out) {
    for (int row = 0; row < weights.length; row++) {
      int at = row * deal.payoff.tranches + tranche;
      weights[row] = byRow[row] * correction.slope(deal, at, table[at]);
    }
    return engine.addGradient(tranche, weights, scale, out);
  }

  /** The jumps must start at 0. */
  @Override
  public boolean addJumps(Jumps out) {
    if (!engine.addJumps(out)) {
      return false;
    }
    double[] before = corrected(new double[table.length]);
    for (int name = 0; name < out.change.length; name++) {
      double[] change = out.change[name];
      double[] after = deal.ifDefaulted(name, () -> corrected(change));
      Arrays.setAll(change, at -> after[at] - before[at]);
    }
    return true;
  }

  private double[] corrected(double[] change) {
    return IntStream.range(0, table.length)
        .mapToDouble(at -> correction.apply(deal, at, table[at] + change[at]))
        .toArray();
  }
}
