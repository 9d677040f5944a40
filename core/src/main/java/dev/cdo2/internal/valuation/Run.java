package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.internal.engine.EngineSpec;
import dev.cdo2.internal.engine.Engines;
import dev.cdo2.internal.engine.LossEngine;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.engine.Replications;
import dev.cdo2.internal.input.Cancellation;
import dev.cdo2.internal.payoff.Legs;
import org.jspecify.annotations.Nullable;

/** An open engine on a plan, with its losses on the market as it last saw it. */
final class Run implements AutoCloseable {

  final Plan plan;

  final Losses losses;
  private final Resolved deal;
  private final LossEngine own;
  final Bounds bounds;
  private LossEngine engine;
  private @Nullable Correction correction;
  private long version;

  /** Throws an {@link InvalidInputException} if the engine cannot price the deal. */
  Run(Resolved deal, Engine kind, Settings settings) {
    this(deal, Engines.of(kind), settings);
  }

  Run(Resolved deal, EngineSpec kind, Settings settings) {

    this.deal = deal;
    plan = new Plan(deal, kind, settings.integrationTolerance());
    losses = new Losses(deal.tableLength(), deal.payoff.tranches);
    own = plan.open(settings);
    engine = own;
    bounds = new Bounds(deal, plan);
  }

  /** The plan's engine, with any correction. */
  LossEngine engine() {
    return engine;
  }

  @Nullable Correction correction() {
    return correction;
  }

  /** Replaces the correction, or drops it. */
  void correct(@Nullable Correction by) {
    correction = by;
    engine = by == null ? own : new CorrectedLosses(own, by, deal);
    forget();
  }

  Engine kind() {
    return plan.spec.engine();
  }

  /** The losses on the market as it stands; by {@link LossEngine#repeat} if so asked. */
  Losses losses(boolean repeat) {
    if (version != deal.market.state.version()) {
      Cancellation.check();
      forget();
      plan.compute(engine, repeat, losses);
      bounds.hold(losses);
      version = deal.market.state.version();
    }
    return losses;
  }

  /** Has a simulation that ran to its tolerance halve its error. */
  void refine() {
    if (own instanceof Replications simulation) {
      simulation.refine(losses);
      bounds.hold(losses);
    }
  }

  void forget() {
    version = 0;
  }

  double spreadBp(int tranche) {
    return deal.valuer.value(tranche, losses(false).expected, new Legs()).parSpreadBp();
  }

  @Override
  public void close() {
    own.close();
  }
}
