package dev.cdo2.deal;

import dev.cdo2.market.Correlation;
import java.util.Arrays;
import java.util.List;

/**
 * The portfolios whose expected losses a model averages: one, unless it is a mixture by portfolio.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Components(List<Portfolio> portfolios, double[] weights) {
  public static Components only(Portfolio portfolio) {
    return new Components(List.of(portfolio), new double[] {1});
  }

  public static Components of(Portfolio portfolio, Correlation.Mixture mixture) {
    boolean byName = mixture.mixing() == Correlation.Mixture.Mixing.NAME;
    List<Correlation.Mixture.Component> drawn =
        mixture.components().stream().filter(component -> component.weight() > 0).toList();
    double sum = drawn.stream().mapToDouble(Correlation.Mixture.Component::weight).sum();
    double[] weights = drawn.stream().mapToDouble(component -> component.weight() / sum).toArray();
    double[] correlations =
        drawn.stream().mapToDouble(Correlation.Mixture.Component::correlation).toArray();
    return byName
        ? only(portfolio.under(correlations, weights))
        : new Components(Arrays.stream(correlations).mapToObj(portfolio::under).toList(), weights);
  }
}
