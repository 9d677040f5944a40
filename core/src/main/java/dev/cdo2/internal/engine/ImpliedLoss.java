package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.payoff.Layer;
import java.util.List;

/** A plain CDO priced on the law that its pool's loss is transformed to. */
record ImpliedLoss(List<Layer> tranches, PoolTransform law) implements DatedLoss {
  @Override
  public void start(boolean again, double strictness) {}

  @Override
  public void integrate(int date, Losses out) {
    law.prepare(date);
    for (int t = 0; t < tranches.size(); t++) {
      Layer tranche = tranches.get(t);
      out.expected[date * tranches.size() + t] =
          law.call(0, date, tranche.attach()) - law.call(0, date, tranche.detach());
    }
  }
}
