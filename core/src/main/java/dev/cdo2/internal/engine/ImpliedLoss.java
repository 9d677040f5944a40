package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.payoff.Layer;
import java.util.List;

/** A plain CDO priced on the law that its pool's loss is transformed to. */
record ImpliedLoss(List<Layer> tranches, PoolTransform law) implements LossEngine {
  @Override
  public void compute(Losses out) {
    for (int i = 0; i < out.expected.length; i++) {
      Layer tranche = tranches.get(i % tranches.size());
      int date = i / tranches.size();
      out.expected[i] = law.call(0, date, tranche.attach()) - law.call(0, date, tranche.detach());
    }
  }
}
