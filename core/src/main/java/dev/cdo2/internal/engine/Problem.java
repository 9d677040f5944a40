package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an engine prices: one payoff under one model.
 *
 * @param transform what changes the pools' losses before the payoff sees them, if anything does
 * @param times the dates, in years
 * @param tolerance of the factor integral
 */
@SuppressWarnings("ArrayRecordComponent")
public record Problem(
    ResolvedTrade payoff,
    FactorModel model,
    @Nullable PoolTransform transform,
    double[] times,
    double tolerance) {
  public Losses newLosses() {
    return new Losses(payoff.values(times.length), payoff.tranches);
  }

  /**
   * The same under the common factor alone, for an engine that takes its names' sectors into
   * account itself.
   */
  Problem givenTheCommonFactor() {
    return new Problem(
        payoff,
        model.flat(model.state, Objects.requireNonNull(model.state.sectors).between()),
        transform,
        times,
        tolerance);
  }

  DatedLoss integrated(ConditionalLoss conditional) {
    return new IntegratedLoss(conditional, this, tolerance);
  }
}
