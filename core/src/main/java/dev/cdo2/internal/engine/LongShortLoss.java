package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.MirroredShorts;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.pool.PoolTranches;
import dev.cdo2.internal.spi.EngineBackend;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Tranches of one pool that has short names, as those of a plain CDO on its {@link MirroredShorts}.
 */
final class LongShortLoss implements DatedLoss {
  private final MirroredShorts names;
  private final DatedLoss plain;
  private @Nullable Gradient gradient;

  LongShortLoss(EngineBackend on, Problem problem) {
    ResolvedTrade payoff = problem.payoff();
    names = new MirroredShorts(problem.model(), payoff.size, payoff.shares(0));
    ResolvedTrade onPool = payoff.onOnePool(names.size);
    plain =
        new Problem(onPool, names.model, null, problem.times(), problem.tolerance())
            .integrated(PoolTranches.exact(on, onPool, names.model, problem.tolerance()));
  }

  @Override
  public void start(boolean again, double strictness) {
    names.follow();
    plain.start(again, strictness);
  }

  @Override
  public void integrate(int date, Losses out) {
    plain.integrate(date, out);
  }

  @Override
  public boolean addGradient(int tranche, double[] byRow, double scale, Gradient out) {
    if (gradient == null) {
      gradient = new Gradient(names.model);
    }
    boolean found = plain.addGradient(tranche, byRow, scale, gradient);
    names.moveTo(gradient, out);
    return found;
  }

  @Override
  public long rows() {
    return plain.rows();
  }

  @Override
  public Optional<IntegratedLoss> integral() {
    return plain.integral();
  }

  @Override
  public void close() {
    plain.close();
  }
}
