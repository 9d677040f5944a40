package dev.cdo2.internal.engine;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Differentiable;
import dev.cdo2.internal.spi.JumpToDefaultSource;
import org.jspecify.annotations.Nullable;

/**
 * Integrates a {@link ConditionalLoss}'s adjoint over the factor, on the market on which a {@link
 * FactorRule} has integrated its losses. One pool's takes the even nodes of its price. Any other
 * takes panels, for one name's slope can be sharp where the price is smooth.
 */
public final class FactorSlopes {
  /**
   * Past this |beta| / residual a default is nearly a step in the factor, and its slope falls
   * between the nodes.
   */
  private static final double STEEPEST = 100;

  private final ConditionalLoss conditional;
  private final @Nullable PoolTranches pool;
  private final FactorRule rule;
  private final FactorModel model;
  private final PanelWalk walk;
  private final double[] nodes;
  private final double[] weights;
  private final double[] row = new double[Panel.NODES];
  private final double[] rowWeights = new double[Panel.NODES];
  private int tranche;
  private double steepest;

  public FactorSlopes(ConditionalLoss conditional, FactorRule rule, FactorModel model) {
    this.conditional = conditional;
    this.rule = rule;
    this.model = model;
    pool = conditional instanceof PoolTranches tranches ? tranches : null;
    walk = new PanelWalk(rule.panels);
    nodes = rule.newNodes();
    weights = rule.newNodes();
  }

  /** Chooses the tranche of the next gradients; false if it has none. */
  public boolean differentiate(int tranche) {
    this.tranche = tranche;
    steepest = model.steepest();
    return conditional instanceof Differentiable method
        && model.copula.gaussian
        && steepest <= STEEPEST
        && method.differentiate(tranche);
  }

  /**
   * Adds the gradient of the loss at a date, with a weight. Maturity is as for {@link
   * FactorRule#integrate}.
   */
  public void addGradient(int date, boolean maturity, double weight, Gradient out) {
    int count =
        pool == null
            ? -1
            : hasClosedForm(pool)
                ? 0
                : rule.isClosed() ? -1 : rule.layEvenly(date, maturity, false, nodes, weights);
    Differentiable method = (Differentiable) conditional;
    if (pool != null && count >= 0) {
      out.addExpectedLoss(model, date, pool.takesTheMean(tranche) ? weight : 0);
      for (int first = 0; first < count; first += Panel.NODES) {
        takeRow(first, weight);
        pool.addGradient(date, row, rowWeights, true);
      }
    } else {
      needPanels(date, maturity);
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

  void needPanels(int date, boolean maturity) {
    if (!rule.panels.isDone(date)) {
      var _ = rule.panels.integrate(date, maturity, rule.found);
    }
  }

  /**
   * A strike that the pool is all but sure not to reach may yet be within one rare name's loss;
   * what is recovered has no such names.
   */
  private boolean hasClosedForm(PoolTranches tranches) {
    return tranches.isClosed()
        || (rule.isClosed() && model.lossVaries() && model.severityPerLoss < 0);
  }

  /** As {@link DatedLoss#addJumps}. */
  boolean addJumps(boolean[] dates, Jumps out) {
    steepest = model.steepest();
    if (!(conditional instanceof JumpToDefaultSource method)
        || (model.lossVaries() && pool == null)
        || steepest > STEEPEST
        || !method.startJumps()) {
      return false;
    }
    out.hasZero &= pool != null && pool.holdsZeroRecoveries();
    for (int date = model.dates - 1; date >= 0; date--) {
      if (dates[date] && (pool == null || !addJumpsEvenly(pool, date, out))) {
        needPanels(date, date == model.dates - 1);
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
  private boolean addJumpsEvenly(PoolTranches tranches, int date, Jumps out) {
    int count =
        hasClosedForm(tranches)
            ? 0
            : rule.layEvenly(date, date == model.dates - 1, true, nodes, weights);
    if (count <= 0 && !hasClosedForm(tranches)) {
      return false;
    }
    for (int t = 0, each = out.error[0].length; t < each; t++) {
      for (int name = 0; name < model.names && tranches.takesTheMean(t); name++) {
        double expected = model.expectedLoss(name, date);
        out.change[name][date * each + t] += model.severity[name] - expected;
        out.atZero[name][date * each + t] += model.severityAtZero(name) - expected;
      }
    }
    for (int first = 0; first < count; first += Panel.NODES) {
      takeRow(first, 1);
      tranches.addJumps(date, row, rowWeights, true, out);
    }
    return true;
  }
}
