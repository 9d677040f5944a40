package dev.cdo2.internal.integral;

import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Localised;
import dev.cdo2.internal.spi.Refinable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Integrates a {@link ConditionalLoss} over the factor, one date at a time, by the quickest rule
 * that reaches the tolerance: a closed form where no strike can be met, the {@link EvenRule} where
 * the losses are smooth, and otherwise panels. A {@link Refinable} is refined until its own error
 * is small too.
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

  /** The integrand, if it states errors of its own. */
  final @Nullable Refinable refinable;

  private final ConditionalLoss conditional;
  private final Allowance allowance;
  private final double tolerance;
  private final int dates;

  private final @Nullable Local local;
  private boolean again;
  private boolean smooth;
  private boolean falling;
  private boolean closed;

  /** Whether even nodes go across all of the factor, as no survey shows where the losses turn. */
  private boolean everywhere;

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
    refinable = conditional instanceof Refinable method ? method : null;
    panels =
        new FactorIntegral(
            conditional, allowance, refinable == null ? new double[0] : refinable.errors());
    if (conditional instanceof Localised method
        && (refinable == null || refinable.suitsEvenNodes())) {
      Window window = new Window(model, method.survey(), tolerance);
      local =
          new Local(
              method,
              window,
              new Surveys(method, window, model),
              new EvenRule(method, refinable, window, allowance));
    } else {
      local = null;
    }
  }

  /**
   * Takes in the market as it stands, either afresh or again after a small move.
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
    closed = local != null && refinable != null && refinable.isClosed();
    smooth = !closed && local != null && local.window.refresh() && !(again && falling);
    everywhere = !falling && allowance.small == Allowance.SMALL_LOSS;
    if (everywhere) {
      smooth = !closed && !again && local != null && local.window.spanAll();
    }
    if (refinable != null && !again) {
      refinable.coarsen();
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
    } while (refine(maturity));
    if (maturity) {
      System.arraycopy(found.total, 0, allowance.atMaturity, 0, found.total.length);
    }
    return converged;
  }

  /** The same, given {@link Allowance#beside}. */
  public boolean integrate(int date, boolean maturity, double[] beside) {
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
  public void integrateOn(int date, boolean maturity, double[] edges) {
    do {
      panels.integrateOn(date, edges, found);
    } while (refine(maturity));
    if (maturity) {
      System.arraycopy(found.total, 0, allowance.atMaturity, 0, found.total.length);
    }
  }

  /** An output's integral on the date last integrated. */
  public double total(int o) {
    return Math.clamp(found.total[o], 0, allowance.width[o]);
  }

  /** An estimate of its error, where the integrand states its own; otherwise 0. */
  public double error(int o) {
    return refinable == null ? 0 : found.error[o] + found.noise[o];
  }

  /** For each date, the edges of panels that reach the tolerance on the market last started. */
  public List<double[]> edges() {
    for (int date = dates - 1; date >= 0; date--) {
      needPanels(date);
    }
    return panels.edges();
  }

  void needPanels(int date) {
    if (!panels.isDone(date)) {
      var _ = panels.integrate(date, date == dates - 1, found);
    }
  }

  /** Whether every strike is out of reach on every date. */
  boolean isClosed() {
    return closed;
  }

  /** How many rows of nodes have been worked out, ever. */
  public long rows() {
    return panels.rows + (local == null ? 0 : local.rule.rows);
  }

  private boolean evenly(int date, boolean maturity) {
    if (local == null || !(closed || (smooth && (falling || everywhere || maturity)))) {
      return false;
    }
    local.method.describe(date);
    outOfReach = false;
    if (!closed) {
      if (everywhere || local.surveys.fit(date, maturity)) {
        smooth = (falling || everywhere) && local.rule.integrate(date, maturity, falling, found);
        return smooth;
      }
      // A rare loss is still wanted to a few figures, and a rare write-down is not.
      if (refinable == null && allowance.small == Allowance.SMALL_LOSS) {
        return false;
      }
      // What is out of reach at maturity is so before it.
      closed = maturity;
    }
    outOfReach = true;
    Survey survey = local.method.survey();
    System.arraycopy(
        refinable == null ? survey.atBest : survey.known, 0, found.total, 0, found.total.length);
    Arrays.fill(found.error, 0);
    Arrays.fill(found.noise, 0);
    return true;
  }

  /** Cells converge slowly beside a rule, so their tolerance stops at {@link #FINEST}. */
  private boolean refine(boolean maturity) {
    boolean finer = false;
    double share =
        Math.max(tolerance, FINEST)
            * allowance.tolerance
            / tolerance
            * AT_MATURITY
            * (again ? AGAIN : 1);
    for (int o = 0; refinable != null && o < found.total.length; o++) {
      double allowed =
          share
              * Math.max(
                  allowance.scale(o, found.total[o], maturity, BEFORE_MATURITY),
                  SMALL_LOSS * allowance.width[o]);
      finer |= found.noise[o] > allowed && refinable.refine(o);
    }
    return finer;
  }
}
