package dev.cdo2.skew;

import dev.cdo2.deal.Layer;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import java.util.Arrays;
import java.util.List;

/**
 * A plain CDO priced on its pool's implied law: what the quantile map gives in place of a curve.
 */
public final class ImpliedLoss implements LossEngine {
  private final Skew skew;

  public ImpliedLoss(Skew skew) {
    this.skew = skew;
  }

  @Override
  public void compute(Losses out) {
    List<Layer> slices = skew.structure.poolSlices();
    List<LossLaw> laws = skew.laws(0).implied();
    Arrays.setAll(
        out.expected,
        i ->
            laws.get(i / slices.size()).call(slices.get(i % slices.size()).attach())
                - laws.get(i / slices.size()).call(slices.get(i % slices.size()).detach()));
  }

  @Override
  public void close() {}
}
