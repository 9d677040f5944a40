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
import dev.cdo2.internal.plan.Term;
import dev.cdo2.internal.skew.LossLaw;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A trade on a live market, with its engine: the inside of a pricer. Update or shock the {@link
 * #market}, then ask for the {@link #losses}, and turn a table of them into {@link #legs}. It is
 * for one thread at a time.
 */
public final class Valuation implements AutoCloseable {
  private final Trade trade;
  private final Settings settings;
  private final Resolved deal;
  private final Legs scratch = new Legs();
  private Run run;
  private String reason;
  private Accuracy accuracy;
  private Warnings warnings;
  private boolean samePaths;
  private boolean pinned;

  public Valuation(Trade trade, Market start, Settings settings) {
    this.trade = trade;
    this.settings = settings;
    deal = new Resolved(trade, start, settings);
    Choice choice = Choice.of(deal, settings);
    run = choice.run();
    reason = choice.reason();
    accuracy = new Accuracy(choice.errorBound(), deal);
    warnings = standingWarnings();
  }

  private Warnings standingWarnings() {
    return new Warnings(
        Stream.concat(accuracy.warnings(run.kind(), settings).stream(), deal.warnings.stream())
            .toList());
  }

  private void setErrorBound(double bound) {
    accuracy = new Accuracy(bound, deal);
    warnings = standingWarnings();
    var _ = isErrorStale();
  }

  /**
   * Measures the engine's error against a simulation, on the market as it stands, and returns the
   * new {@link #errorBound}.
   */
  public double measureError() {
    var _ = losses();
    if (run.kind() != Engine.EXACT && run.kind() != Engine.MC) {
      try (Run simulation = Measurement.simulation(deal, settings)) {
        setErrorBound(Measurement.of(run, simulation, deal, settings).bound());
      }
      reason =
          settings.engine() == Engine.AUTO
              ? "it was chosen on the first market, and the latest simulation showed it within "
                  + Accuracy.percent(accuracy.bound)
              : reason;
    }
    return errorBound();
  }

  /** Whether the market has moved too far from that on which the {@link #errorBound} was found. */
  public boolean isErrorStale() {
    double[] table = losses().expected;
    return accuracy.isStale(table);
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

  /**
   * Has the engine {@linkplain LossEngine#repeat repeat} its last work, for a difference, or plan
   * it afresh.
   */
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
    try {
      return run.losses(samePaths || pinned);
    } catch (InvalidInputException outgrown) {
      if (settings.engine() != Engine.AUTO || run.kind() == Engine.MC) {
        throw outgrown;
      }
      run.close();
      run = new Run(deal, Engine.MC, settings);
      reason = "new recoveries have made the deal too large for exact";
      return run.losses(false);
    }
  }

  /**
   * Values a tranche from any table of losses, given the defaults so far as {@link #losses} last
   * saw them.
   */
  public Legs legs(int tranche, double[] table, Legs out) {
    return deal.valuer.value(tranche, table, out);
  }

  /**
   * Works something out while {@link #legs} counts one more of the payoff's names as defaulted. The
   * market does not move.
   */
  public <T> T ifDefaulted(int name, Supplier<T> work) {
    BitSet defaulted = deal.market.state.defaulted;
    boolean had = defaulted.get(name);
    try {
      defaulted.set(name);
      deal.updateRealisedLoss();
      return work.get();
    } finally {
      defaulted.set(name, had);
      deal.updateRealisedLoss();
    }
  }

  /** What the table of losses is the sum of. */
  public List<Term> terms() {
    return run.plan.terms;
  }

  public EngineBackend engines() {
    return deal.engines;
  }

  /** The sum of the terms, for its gradient and its jumps to default. */
  public LossEngine lossEngine() {
    return run.engine;
  }

  /**
   * For golden files: has the one integral, if there is one, use given panels from now on; with
   * none, its own.
   */
  public void pin(List<double[]> edges) {
    run.engine.integral().ifPresent(integral -> integral.pin(edges));
    pinned = !edges.isEmpty();
    run.forget();
  }

  /** The law that a skew implies for the first pool's loss at maturity; empty without a skew. */
  public Optional<LossLaw> impliedLaw() {
    return Optional.ofNullable(deal.skew)
        .map(skew -> skew.impliedLaw(0, deal.market.state.dates - 1));
  }

  public Engine engine() {
    return run.kind();
  }

  public String reason() {
    return reason;
  }

  public Backend backend() {
    return deal.backend;
  }

  /**
   * An approximation's is on the first market, or that of the last {@link #measureError}. That of a
   * pool's law is on the market last priced.
   */
  public double errorBound() {
    return Math.max(accuracy.bound, run.losses.errorBound);
  }

  /** For the market as it stands. */
  public List<String> warnings() {
    boolean stale = isErrorStale();
    return warnings.given(
        run.losses,
        stale,
        run.losses.errorBound > settings.tolerance(),
        run.kind() == Engine.MC && RareLosses.in(run.losses, deal, scratch),
        run.plan.arbitrage(),
        deal.payoff.width);
  }

  public List<String> warnings(Warning.Kind kind) {
    var _ = warnings();
    return warnings.lasting().filter(warning -> warning.kind() == kind).map(Warning::text).toList();
  }

  @Override
  public void close() {
    run.close();
    deal.close();
  }
}
