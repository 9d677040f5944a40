package dev.cdo2.simulation;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import dev.cdo2.engine.SampledLoss;
import dev.cdo2.engine.Sampler;
import org.jspecify.annotations.Nullable;

/**
 * Samples what an integrating engine leaves over: the outer factors of a model with several, and
 * the normal points of approximate Monte Carlo. A path is a scenario of the first if there are any,
 * and otherwise one of the second.
 */
public final class ScenarioSampler implements Sampler {
  private static final int POINTS_IN_A_SCENARIO = 2 * SampledLoss.GRANULE;

  private final LossEngine inner;
  private final @Nullable SampledLoss sampled;
  private final Portfolio portfolio;
  private final NormalPoints scenarios;
  private final NormalPoints poolPoints;
  private final Losses losses;

  /** The inner engine integrates {@code sampled}, if that is given. */
  public ScenarioSampler(
      LossEngine inner, @Nullable SampledLoss sampled, Structure structure, Portfolio portfolio) {
    this.inner = inner;
    this.sampled = sampled;
    this.portfolio = portfolio;
    scenarios = new NormalPoints(portfolio.outerFactors);
    poolPoints = new NormalPoints(structure.pools);
    losses = new Losses(structure, portfolio.dates);
  }

  @Override
  public void refresh(long seed, boolean replan) {}

  @Override
  public void add(long seed, int size, double[] sum) {
    if (portfolio.outerFactors == 0) {
      integrate(seed, size / 2, size, sum);
      return;
    }
    double[] factors = scenarios.draw(seed, size / 2);
    for (int scenario = 0; scenario < size; scenario++) {
      portfolio.setScenario(
          factors, scenario / 2 * portfolio.outerFactors, scenario % 2 == 0 ? 1 : -1);
      integrate(Seeds.at(seed, -1L - scenario), POINTS_IN_A_SCENARIO, 1, sum);
    }
    portfolio.setScenario(factors, 0, 0);
  }

  private void integrate(long seed, int points, double weight, double[] sum) {
    if (sampled != null) {
      sampled.setPoints(poolPoints.draw(seed, points), points);
    }
    inner.compute(losses);
    for (int i = 0; i < sum.length; i++) {
      sum[i] += weight * losses.expected[i];
    }
  }

  @Override
  public void close() {
    inner.close();
  }
}
