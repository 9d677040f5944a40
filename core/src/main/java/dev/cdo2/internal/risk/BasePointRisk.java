package dev.cdo2.internal.risk;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Market;
import java.util.List;

/**
 * The risk to one point of a skew, by pricing the trade again with that point moved and its pools
 * mapped afresh.
 */
public final class BasePointRisk {
  private BasePointRisk() {}

  /** For a rise of 0.01, up to 1. */
  public static Estimate of(Position position, int point) {
    Valuation valuation = position.valuation;
    Market start = valuation.market().start();
    if (!(start.correlation() instanceof BaseCorrelation skew)) {
      throw new IndexOutOfBoundsException("the market has no base correlations");
    }
    Checks.position("base correlation", point, skew.points().size());
    BaseCorrelation.Builder moved = BaseCorrelation.builder().interpolation(skew.interpolation());
    skew.copula().ifPresent(moved::copula);
    skew.index().ifPresent(index -> moved.index(index.market(), index.mapping()));
    for (int p = 0; p < skew.points().size(); p++) {
      BaseCorrelation.Point each = skew.points().get(p);
      double correlation = Math.min(1, each.correlation() + (p == point ? 0.01 : 0));
      each.years()
          .ifPresentOrElse(
              years -> moved.point(each.detach(), correlation, years),
              () -> moved.point(each.detach(), correlation));
    }
    Jackknife samples = new Jackknife(position);
    Settings settings = valuation.settings();
    try (Valuation other =
        new Valuation(
            valuation.trade(),
            start.toBuilder(credit -> credit).correlation(moved.build()).build(),
            settings
                .continuing(valuation.engine(), valuation.correction())
                .withSampling(valuation.losses().paths, settings.seed(), settings.threads()))) {
      other.market().follow(valuation.market());
      return Jackknife.sum(List.of(samples.values(valuation), samples.values(other)), -1, 1);
    }
  }
}
