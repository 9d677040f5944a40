package dev.cdo2.internal.valuation;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.engine.LossEngine;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.model.LiveMarket;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.skew.ImpliedLaws;
import dev.cdo2.internal.skew.LossLaw;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.List;
import java.util.Optional;

/**
 * A trade on a live market, with its engine: the inside of a pricer. Update or shock the {@link
 * #market}, then ask for the {@link #losses}, and turn a table of them into {@link #legs}. It
 * belongs to one thread, which closes it.
 */
public final class Valuation implements AutoCloseable {
  private final Trade trade;
  private final Settings settings;
  private final Resolved deal;
  private final Losses losses;
  private final Warnings warnings;
  private final double errorBound;
  private Choice choice;
  private Plan plan;
  private LossEngine engine;
  private boolean samePaths;
  private long computedVersion;

  public Valuation(Trade trade, Market start, Settings settings) {
    this.trade = trade;
    this.settings = settings;
    deal = new Resolved(trade, start, settings.backend());
    losses = new Losses(deal.tableLength(), deal.payoff.tranches);
    choice = Choice.of(deal, settings);
    plan = new Plan(deal, choice.engine(), settings.integrationTolerance());
    engine = plan.open(settings);
    errorBound = plan.errorBound();
    Choice.accuracyWarning(choice.engine(), errorBound, settings.tolerance())
        .ifPresent(text -> deal.warnings.addFirst(new Warning(Warning.Kind.ACCURACY, text)));
    warnings = new Warnings(deal.warnings);
  }

  public Trade trade() {
    return trade;
  }

  public Settings settings() {
    return settings;
  }

  public ResolvedTrade payoff() {
    return deal.payoff;
  }

  public LiveMarket market() {
    return deal.market;
  }

  /** Has a simulation run its last paths again, or plan new ones. */
  public void repeatPaths(boolean repeat) {
    samePaths = repeat;
  }

  /** Replaces the correlations and weights of a mixture by name. */
  public void setRegimes(double[] correlations, double[] weights) {
    deal.components.models().getFirst().setRegimes(correlations, weights);
  }

  /**
   * The losses on the market as it stands, in an object that is reused. A move of rates alone costs
   * nothing here.
   */
  public Losses losses() {
    if (computedVersion != deal.market.state.version()) {
      try {
        plan.compute(engine, samePaths, losses);
      } catch (InvalidInputException outgrown) {
        if (settings.engine() != Engine.AUTO) {
          throw outgrown;
        }
        engine.close();
        choice = new Choice(Engine.MC, "new recoveries have made the deal too large for exact");
        plan = new Plan(deal, Engine.MC, settings.integrationTolerance());
        engine = plan.open(settings);
        plan.compute(engine, false, losses);
      }
      computedVersion = deal.market.state.version();
    }
    return losses;
  }

  /**
   * Values a tranche from any table of losses, given the defaults so far as {@link #losses} last
   * saw them.
   */
  public Legs legs(int tranche, double[] table, Legs out) {
    return deal.valuer.value(tranche, table, out);
  }

  /** Takes in the defaults on the market as it stands, for a table that comes from elsewhere. */
  public void updateRealisedLoss() {
    deal.updateRealisedLoss();
  }

  /** The sum of the terms, for its gradient and its jumps to default. */
  public LossEngine lossEngine() {
    return engine;
  }

  /**
   * For golden files: has the one integral, if there is one, use given panels from now on; with
   * none, its own.
   */
  public void pin(List<double[]> edges) {
    engine.integral().ifPresent(integral -> integral.pin(edges));
    computedVersion = 0;
  }

  /** The law that a skew implies for the first pool's loss at maturity; empty without a skew. */
  public Optional<LossLaw> impliedLaw() {
    return Optional.ofNullable(deal.skew).map(skew -> ImpliedLaws.of(skew, 0).implied().getLast());
  }

  public Engine engine() {
    return choice.engine();
  }

  public String reason() {
    return choice.reason();
  }

  public Backend backend() {
    return deal.backend;
  }

  /** For the first engine, on the first market. */
  public double errorBound() {
    return errorBound;
  }

  /** For the losses last computed. */
  public List<String> warnings() {
    return warnings.given(losses, plan.arbitrage(), deal.payoff.width);
  }

  public List<String> warnings(Warning.Kind kind) {
    var _ = warnings();
    return warnings.lasting().filter(warning -> warning.kind() == kind).map(Warning::text).toList();
  }

  @Override
  public void close() {
    engine.close();
  }
}
