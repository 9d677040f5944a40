package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.payoff.Legs;
import java.util.List;
import java.util.stream.Stream;

/** Finds which warnings hold of a trade's price. It allocates only for a text that is new. */
final class Doubts {
  private final Resolved deal;
  private final Settings settings;
  private final Legs scratch = new Legs();

  /** On the correlations that the deal started with, and on any others. */
  private final Warnings atStart;

  private final Warnings later;

  Doubts(Resolved deal, Settings settings, List<String> ofEngine) {
    this.deal = deal;
    this.settings = settings;
    List<String> always = Stream.concat(ofEngine.stream(), deal.warnings.stream()).toList();
    later = new Warnings(always);
    atStart =
        deal.inCurves.isEmpty()
            ? later
            : new Warnings(Stream.concat(always.stream(), deal.inCurves.stream()).toList());
  }

  /** The run's losses must be current. */
  List<String> about(Run run, boolean stale) {
    Correction correction = run.correction();
    Losses losses = run.losses;
    boolean gone = false;
    for (int t = 0; t < deal.payoff.tranches; t++) {
      gone |=
          losses.expected[t] > (1 - 1e-4) * deal.payoff.width[t]
              && deal.valuer.past(0, t) < (1 - 1e-9) * deal.payoff.width[t];
    }
    return (deal.hasFirstCorrelations() ? atStart : later)
        .given(
            run.plan.arbitrage(),
            Warnings.Passing.UNCONVERGED.bit(!losses.converged)
                | Warnings.Passing.OFF_TARGET.bit(
                    correction == null ? !losses.onTarget : !correction.onTarget)
                | Warnings.Passing.FALLS.bit(run.bounds.falls)
                | Warnings.Passing.HAZARDS.bit(deal.scalesHazards())
                | Warnings.Passing.GONE.bit(gone)
                | Warnings.Passing.STALE.bit(stale)
                | Warnings.Passing.ROUGH.bit(losses.errorBound > settings.tolerance())
                | Warnings.Passing.RARE.bit(
                    correction == null
                        ? run.kind() == Engine.MC && RareLosses.in(losses, deal, scratch)
                        : correction.rare));
  }
}
