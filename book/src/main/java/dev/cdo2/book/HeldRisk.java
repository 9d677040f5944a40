package dev.cdo2.book;

import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.RiskReport;
import dev.cdo2.pricing.RiskScope;
import dev.cdo2.trade.Trade;
import java.util.Collection;
import java.util.List;

/** One trade of a book, with its price and the risk of all its tranches. */
public record HeldRisk(Trade trade, Result result, RiskReport report) {
  /** The builder is the trade's. The price's warnings are added to the list. */
  public static HeldRisk of(Trade trade, Pricer.Builder builder, List<String> warnings) {
    try (Pricer pricer = builder.build()) {
      Result result = pricer.price();
      warnings.addAll(result.warnings());
      return new HeldRisk(trade, result, pricer.risk().report(RiskScope.DEFAULT.withEveryTenor()));
    }
  }

  /** The netted risk of some trades. */
  public static RiskReport sum(Collection<HeldRisk> trades) {
    return RiskReport.sum(trades.stream().map(HeldRisk::report).toList());
  }
}
