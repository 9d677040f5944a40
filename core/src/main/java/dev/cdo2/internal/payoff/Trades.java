package dev.cdo2.internal.payoff;

import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Trade;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** Makes trades that are like another. */
public final class Trades {
  private Trades() {}

  /**
   * A builder with a trade's conventions and pools, on a schedule, but with no children or
   * tranches.
   */
  public static Trade.Builder like(Trade trade, Schedule schedule, Collection<String> pools) {
    Trade.Builder builder =
        Trade.builder(schedule).legs(trade.legs()).index(trade.indices().toArray(String[]::new));
    pools.forEach(
        pool ->
            trade
                .pools()
                .getOrDefault(pool, Map.of())
                .forEach((name, notional) -> builder.notional(pool, name, notional)));
    return builder;
  }

  /** A trade that has no pools, with one. */
  static Trade onPool(Trade trade, String pool, Map<String, Double> notionals) {
    Trade.Builder builder =
        like(trade, trade.schedule(), List.of())
            .premiumNotional(trade.premiumNotional())
            .crossSubordination(trade.crossSubordination())
            .recoveryWritesDown(trade.recoveryWritesDown());
    notionals.forEach((name, notional) -> builder.notional(pool, name, notional));
    trade.tranches().forEach(builder::tranche);
    return builder.build();
  }
}
