package dev.cdo2.engine;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.factor.FactorIntegral;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An analytic engine: conditional losses, integrated over the common factor. */
public final class IntegratedLoss implements LossEngine {
  private final ConditionalLoss conditional;
  private final Portfolio portfolio;
  private final FactorIntegral integral;
  private final boolean hasShorts;

  public IntegratedLoss(
      ConditionalLoss conditional, Structure structure, Portfolio portfolio, double tolerance) {
    this.conditional = conditional;
    this.portfolio = portfolio;
    integral = new FactorIntegral(conditional, structure.width, tolerance);
    hasShorts = structure.hasShorts();
  }

  @Override
  public void compute(Losses out) {
    compute(out, null);
  }

  /** Also reports each date's panel edges, from maturity back. */
  public void compute(Losses out, @Nullable Consumer<double[]> edges) {
    boolean falling = !hasShorts;
    for (double beta : portfolio.beta) {
      falling &= beta >= 0;
    }
    conditional.refresh();
    out.converged = integral.integrate(portfolio.dates, falling, out.expected, edges);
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
