package dev.cdo2.internal.quotes;

import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import java.util.Arrays;

/** Reads a live market back as a {@link Market}. Scenarios are left out. */
public final class Snapshot {
  private Snapshot() {}

  public static Market of(LiveQuotes quotes) {
    Market start = quotes.start;
    Correlation model = quotes.correlation.asItStands();
    // A flat correlation is one beta for all names, until one of them is updated.
    boolean byName = Arrays.stream(quotes.betas).anyMatch(beta -> !Double.isNaN(beta));
    double shared =
        model instanceof Correlation.Flat flat ? Math.sqrt(flat.correlation()) : Double.NaN;
    Market.Builder market =
        start.toBuilder(
                credit -> {
                  int name = quotes.position(credit.name());
                  double beta =
                      byName && Double.isNaN(quotes.betas[name]) ? shared : quotes.betas[name];
                  Credit now = quotes.names[name].asItStands(credit);
                  return Double.isNaN(beta) ? now : now.withBeta(beta);
                })
            .discount(DiscountCurve.ofZeroRates(start.discount().times(), quotes.zeroRates()))
            .correlation(byName ? new Correlation.Betas() : model);
    return market.indices(quotes.indices.stream().map(Snapshot::of).toList()).build();
  }

  private static CreditIndex of(LiveIndex index) {
    CreditIndex.Builder now = index.terms.toBuilder().levels(index.levelsAsTheyStand());
    index.terms.correlation().ifPresent(_ -> now.correlation(index.correlation.asItStands()));
    return now.build();
  }
}
