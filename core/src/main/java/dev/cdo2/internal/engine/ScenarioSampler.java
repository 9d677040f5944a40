package dev.cdo2.internal.engine;

import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.spi.AmcConditionalLoss;
import dev.cdo2.internal.spi.Sampler;
import org.jspecify.annotations.Nullable;

/**
 * Samples what an integrating engine leaves over: the outer factors of a model with several, and
 * the normal points of approximate Monte Carlo. A path is a scenario of the first if there are any,
 * and otherwise one of the second.
 */
public final class ScenarioSampler implements Sampler {
  private static final int POINTS_IN_A_SCENARIO = 2 * AmcConditionalLoss.GRANULE;

  private final LossEngine inner;
  private final @Nullable AmcConditionalLoss sampled;
  private final FactorModel model;
  private final NormalPoints scenarios;
  private final NormalPoints poolPoints;
  private final Losses losses;

  /** The inner engine integrates {@code sampled}, if that is given. */
  public ScenarioSampler(LossEngine inner, @Nullable AmcConditionalLoss sampled, Problem problem) {
    this.inner = inner;
    this.sampled = sampled;
    model = problem.model();
    scenarios = new NormalPoints(model.outerFactors);
    poolPoints = new NormalPoints(problem.payoff().pools);
    losses = problem.newLosses();
  }

  @Override
  public void refresh(long seed, boolean replan) {}

  @Override
  public void add(long seed, int size, double[] sum) {
    if (model.outerFactors == 0) {
      integrate(seed, size / 2, size, sum);
      return;
    }
    double[] factors = scenarios.draw(seed, size / 2);
    for (int scenario = 0; scenario < size; scenario++) {
      model.setScenario(factors, scenario / 2 * model.outerFactors, scenario % 2 == 0 ? 1 : -1);
      integrate(Seeds.at(seed, -1L - scenario), POINTS_IN_A_SCENARIO, 1, sum);
    }
    model.setScenario(factors, 0, 0);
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
