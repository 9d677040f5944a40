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

  private BaseTranches() {}

  /**
   * A term for each strike below the top of the pool.
   *
   * @param whole the plain CDO, with the tolerance for its tranches
   * @param correlation by strike, as a share of the pool
   */
  public static List<Term> terms(int side, Problem whole, DoubleUnaryOperator correlation) {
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
    List<Term> terms = new ArrayList<>();
    links.forEach(
        (strike, into) -> {
          ResolvedTrade call =
              new ResolvedTrade(
                  whole.payoff().size, new double[] {strike}, new double[] {gross - strike});
          FactorModel model =
              whole
                  .model()
                  .flat(
                      whole.model().state,
                      strike == 0 ? 0 : correlation.applyAsDouble(strike / gross));
          double thinnest =
              into.stream().mapToDouble(link -> slices.get(link.to()).width()).min().orElse(gross);
          double finer = Math.clamp(thinnest / (strike + TAIL * gross), 0.01, 1);
          terms.add(
              new Term(
                  new Problem(call, model, null, whole.times(), finer * whole.tolerance()),
                  side,
                  into,
                  Term.COMMON_NUMBERS));
        });
    return terms;
  }
}
