package dev.cdo2.internal.engine;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Localised;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Integrates a {@link ConditionalLoss} over the factor, one date at a time, by the quickest rule
 * that reaches the tolerance: a closed form where no strike can be met, the {@link EvenRule} where
 * the losses are smooth, and otherwise panels. Where a pool's law is on cells, these are halved
 * until its own error is small too.
 *
 * <p>A small move for a difference is always taken on panels, whose nodes stay where they are.
 */
public final class FactorRule {
  /**
   * The error that cells may have, in tolerances. A date before maturity moves a spread only
   * through discounting and premium.
   */
  private static final double AT_MATURITY = 1.2;

  private static final double BEFORE_MATURITY = 5;

  /** No cells are halved for an error below the tolerance of a loss of this share of the width. */
  private static final double SMALL_LOSS = 1e-4;

  private static final double FINEST = 1e-6;

  /** For a difference, cells stay as they were unless they are this much further off. */
  private static final double AGAIN = 4;

  final FactorIntegral panels;
  final Integrals found;
  private final ConditionalLoss conditional;
  private final Allowance allowance;
  private final double tolerance;
  private final int dates;
  private final @Nullable PoolTranches pool;
  private final @Nullable Local local;
  private boolean again;
  private boolean smooth;
  private boolean falling;
  private boolean closed;

  /** By date, since the start: whether it has been integrated on panels. */
  private final boolean[] onPanels;

  /** Whether the date last integrated had every strike out of reach. */
  private boolean outOfReach;

  private record Local(Localised method, Window window, Surveys surveys, EvenRule rule) {}

  /** It integrates one output for each width; an output lies between 0 and its width. */
  public FactorRule(
      ConditionalLoss conditional, FactorModel model, double[] width, double tolerance) {
    this.conditional = conditional;
    this.tolerance = tolerance;
    dates = model.dates;
    onPanels = new boolean[dates];
    allowance = new Allowance(width, tolerance, Allowance.small(model));
    found = new Integrals(width.length);
    pool = conditional instanceof PoolTranches tranches ? tranches : null;
    panels = new FactorIntegral(conditional, allowance, pool == null ? new double[0] : pool.errors);
    if (conditional instanceof Localised method && (pool == null || !pool.pool.lattice.poisson)) {
      Window window = new Window(model, method.survey(), tolerance);
      local =
          new Local(
              method,
              window,
              new Surveys(method, window, model),
              new EvenRule(method, window, allowance, pool != null && model.marked != null));
    } else {
      local = null;
    }
  }

  /**
   * Takes in the market as it stands, as {@link DatedLoss#start} does.
   *
   * @param falling whether losses are known to fall as the factor rises
   */
  public void start(boolean falling, boolean again, double strictness) {
    this.falling = falling;
    this.again = again;
    allowance.tolerance = strictness * tolerance;
    conditional.refresh();
    for (int o = 0; local != null && o < allowance.width.length; o++) {
      allowance.usedUp[o] = falling && local.method.survey().atBest[o] >= allowance.width[o];
    }
    panels.start(dates, falling);
    Arrays.fill(onPanels, false);
    closed = local != null && pool != null && pool.isClosed();
    smooth = !closed && local != null && local.window.refresh() && !(again && falling);
    if (pool != null && !again) {
      pool.pool.coarsen();
    }
  }

  /**
   * Integrates one date; returns whether it reached the tolerance.
   *
   * @param maturity whether this is the first since the start, by whose losses the others' errors
   *     are judged
   */
  public boolean integrate(int date, boolean maturity) {
    boolean converged;
    do {
      onPanels[date] = !evenly(date, maturity);
      converged = !onPanels[date] || panels.integrate(date, maturity, found);
    } while (refineCells(maturity));
    if (maturity) {
      System.arraycopy(found.total, 0, allowance.atMaturity, 0, found.total.length);
    }
    return converged;
  }

  /** The same, given {@link Losses#beside}. */
  boolean integrate(int date, boolean maturity, double[] beside) {
    System.arraycopy(beside, 0, allowance.beside, 0, again ? 0 : beside.length);
    boolean converged = integrate(date, maturity);
    Arrays.fill(allowance.beside, 0);
    return converged;
  }

  /** Room for what {@link #layEvenly} writes. */
  double[] newNodes() {
    return new double[local == null ? 0 : local.rule.capacity() + Panel.NODES];
  }

  /**
   * Writes even nodes on which a date reaches the tolerance, and their weights. Returns their
   * count, which is 0 if every strike is out of reach, and -1 if it takes panels.
   */
  int layEvenly(int date, boolean maturity, boolean oneMoreRow, double[] nodes, double[] weights) {
    if (!onPanels[date]) {
      var _ = integrate(date, maturity);
    }
    return local == null || onPanels[date]
        ? -1
        : outOfReach ? 0 : local.rule.layAgain(oneMoreRow ? Panel.NODES : 0, nodes, weights);
  }

  /** Integrates one date on the panels between given edges. */
  void integrateOn(int date, boolean maturity, double[] edges) {
    do {
      panels.integrateOn(date, edges, found);
    } while (refineCells(maturity));
    if (maturity) {
      System.arraycopy(found.total, 0, allowance.atMaturity, 0, found.total.length);
    }
  }

  /** An output's integral on the date last integrated. */
  public double total(int o) {
    return Math.clamp(found.total[o], 0, allowance.width[o]);
  }

  /** Whether a plain CDO's strikes are out of reach on every date. */
  boolean isClosed() {
    return closed;
  }

  /** How many rows of nodes have been worked out, ever. */
  long rows() {
    return panels.rows + (local == null ? 0 : local.rule.rows);
  }

  private boolean evenly(int date, boolean maturity) {
    if (local == null || !(closed || (smooth && (falling || maturity)))) {
      return false;
    }
    local.method.describe(date);
    outOfReach = false;
    if (!closed) {
      if (local.surveys.fit(date, maturity)) {
        smooth = falling && local.rule.integrate(date, maturity, found);
        return smooth;
      }
      if (pool == null) {
        return false;
      }
      // What is out of reach at maturity is so before it.
      closed = maturity;
    }
    outOfReach = true;
    System.arraycopy(local.method.survey().known, 0, found.total, 0, found.total.length);
    Arrays.fill(found.error, 0);
    Arrays.fill(found.noise, 0);
    return true;
  }

  /** Cells converge slowly beside a rule, so their tolerance stops at {@link #FINEST}. */
  private boolean refineCells(boolean maturity) {
    boolean finer = false;
    double share =
        Math.max(tolerance, FINEST)
            * allowance.tolerance
            / tolerance
            * AT_MATURITY
            * (again ? AGAIN : 1);
    for (int o = 0; pool != null && o < found.total.length; o++) {
      double allowed =
          share
              * Math.max(
                  allowance.scale(o, found.total[o], maturity, BEFORE_MATURITY),
                  SMALL_LOSS * allowance.width[o]);
      finer |= found.noise[o] > allowed && pool.refine(o);
    }
    return finer;
  }
}
