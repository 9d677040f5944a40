package dev.cdo2.internal.risk;

import dev.cdo2.Engine;
import dev.cdo2.internal.payoff.Trades;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.stream.Stream;

/**
 * One of a trade's children priced alone, as bought protection at par.
 *
 * @param expectedLoss at maturity, in money; negative for a short child
 * @param dv01 for 1 bp on every name, per unit of its width
 */
public record ChildRisk(double expectedLoss, double dv01) {
  public static ChildRisk of(Valuation parent, Child child) {
    Trade.Builder alone =
        Trades.like(parent.trade(), parent.trade().schedule(), pools(child).distinct().toList())
            .recoveryWritesDown(parent.trade().recoveryWritesDown());
    child.children().forEach(alone::child);
    try (Valuation valuation =
            parent.onCopy(
                parent
                    .marks()
                    .forPart(alone.tranche(Tranche.of(child.attach(), child.detach())).build()),
                parent
                    .settings()
                    .withEngine(
                        child.pool().isPresent() || parent.engine() != Engine.MC
                            ? Engine.AUTO
                            : Engine.MC,
                        parent.settings().backend()));
        TradeRisk risk = new TradeRisk(valuation)) {
      double loss = valuation.losses().expected[valuation.market().schedule.times.length - 1];
      return new ChildRisk(
          child.isShort() ? -loss : loss,
          risk.refresh().slopes(0).value(0, Slopes.ALL, Slopes.SPREAD)
              / valuation.payoff().width[0]);
    }
  }

  private static Stream<String> pools(Child child) {
    return Stream.concat(
        child.pool().stream(), child.children().stream().flatMap(ChildRisk::pools));
  }
}
