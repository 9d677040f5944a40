package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Differentiable;
import dev.cdo2.internal.spi.JumpToDefaultSource;
import java.util.List;
import java.util.Optional;

/** An analytic engine: conditional losses, integrated over the common factor. */
public final class IntegratedLoss implements DatedLoss {
  /**
   * Past this |beta| / residual a default is nearly a step in the factor, and its slope falls
   * between the nodes.
   */
  private static final double STEEPEST = 100;

  private final ConditionalLoss conditional;
  private final FactorRule rule;
  private final PanelWalk walk;
  private final FactorModel model;
  private final Problem problem;
  private final int tranches;

  /**
   * Whether a worse factor can lower the loss: through a short, or through what is recovered being
   * marked down.
   */
  private final boolean goesBothWays;

  private List<double[]> pinned = List.of();

  public IntegratedLoss(ConditionalLoss conditional, Problem problem, double tolerance) {
    this.conditional = conditional;
    this.problem = problem;
    model = problem.model();
    ResolvedTrade payoff = problem.payoff();
    tranches = payoff.tranches;
    rule = new FactorRule(conditional, model, payoff.width, tolerance);
    goesBothWays = payoff.hasShorts() || (model.marked != null && model.severityPerLoss < 0);
    walk = new PanelWalk(rule.panels);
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
    if (pinned.isEmpty()) {
      out.converged &= rule.integrate(date, date == model.dates - 1, out.beside);
    } else {
      rule.integrateOn(date, date == model.dates - 1, pinned.get(date));
    }
    for (int t = 0; t < tranches; t++) {
      out.expected[date * tranches + t] = rule.total(t);
      out.error[date * tranches + t] =
          conditional instanceof PoolTranches ? rule.found.error[t] + rule.found.noise[t] : 0;
    }
  }

  /** For each date, the edges of panels that reach the tolerance on the market last started. */
  public List<double[]> edges() {
    for (int date = model.dates - 1; date >= 0; date--) {
      needPanels(date);
    }
    return rule.panels.edges();
  }

  /** One name's slope can be sharp where the price is smooth, so risk is always taken on panels. */
  private void needPanels(int date) {
    if (!rule.panels.isDone(date)) {
      var _ = rule.panels.integrate(date, date == model.dates - 1, rule.found);
    }
  }

  @Override
  public boolean addGradient(int tranche, double[] byDate, double scale, Gradient out) {
    double steepest = model.steepest();
    if (!(conditional instanceof Differentiable method)
        || (problem.transform() != null && out.laws == null)
        || !model.copula.gaussian
        || steepest > STEEPEST
        || !method.differentiate(tranche)) {
      return false;
    }
    for (int date = model.dates - 1; date >= 0; date--) {
      if (byDate[date] != 0 && hasClosedForm()) {
        out.addExpectedLoss(model, date, takesTheMean(tranche) ? scale * byDate[date] : 0);
      } else if (byDate[date] != 0) {
        needPanels(date);
        for (walk.start(date, steepest, scale * byDate[date], false); walk.next(); ) {
          method.addGradient(date, walk.low, walk.high, walk.weights, out);
        }
        method.finishDate(date, out);
      }
    }
    return true;
  }

  /**
   * A strike that the pool is all but sure not to reach may yet be within one rare name's loss;
   * what is recovered has no such names.
   */
  private boolean hasClosedForm() {
    return conditional instanceof PoolTranches pool
        && (pool.isClosed() || (rule.isClosed() && goesBothWays));
  }

  private boolean takesTheMean(int tranche) {
    return conditional instanceof PoolTranches pool && pool.takesTheMean(tranche);
  }

  @Override
  public boolean addJumps(boolean[] dates, Jumps out) {
    double steepest = model.steepest();
    if (!(conditional instanceof JumpToDefaultSource method)
        || problem.transform() != null
        || model.marked != null
        || steepest > STEEPEST
        || !method.startJumps()) {
      return false;
    }
    for (int date = model.dates - 1; date >= 0; date--) {
      if (dates[date] && hasClosedForm()) {
        for (int t = 0; t < tranches; t++) {
          for (int name = 0; name < model.names && takesTheMean(t); name++) {
            out.change[name][date * tranches + t] +=
                model.severity[name] * Math.exp(-model.cumulativeHazard[name * model.dates + date]);
          }
        }
      } else if (dates[date]) {
        needPanels(date);
        for (walk.start(date, steepest, 1, true); walk.next(); ) {
          method.addJumps(date, walk.low, walk.high, walk.weights, out);
        }
      }
    }
    return true;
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
