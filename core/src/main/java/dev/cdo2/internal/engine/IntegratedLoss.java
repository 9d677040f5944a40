package dev.cdo2.internal.engine;

import dev.cdo2.internal.integral.FactorRule;
import dev.cdo2.internal.integral.FactorSlopes;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.pool.CumulantTranches;
import dev.cdo2.internal.pool.PoolTranches;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Differentiable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An analytic engine: conditional losses, integrated over the common factor. */
public final class IntegratedLoss implements DatedLoss {

  private final ConditionalLoss conditional;
  private final FactorRule rule;
  private final FactorSlopes slopes;
  private final FactorModel model;
  private final Problem problem;
  private final int tranches;

  /**
   * Whether a worse factor can lower the loss: through a short, or through what is recovered being
   * marked down.
   */
  private final boolean goesBothWays;

  private final @Nullable SureRange sure;

  private List<double[]> pinned = List.of();

  public IntegratedLoss(ConditionalLoss conditional, Problem problem, double tolerance) {
    this.conditional = conditional;
    this.problem = problem;
    model = problem.model();
    ResolvedTrade payoff = problem.payoff();
    tranches = payoff.tranches;
    rule = new FactorRule(conditional, model, payoff.width, tolerance);
    goesBothWays = payoff.hasShorts() || model.loss.canFallInABadMarket();
    sure =
        !payoff.loans.isEmpty() && conditional instanceof PoolTranches
            ? new SureRange(payoff, model)
            : null;
    slopes = new FactorSlopes(conditional, rule, model);
  }

  @Override
  public void start(boolean again, double strictness) {
    boolean falling = !goesBothWays;
    for (double beta : model.beta) {
      falling &= beta >= 0;
    }
    rule.start(falling, again && pinned.isEmpty(), strictness);
  }

  @Override
  public void integrate(int date, Losses out) {
    // The rule judges the other dates' errors by maturity, so it always takes that.
    if (sure != null && date < model.dates - 1 && sure.write(date, out)) {
      return;
    }
    if (pinned.isEmpty()) {
      out.converged &= rule.integrate(date, date == model.dates - 1, out.beside);
    } else {
      rule.integrateOn(date, date == model.dates - 1, pinned.get(date));
    }
    for (int t = 0; t < tranches; t++) {
      out.expected[date * tranches + t] = rule.total(t);
      out.error[date * tranches + t] = rule.error(t);
    }
  }

  /** For each date, the edges of panels that reach the tolerance on the market last started. */
  public List<double[]> edges() {
    return rule.edges();
  }

  @Override
  public boolean addGradient(int tranche, double[] byDate, double scale, Gradient out) {
    if ((problem.transform() != null && out.laws == null) || !slopes.differentiate(tranche)) {
      return false;
    }
    for (int date = model.dates - 1; date >= 0; date--) {
      if (byDate[date] != 0) {
        slopes.addGradient(date, date == model.dates - 1, scale * byDate[date], out);
      }
    }
    return true;
  }

  @Override
  public void finishGradient(Gradient out) {
    if (conditional instanceof Differentiable method) {
      method.finishGradient(out);
    }
  }

  @Override
  public boolean addsJumpsToGradient() {
    return conditional instanceof CumulantTranches;
  }

  @Override
  public boolean addJumps(boolean[] dates, Jumps out) {

    return problem.transform() == null && slopes.addJumps(dates, out);
  }

  /**
   * Has losses computed on given panel edges, an array for each date; with none, they adapt again.
   */
  public void pin(List<double[]> edges) {
    pinned = edges;
  }

  @Override
  public long rows() {
    return rule.rows();
  }

  @Override
  public Optional<IntegratedLoss> integral() {
    return Optional.of(this);
  }

  public ConditionalLoss conditional() {
    return conditional;
  }

  @Override
  public void close() {
    conditional.close();
  }
}
