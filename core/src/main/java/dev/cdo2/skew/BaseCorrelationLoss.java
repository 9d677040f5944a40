package dev.cdo2.skew;

import dev.cdo2.deal.Layer;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.Gradient;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import dev.cdo2.engine.Resources;
import dev.cdo2.input.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plain CDO under base correlation. A tranche is the difference of two calls on the pool's loss,
 * each at its strike's correlation. That equals the difference of two equity tranches, and keeps a
 * senior tranche's figures.
 */
public final class BaseCorrelationLoss implements LossEngine {
  private final int tranches;

  /**
   * An engine for each strike below the top of the pool; a tranche's strike at the top has none,
   * and is -1.
   */
  private final LossEngine[] calls;

  private final int[] attachCall;
  private final int[] detachCall;
  private final Losses call;
  private final @Nullable Arbitrage arbitrage;

  /** The structure is the skew's own or its mirror, and the method opens an engine on one call. */
  public BaseCorrelationLoss(
      Skew skew,
      Structure structure,
      Portfolio portfolio,
      BiFunction<Structure, Portfolio, LossEngine> method) {
    List<Layer> slices = structure.poolSlices();
    double gross = structure.gross[0];
    List<Double> strikes =
        slices.stream()
            .flatMap(slice -> Stream.of(slice.attach(), slice.detach()))
            .filter(strike -> strike < gross * (1 - 1e-9))
            .distinct()
            .toList();
    Limits.memory(
        "an engine for each strike", 2e6 * strikes.size(), "price fewer tranches at once");
    tranches = slices.size();
    attachCall = slices.stream().mapToInt(slice -> strikes.indexOf(slice.attach())).toArray();
    detachCall = slices.stream().mapToInt(slice -> strikes.indexOf(slice.detach())).toArray();
    call = new Losses(callAt(structure, 0), portfolio.dates);
    arbitrage = structure.mirrored ? null : new Arbitrage("", slices, gross, skew.market.times);
    calls =
        Resources.openAll(
                strikes,
                strike ->
                    method.apply(
                        callAt(structure, strike),
                        portfolio.under(
                            strike == 0
                                ? 0
                                : skew.curves
                                    .getFirst()
                                    .at(structure.mirrored ? 1 - strike / gross : strike / gross))),
                LossEngine::close)
            .toArray(LossEngine[]::new);
  }

  private static Structure callAt(Structure structure, double strike) {
    return new Structure(
        structure.size, new double[] {strike}, new double[] {structure.gross[0] - strike});
  }

  private int sign(int tranche, int strike) {
    return (attachCall[tranche] == strike ? 1 : 0) - (detachCall[tranche] == strike ? 1 : 0);
  }

  @Override
  public void compute(Losses out) {
    Arrays.fill(out.expected, 0);
    out.converged = true;
    for (int strike = 0; strike < calls.length; strike++) {
      calls[strike].compute(call);
      out.converged &= call.converged;
      for (int i = 0; i < out.expected.length; i++) {
        out.expected[i] += sign(i % tranches, strike) * call.expected[i / tranches];
      }
    }
    if (arbitrage != null) {
      out.arbitrage = arbitrage.in(out.expected);
    }
  }

  @Override
  public boolean addGradient(int tranche, double[] byDate, double scale, Gradient out) {
    boolean added = true;
    for (int strike = 0; strike < calls.length && added; strike++) {
      added =
          sign(tranche, strike) == 0
              || calls[strike].addGradient(0, byDate, scale * sign(tranche, strike), out);
    }
    return added;
  }

  @Override
  public void close() {
    Arrays.stream(calls).forEach(LossEngine::close);
  }
}
