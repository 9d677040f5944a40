package dev.cdo2.internal.payoff;

import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.Krekel;
import dev.cdo2.market.Market;
import java.util.Optional;

/**
 * How recoveries depend on the factor: marked down to a floor below 1, by Krekel's steps, or not at
 * all.
 */
public record RecoveryModel(double floor, Optional<Krekel> krekel) {
  public static final RecoveryModel FIXED = new RecoveryModel(1, Optional.empty());

  public static RecoveryModel of(Market market) {
    return new RecoveryModel(market.recoveryFloor(), market.krekel());
  }

  /** An index's own, if it has one. */
  public static Optional<RecoveryModel> of(CreditIndex index) {
    return Optional.of(new RecoveryModel(index.recoveryFloor().orElse(1), index.krekel()))
        .filter(_ -> index.recoveryFloor().isPresent() || index.krekel().isPresent());
  }

  /** An index's own, or else the market's. */
  public static RecoveryModel of(CreditIndex index, Market market) {
    return of(index).orElse(of(market));
  }

  public boolean isFixed() {
    return equals(FIXED);
  }

  public Market.Builder onto(Market.Builder market) {
    return krekel.map(market::stochasticRecovery).orElseGet(() -> market.stochasticRecovery(floor));
  }

  public CreditIndex.Builder onto(CreditIndex.Builder index) {
    return krekel.map(index::stochasticRecovery).orElseGet(() -> index.stochasticRecovery(floor));
  }
}
