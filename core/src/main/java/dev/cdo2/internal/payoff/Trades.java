package dev.cdo2.internal.payoff;

import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Trade;
import java.util.Collection;
import java.util.Map;

/** Makes trades that are like another. */
public final class Trades {
  private Trades() {}

  /**
   * A builder with a trade's conventions and pools, on a schedule, but with no children, tranches
   * or write-downs.
   */
  public static Trade.Builder like(Trade trade, Schedule schedule, Collection<String> pools) {
    return like(trade, schedule, Double.MAX_VALUE, pools);
  }

  private static Trade.Builder like(
      Trade trade, Schedule schedule, double horizon, Collection<String> pools) {
    Trade.Builder builder =
        Trade.builder(schedule)
            .legs(trade.legs())
            .recoveryWritesDown(false)
            .index(trade.indices().toArray(String[]::new));
    pools.forEach(
        pool ->
            trade
                .pools()
                .getOrDefault(pool, Map.of())
                .forEach((name, notional) -> builder.notional(pool, name, notional)));
    trade.fixedRecovery().ifPresent(builder::fixedRecovery);
    // A schedule that stops short, as for an earlier horizon, is replenished throughout.
    builder
        .prepaymentRate(trade.prepaymentRate())
        .replenishUntil(Math.min(trade.replenishUntil(), horizon));
    trade.replenishmentEnd().ifPresent(builder::replenishUntil);
    trade
        .loans()
        .forEach(
            (name, loans) -> {
              if (trade.pools().isEmpty()
                  || pools.stream()
                      .anyMatch(
                          pool -> trade.pools().getOrDefault(pool, Map.of()).containsKey(name))) {
                builder.loans(name, loans);
              }
            });
    return builder;
  }

  /** A builder with all of a trade but its tranches, on a schedule. */
  public static Trade.Builder withoutTranches(Trade trade, Schedule schedule) {
    Trade.Builder builder =
        like(trade, schedule, trade.pools().keySet())
            .premiumNotional(trade.premiumNotional())
            .paydown(trade.paydown())
            .crossSubordination(trade.crossSubordination())
            .recoveryWritesDown(trade.recoveryWritesDown());
    trade.children().forEach(builder::child);
    return builder;
  }

  /** Some of a trade's pools on the one period that gives their losses at a time. */
  public static Trade.Builder reaching(Trade trade, double years, Collection<String> pools) {
    return like(trade, Schedule.ofOnePeriod(years), years, pools).legs(LegConvention.PERIOD_END);
  }

  /** The same with all its pools and children. */
  public static Trade.Builder reaching(Trade trade, double years) {
    Trade.Builder builder =
        reaching(trade, years, trade.pools().keySet())
            .crossSubordination(trade.crossSubordination());
    trade.children().forEach(builder::child);
    return builder;
  }

  /** A trade that has no pools, with one. */
  static Trade onPool(Trade trade, String pool, Map<String, Double> notionals) {
    Trade.Builder builder = withoutTranches(trade, trade.schedule());
    notionals.forEach((name, notional) -> builder.notional(pool, name, notional));
    trade.tranches().forEach(builder::tranche);
    return builder.build();
  }
}
