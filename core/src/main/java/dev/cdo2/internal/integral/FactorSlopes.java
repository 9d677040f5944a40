package dev.cdo2.internal.integral;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Differentiable;
import dev.cdo2.internal.spi.DifferentiableAnywhere;
import dev.cdo2.internal.spi.JumpToDefaultSource;
import dev.cdo2.internal.spi.Refinable;
import org.jspecify.annotations.Nullable;

/**
 * Integrates a {@link ConditionalLoss}'s adjoint over the factor, on the market on which a {@link
 * FactorRule} has integrated its losses. It takes the even nodes of the price where it can, and
 * otherwise panels.
 */
public final class FactorSlopes {
  /**
   * Past this |beta| / residual a default is nearly a step in the factor, and its slope falls
   * between the nodes.
   */
  private static final double STEEPEST = 100;

  private final ConditionalLoss conditional;
  private final @Nullable Refinable refinable;
  private final FactorRule rule;
  private final FactorModel model;
  private final PanelWalk walk;
  private final double[] nodes;
  private final double[] weights;
  private final double[] row = new double[Panel.NODES];
  private final double[] rowWeights = new double[Panel.NODES];

  private double steepest;

  public FactorSlopes(ConditionalLoss conditional, FactorRule rule, FactorModel model) {
    this.conditional = conditional;
    this.rule = rule;
    this.model = model;
    refinable = rule.refinable;
    walk = new PanelWalk(rule.panels);
    nodes = rule.newNodes();
    weights = rule.newNodes();
  }

  /** Chooses the tranche of the next gradients; false if it has none. */
  public boolean differentiate(int tranche) {

    steepest = model.steepest();
    return conditional instanceof Differentiable method
        && steepest <= STEEPEST
        && method.differentiate(tranche);
  }

  /**
   * Adds the gradient of the loss at a date, with a weight. Maturity is as for {@link
   * FactorRule#integrate}.
   */
  public void addGradient(int date, boolean maturity, double weight, Gradient out) {
    int count =
        !(conditional instanceof DifferentiableAnywhere quick && quick.takesTheNodesOfThePrice())
            ? -1
            : refinable != null && hasClosedForm(refinable)
                ? 0
                : refinable != null && rule.isClosed()
                    ? -1
                    : rule.layEvenly(date, maturity, false, nodes, weights);
    Differentiable method = (Differentiable) conditional;
    if (refinable != null && count >= 0) {
      refinable.addKnownGradient(date, weight, out);
    }
    if (conditional instanceof DifferentiableAnywhere anywhere && count >= 0) {
      for (int first = 0; first < count; first += Panel.NODES) {
        takeRow(first, weight);
        anywhere.addGradient(date, row, rowWeights, out);
      }
    } else {
      rule.needPanels(date);
      for (walk.start(date, steepest, weight, false); walk.next(); ) {
        method.addGradient(date, walk.low, walk.high, walk.weights, out);
      }
    }
    if (count != 0) {
      method.finishDate(date, out);
    }
  }

  private void takeRow(int first, double weight) {
    for (int node = 0; node < Panel.NODES; node++) {
      row[node] = nodes[first + node];
      rowWeights[node] = weight * weights[first + node];
    }
  }

  private boolean hasClosedForm(Refinable method) {
    return method.isClosed() || (rule.isClosed() && method.hasClosedSlopesOutOfReach());
  }

  /** Adds the jumps on the dates that are marked; false if the integrand has none. */
  public boolean addJumps(boolean[] dates, Jumps out) {
    steepest = model.steepest();
    if (!(conditional instanceof JumpToDefaultSource method)
        || steepest > STEEPEST
        || !method.startJumps()) {
      return false;
    }
    out.hasZero &= method.holdsZeroRecoveries();
    for (int date = model.dates - 1; date >= 0; date--) {
      if (dates[date] && (refinable == null || !addJumpsEvenly(refinable, date, out))) {
        rule.needPanels(date);
        for (walk.start(date, steepest, 1, true); walk.next(); ) {
          method.addJumps(date, walk.low, walk.high, walk.weights, out);
        }
      }
    }
    return true;
  }

  /**
   * A default brings a strike nearer, so it needs a row more than the price, and panels where the
   * price needs no node.
   */
  private boolean addJumpsEvenly(Refinable method, int date, Jumps out) {
    int count =
        hasClosedForm(method)
            ? 0
            : rule.layEvenly(date, date == model.dates - 1, true, nodes, weights);
    if (count <= 0 && !hasClosedForm(method)) {
      return false;
    }
    method.addKnownJumps(date, out);
    for (int first = 0; first < count; first += Panel.NODES) {
      takeRow(first, 1);
      method.addJumps(date, row, rowWeights, out);
    }
    return true;
  }
}
