package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How much a deal's price owes to single names, as opposed to the factor: the one number that best
 * predicts an approximation's error. docs/accuracy.md has the measurements.
 *
 * <p>For a tranche of a pool, find the factor x at which the pool's mean loss at maturity reaches
 * the tranche. The pool's deviation there, over the slope of its mean, is how far the names blur
 * that point along the factor. Times max(1, |x|), it is the relative change in probability across
 * the blur. The deal's granularity is the largest over its tranches of pools.
 */
public final class Granularity {
  private static final double FURTHEST = 8;

  /** The granularity of a deal that the factor does not explain at all. */
  static final double UNBOUNDED = 100;

  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final double[] threshold;
  private final double[] probability;

  /** Where the betas of the regime in hand start. */
  private final int first;

  private Granularity(ResolvedTrade payoff, FactorModel model, int regime) {
    first = regime * payoff.names;
    this.payoff = payoff;
    this.model = model;
    threshold =
        IntStream.range(0, payoff.names)
            .mapToDouble(
                name -> model.threshold(name, model.cumulativeHazard[(name + 1) * model.dates - 1]))
            .toArray();
    probability = new double[payoff.names];
  }

  /** Under a mixture by name, that of the worst regime. */
  public static double of(ResolvedTrade payoff, FactorModel model) {
    return IntStream.range(0, model.regimes.length)
        .mapToDouble(regime -> new Granularity(payoff, model, regime).measure())
        .max()
        .orElseThrow();
  }

  private double measure() {
    double spacing = 0.5;
    int points = (int) (2 * FURTHEST / spacing) + 1;
    double[][] mean = new double[points][payoff.pools];
    double[][] variance = new double[points][payoff.pools];
    for (int i = 0; i < points; i++) {
      moments(FURTHEST - i * spacing, mean[i], variance[i]);
    }
    double worst = 0;
    for (Layer slice : payoff.poolSlices()) {
      int pool = slice.source();
      // A wide tranche is decided near its attachment point.
      double reach =
          Math.min(
              slice.attach() + slice.width() / 2, Math.max(slice.attach(), mean[points / 2][pool]));
      int i =
          IntStream.range(1, points)
              .filter(at -> mean[at][pool] >= reach && mean[at - 1][pool] < reach)
              .findFirst()
              .orElse(0);
      if (i == 0) {
        return UNBOUNDED;
      }
      double share = (reach - mean[i - 1][pool]) / (mean[i][pool] - mean[i - 1][pool]);
      double deviation =
          Math.sqrt(variance[i - 1][pool] + share * (variance[i][pool] - variance[i - 1][pool]));
      double blur = deviation * spacing / (mean[i][pool] - mean[i - 1][pool]);
      worst = Math.max(worst, blur * Math.max(1, Math.abs(FURTHEST - (i - 1 + share) * spacing)));
    }
    return Math.min(worst, UNBOUNDED);
  }

  private void moments(double x, double[] mean, double[] variance) {
    double factor = model.copula.factor.fromNormal(x);
    Arrays.setAll(
        probability,
        name ->
            model.copula.own.cdf(
                (threshold[name] - model.beta[first + name] * factor)
                    / model.residual[first + name]));
    for (NameGroup nameGroup : payoff.nameGroups) {
      for (int name = nameGroup.from; name < nameGroup.to; name++) {
        for (int j = 0; j < nameGroup.pools.length; j++) {
          double loss = nameGroup.shares[j] * model.severity[name];
          mean[nameGroup.pools[j]] += loss * probability[name];
          variance[nameGroup.pools[j]] += loss * loss * probability[name] * (1 - probability[name]);
        }
      }
    }
  }
}
