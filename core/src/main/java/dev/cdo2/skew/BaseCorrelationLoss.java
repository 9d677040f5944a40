package dev.cdo2.skew;

import dev.cdo2.deal.Structure;
import dev.cdo2.engine.Gradient;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import dev.cdo2.engine.Resources;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A plain CDO under base correlation, with an analytic engine for each of its {@link Calls}. */
public final class BaseCorrelationLoss implements LossEngine {
  private final Calls calls;
  private final LossEngine[] engines;
  private final Losses[] values;
  private final @Nullable Arbitrage arbitrage;

  public BaseCorrelationLoss(
      Skew skew, Structure structure, Calls calls, Function<Calls.Call, LossEngine> method) {
    this.calls = calls;
    values =
        calls.each.stream()
            .map(call -> new Losses(call.structure(), calls.dates))
            .toArray(Losses[]::new);
    arbitrage =
        structure.mirrored
            ? null
            : new Arbitrage("", structure.poolSlices(), structure.gross[0], skew.market.times);
    engines = Resources.openAll(calls.each, method, LossEngine::close).toArray(LossEngine[]::new);
  }

  @Override
  public void compute(Losses out) {
    Arrays.fill(out.expected, 0);
    out.converged = true;
    for (int call = 0; call < engines.length; call++) {
      engines[call].compute(values[call]);
      out.converged &= values[call].converged;
      calls.add(call, values[call].expected, out.expected);
    }
    if (arbitrage != null) {
      out.arbitrage = arbitrage.in(out.expected);
    }
  }

  @Override
  public boolean addGradient(int tranche, double[] byDate, double scale, Gradient out) {
    boolean added = true;
    for (int call = 0; call < engines.length && added; call++) {
      added =
          calls.sign(tranche, call) == 0
              || engines[call].addGradient(0, byDate, scale * calls.sign(tranche, call), out);
    }
    return added;
  }

  @Override
  public void close() {
    Arrays.stream(engines).forEach(LossEngine::close);
  }
}
