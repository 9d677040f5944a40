package dev.cdo2.engine;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.factor.FactorIntegral;
import dev.cdo2.factor.PanelWalk;
import java.util.List;

/** An analytic engine: conditional losses, integrated over the common factor. */
public final class IntegratedLoss implements LossEngine {
  /**
   * Past this |beta| / residual a default is nearly a step in the factor, and its slope falls
   * between the nodes.
   */
  private static final double STEEPEST = 100;

  private final ConditionalLoss conditional;
  private final PanelWalk walk;
  private final Portfolio portfolio;
  private final FactorIntegral integral;
  private final boolean hasShorts;

  public IntegratedLoss(
      ConditionalLoss conditional, Structure structure, Portfolio portfolio, double tolerance) {
    this.conditional = conditional;
    this.portfolio = portfolio;
    integral = new FactorIntegral(conditional, structure.width, tolerance);
    hasShorts = structure.hasShorts();
    walk = new PanelWalk(integral);
  }

  @Override
  public void compute(Losses out) {

    boolean falling = !hasShorts;
    for (double beta : portfolio.beta) {
      falling &= beta >= 0;
    }
    conditional.refresh();
    out.converged = integral.integrate(portfolio.dates, falling, out.expected);
  }

  /** For each date, the panel edges of the losses last computed. */
  public List<double[]> edges() {
    return integral.edges();
  }

  @Override
  public boolean addGradient(int tranche, double[] byDate, double scale, Gradient out) {
    double steepest = portfolio.steepest();
    if (!(conditional instanceof Differentiable method)
        || !portfolio.copula.gaussian
        || steepest > STEEPEST
        || !method.differentiate(tranche)) {
      return false;
    }
    for (int date = 0; date < portfolio.dates; date++) {
      for (walk.start(date, steepest, scale * byDate[date], false); walk.next(); ) {
        method.addGradient(date, walk.low, walk.high, walk.weights, out);
      }
      method.finishDate(date, out);
    }
    return true;
  }

  @Override
  public boolean addJumps(double scale, Jumps out) {
    double steepest = portfolio.steepest();
    if (!(conditional instanceof Jumping method) || steepest > STEEPEST) {
      return false;
    }
    for (int date = 0; date < portfolio.dates; date++) {
      for (walk.start(date, steepest, scale, true); walk.next(); ) {
        method.addJumps(date, walk.low, walk.high, walk.weights, out);
      }
    }
    return true;
  }

  /** Computes the losses on given panel edges, one array for each date. */
  public void replay(List<double[]> edges, Losses out) {
    conditional.refresh();
    for (int date = 0; date < portfolio.dates; date++) {
      integral.integrateOn(date, edges.get(date), out.expected);
    }
  }

  public ConditionalLoss conditional() {
    return conditional;
  }

  @Override
  public void close() {
    conditional.close();
  }
}
