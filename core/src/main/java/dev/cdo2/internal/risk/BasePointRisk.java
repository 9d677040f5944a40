package dev.cdo2.internal.risk;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.model.LiveCorrelation;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.BaseCorrelation;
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
    int at = point;
    int model = 0;
    List<LiveCorrelation> models = valuation.correlations();
    if (!(models.getFirst().start instanceof BaseCorrelation)) {
      throw new IndexOutOfBoundsException("the market has no base correlations");
    }
    Checks.position("base correlation", point, models.stream().mapToInt(each -> each.points).sum());
    for (; at >= models.get(model).points; model++) {
      at -= models.get(model).points;
    }
    Jackknife samples = new Jackknife(position);
    Settings settings = valuation.settings();
    try (Valuation other =
        valuation.onCopy(
            valuation.trade(),
            settings
                .continuing(valuation.engine(), valuation.correction())
                .withSampling(valuation.losses().paths, settings.seed(), settings.threads()))) {
      LiveCorrelation skew = other.correlations().get(model);
      double[] values = skew.copy(new double[skew.count()]);
      values[at] = Math.min(1, values[at] + 0.01);
      other.quotes().updateCorrelations(skew, values);
      return Jackknife.sum(List.of(samples.values(valuation), samples.values(other)), -1, 1);
    }
  }
}
