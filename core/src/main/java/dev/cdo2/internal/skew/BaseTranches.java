package dev.cdo2.internal.skew;

import dev.cdo2.internal.engine.Problem;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.plan.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * A plain CDO's tranches as differences of calls on the pool's loss, each at its strike's
 * correlation. That equals the difference of two equity tranches, and keeps a senior tranche's
 * figures.
 */
public final class BaseTranches {
  /**
   * A call is about as large as a tranche at its strike that is as wide as that strike plus this
   * share of the pool. A thinner tranche needs more figures in its calls, in proportion.
   */
  private static final double TAIL = 0.1;

  /** A term for each strike below the top of the pool. */
  public final List<Term> terms = new ArrayList<>();

  private final DoubleUnaryOperator curve;

  /** By term: its strike as a share of the pool, and its model's correlation. */
  private final double[] strikes;

  private final double[] correlations;

  /**
   * Takes the plain CDO, with the tolerance for its tranches, and the correlation by strike as a
   * share of the pool.
   */
  public BaseTranches(int side, Problem whole, DoubleUnaryOperator curve) {
    this.curve = curve;
    List<Layer> slices = whole.payoff().poolSlices();
    double gross = whole.payoff().gross[0];
    Map<Double, List<Term.Link>> links = new LinkedHashMap<>();
    for (int t = 0; t < slices.size(); t++) {
      links
          .computeIfAbsent(slices.get(t).attach(), _ -> new ArrayList<>())
          .add(new Term.Link(0, t, 1));
      links
          .computeIfAbsent(slices.get(t).detach(), _ -> new ArrayList<>())
          .add(new Term.Link(0, t, -1));
    }
    // A plan has at least one term, even if every tranche lies beyond the pool.
    links.keySet().removeIf(strike -> strike >= gross * (1 - 1e-9));
    links.putAll(links.isEmpty() ? Map.of(0.0, List.of()) : Map.of());
    Limits.memory("an engine for each strike", 2e6 * links.size(), "price fewer tranches at once");
    strikes = links.keySet().stream().mapToDouble(strike -> strike / gross).toArray();
    correlations = new double[strikes.length];
    links.forEach(
        (strike, into) -> {
          ResolvedTrade call =
              new ResolvedTrade(
                  whole.payoff().size, new double[] {strike}, new double[] {gross - strike});
          FactorModel model = whole.model().flat(whole.model().state, 0);
          double thinnest =
              into.stream().mapToDouble(link -> slices.get(link.to()).width()).min().orElse(gross);
          double finer = Math.clamp(thinnest / (strike + TAIL * gross), 0.01, 1);
          terms.add(
              new Term(
                  new Problem(call, model, null, whole.times(), finer * whole.tolerance()),
                  side,
                  into,
                  Term.COMMON_NUMBERS,
                  () -> 1));
        });
    follow();
  }

  /** The strike of one of its terms, as a share of the pool. */
  public double strike(int term) {
    return strikes[term];
  }

  /** Takes the curve as it stands, without allocating. */
  public void follow() {
    for (int i = 0; i < strikes.length; i++) {
      double wanted = strikes[i] == 0 ? 0 : curve.applyAsDouble(strikes[i]);
      if (wanted != correlations[i]) {
        correlations[i] = wanted;
        terms.get(i).problem().model().setFlat(wanted);
      }
    }
  }
}
