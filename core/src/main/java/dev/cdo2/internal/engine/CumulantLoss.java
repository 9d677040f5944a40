package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.pool.CumulantTranches;
import dev.cdo2.internal.pool.PoolTranches;
import dev.cdo2.internal.spi.EngineBackend;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The cumulant engine. Its slopes and jumps are those of the exact engine, which is opened when
 * they are first wanted.
 */
final class CumulantLoss implements DatedLoss {
  private final DatedLoss fitted;
  private final Supplier<DatedLoss> open;
  private final Losses scratch;
  private final int maturity;
  private @Nullable DatedLoss exact;
  private boolean current;

  CumulantLoss(EngineBackend on, Problem problem) {
    fitted =
        problem.integrated(
            new CumulantTranches(
                on, problem.payoff(), problem.model(), CumulantTranches.Order.WHOLE));
    open =
        () ->
            problem.integrated(
                PoolTranches.exact(on, problem.payoff(), problem.model(), problem.tolerance()));
    scratch = problem.newLosses();
    maturity = problem.times().length - 1;
  }

  @Override
  public void start(boolean again, double strictness) {
    fitted.start(again, strictness);
    current = false;
  }

  @Override
  public void integrate(int date, Losses out) {
    fitted.integrate(date, out);
  }

  private DatedLoss exact() {
    if (exact == null) {
      exact = open.get();
    }
    if (!current) {
      exact.start(false, 1);
      exact.integrate(maturity, scratch);
      current = true;
    }
    return exact;
  }

  @Override
  public boolean addGradient(int tranche, double[] byRow, double scale, Gradient out) {
    return exact().addGradient(tranche, byRow, scale, out);
  }

  @Override
  public boolean addJumps(boolean[] dates, Jumps out) {
    return exact().addJumps(dates, out);
  }

  @Override
  public long rows() {
    return fitted.rows();
  }

  @Override
  public Optional<IntegratedLoss> integral() {
    return fitted.integral();
  }

  @Override
  public void close() {
    fitted.close();
    if (exact != null) {
      exact.close();
    }
  }
}
