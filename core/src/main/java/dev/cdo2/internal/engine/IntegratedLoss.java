package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Differentiable;
import dev.cdo2.internal.spi.Gradient;
import dev.cdo2.internal.spi.JumpToDefaultSource;
import dev.cdo2.internal.spi.Jumps;
import java.util.List;
import java.util.Optional;

/** An analytic engine: conditional losses, integrated over the common factor. */
public final class IntegratedLoss implements LossEngine {
  /**
   * Past this |beta| / residual a default is nearly a step in the factor, and its slope falls
   * between the nodes.
   */
  private static final double STEEPEST = 100;

  private final ConditionalLoss conditional;
  private final PanelWalk walk;
  private final FactorModel model;
  private final FactorIntegral integral;
  private final boolean hasShorts;
  private List<double[]> pinned = List.of();

  public IntegratedLoss(
      ConditionalLoss conditional, ResolvedTrade payoff, FactorModel model, double tolerance) {
    this.conditional = conditional;
    this.model = model;
    integral = new FactorIntegral(conditional, payoff.width, tolerance);
    hasShorts = payoff.hasShorts();
    walk = new PanelWalk(integral);
  }

  @Override
  public void compute(Losses out) {

    boolean falling = !hasShorts;
    for (double beta : model.beta) {
      falling &= beta >= 0;
    }
    conditional.refresh();
    for (int date = 0; date < pinned.size(); date++) {
      integral.integrateOn(date, pinned.get(date), out.expected);
    }
    out.converged = !pinned.isEmpty() || integral.integrate(model.dates, falling, out.expected);
  }

  /** For each date, the panel edges of the losses last computed. */
  public List<double[]> edges() {
    return integral.edges();
  }

  @Override
  public boolean addGradient(int tranche, double[] byDate, double scale, Gradient out) {
    double steepest = model.steepest();
    if (!(conditional instanceof Differentiable method)
        || !model.copula.gaussian
        || steepest > STEEPEST
        || !method.differentiate(tranche)) {
      return false;
    }
    for (int date = 0; date < model.dates; date++) {
      for (walk.start(date, steepest, scale * byDate[date], false); walk.next(); ) {
        method.addGradient(date, walk.low, walk.high, walk.weights, out);
      }
      method.finishDate(date, out);
    }
    return true;
  }

  @Override
  public boolean addJumps(Jumps out) {
    double steepest = model.steepest();
    if (!(conditional instanceof JumpToDefaultSource method) || steepest > STEEPEST) {
      return false;
    }
    for (int date = 0; date < model.dates; date++) {
      for (walk.start(date, steepest, 1, true); walk.next(); ) {
        method.addJumps(date, walk.low, walk.high, walk.weights, out);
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
