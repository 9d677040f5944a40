package dev.cdo2.simulation;

import dev.cdo2.engine.Sampler;
import java.util.Arrays;
import java.util.List;

/**
 * A weighted sum of samplers' estimates: a mixture by portfolio, stratified by component. Each runs
 * every path.
 */
public final class MixedSampler implements Sampler {
  private final Sampler[] parts;
  private final double[] weights;
  private final double[] part;

  public MixedSampler(List<Sampler> parts, double[] weights, int values) {
    this.parts = parts.toArray(Sampler[]::new);
    this.weights = weights;
    part = new double[values];
  }

  @Override
  public void refresh(long seed, boolean replan) {
    for (Sampler sampler : parts) {
      sampler.refresh(seed, replan);
    }
  }

  @Override
  public void add(long seed, int size, double[] sum) {
    for (int p = 0; p < parts.length; p++) {
      Arrays.fill(part, 0);
      parts[p].add(Seeds.at(seed, Long.MIN_VALUE + p), size, part);
      for (int i = 0; i < sum.length; i++) {
        sum[i] += weights[p] * part[i];
      }
    }
  }

  @Override
  public void close() {
    Arrays.stream(parts).forEach(Sampler::close);
  }
}
