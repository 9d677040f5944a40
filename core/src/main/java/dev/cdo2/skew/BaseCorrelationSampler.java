package dev.cdo2.skew;

import dev.cdo2.engine.Resources;
import dev.cdo2.engine.Sampler;
import java.util.Arrays;
import java.util.function.Function;

/**
 * A plain CDO under base correlation, with a sampler for each of its {@link Calls}. Each runs every
 * path.
 */
public final class BaseCorrelationSampler implements Sampler {
  private final Calls calls;
  private final Sampler[] samplers;
  private final double[] byDate;

  public BaseCorrelationSampler(Calls calls, Function<Calls.Call, Sampler> method) {
    this.calls = calls;
    byDate = new double[calls.dates];
    samplers = Resources.openAll(calls.each, method, Sampler::close).toArray(Sampler[]::new);
  }

  @Override
  public void refresh(long seed, boolean replan) {
    for (Sampler sampler : samplers) {
      sampler.refresh(seed, replan);
    }
  }

  @Override
  public void add(long seed, int size, double[] sum) {
    for (int call = 0; call < samplers.length; call++) {
      Arrays.fill(byDate, 0);
      samplers[call].add(seed, size, byDate);
      calls.add(call, byDate, sum);
    }
  }

  @Override
  public void close() {
    Arrays.stream(samplers).forEach(Sampler::close);
  }
}
