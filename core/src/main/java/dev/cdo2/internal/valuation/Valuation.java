package dev.cdo2.internal.valuation;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.engine.LossEngine;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.plan.Term;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.skew.LossLaw;
import dev.cdo2.internal.skew.MappingSlopes;
import dev.cdo2.internal.skew.Skew;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trade on a live market, with its engine: the inside of a pricer. Update the {@link #quotes} or
 * shock the {@link #market}, then ask for the {@link #losses}, and turn a table of them into {@link
 * #legs}. It is for one thread at a time.
 */
public final class Valuation implements AutoCloseable {

  public final Links links;

  private final Settings settings;
  private final Resolved deal;

  private Run run;
  private String reason;
  private Accuracy accuracy;
  private final boolean ownsQuotes;

  private Doubts doubts;
  private boolean samePaths;
  private boolean pinned;
  private long revision;

  /** On a market of its own. */
  public Valuation(Trade trade, Market start, Settings settings) {
    this(Marks.of(trade, start), start, settings);
  }

  /** The same under marks that were found in that market. */
  public Valuation(Marks marks, Market start, Settings settings) {
    this(marks, new LiveQuotes(start), settings, true);
  }

  /** On a market that others may share, and that the caller closes. */
  public Valuation(Trade trade, LiveQuotes quotes, Settings settings) {
    this(Marks.of(trade, quotes.start), quotes, settings, false);
  }

  private Valuation(Marks marks, LiveQuotes quotes, Settings settings, boolean ownsQuotes) {
    this.settings = settings;
    this.ownsQuotes = ownsQuotes;
    deal = new Resolved(marks, quotes, settings);
    links = new Links(deal);
    Choice choice = Choice.of(deal, settings);
    run = choice.run();
    reason = choice.reason();
    accuracy = choice.accuracy();
    doubts = new Doubts(deal, settings, accuracy.warnings(run.kind(), settings));
  }

  /** Another trade, or this one, on a copy of this market as it stands. */
  public Valuation onCopy(Marks marks, Settings other) {
    return new Valuation(marks, quotes().copy(), other, true);
  }

  /** Takes in the quotes as they stand. The result rises whenever the price may have moved. */
  public long revision() {
    revision += deal.follow() ? 1 : 0;
    return revision;
  }

  /**
   * Takes the reason, the error and the correction of a choice of this engine, on a copy of this
   * deal.
   */
  void adopt(Choice choice) {
    run.correct(choice.run().correction());
    reason = choice.reason();
    accuracy = choice.accuracy();
    doubts = new Doubts(deal, settings, accuracy.warnings(run.kind(), settings));
    revision++;
  }

  /** Whether the engine has an error that a {@link Remeasurement} can find. */
  public boolean isApproximate() {
    var _ = losses();
    return run.kind() != Engine.EXACT && run.kind() != Engine.MC;
  }

  private Accuracy accuracy() {
    double[] table = losses().expected;
    accuracy.follow(deal, table);
    return accuracy;
  }

  /** Whether the market has moved too far from that on which the {@link #errorBound} was found. */
  public boolean isErrorStale() {
    return accuracy().isStale();
  }

  public @Nullable Correction correction() {
    return run.correction();
  }

  /** The paths of the simulation that gives the losses, or that corrects them. */
  public long paths() {
    Losses losses = losses();
    Correction correction = run.correction();
    return correction == null ? losses.paths : correction.paths;
  }

  /** By tranche, likewise. The array is reused. */
  public double[] standardErrorBp() {
    Losses losses = losses();
    Correction correction = run.correction();
    return correction == null ? losses.standardErrorBp : correction.standardErrorBp;
  }

  /** With its pool, if that is an index's. */
  public Trade trade() {
    return deal.marks.trade();
  }

  public Marks marks() {
    return deal.marks;
  }

  /** Takes the mapped curves of the same trade on another market, until this one moves. */
  public void holdCurvesOf(Valuation other) {
    var _ = revision();
    if (deal.skew != null && other.deal.skew != null) {
      deal.skew.holdCurvesOf(other.deal.skew);
    }
  }

  /** Brings the terms' models and the legs up to the quotes as they stand, and prices nothing. */
  public void follow() {
    var _ = revision();
    run.plan.follow();
  }

  public LiveQuotes quotes() {
    return deal.market.quotes;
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

  /** Room for the slopes in its skew; null if it has none. */
  public @Nullable MappingSlopes newMappingSlopes() {
    return deal.skew == null ? null : new MappingSlopes(deal.skew);
  }

  /** Passes on a gradient's slopes in the correlations of base tranches, if its terms are those. */
  public void addCorrelations(Gradient gradient, MappingSlopes out) {
    run.plan.addCorrelations(gradient, out);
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
    var _ = revision();
    try {
      return run.losses(samePaths || pinned);
    } catch (InvalidInputException outgrown) {
      if (settings.engine() != Engine.AUTO || run.kind() == Engine.MC) {
        throw outgrown;
      }
      Choice choice = Choice.of(deal, settings, Engine.MC, Choice.cause(outgrown));
      run.close();
      run = choice.run();
      adopt(choice);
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
   * Works something out while {@link #legs} counts one more of the payoff's names as defaulted,
   * perhaps with no recovery. The market does not move.
   */
  public <T> T ifDefaulted(int name, boolean atZero, Supplier<T> work) {
    CreditState state = deal.market.state;
    double loss = state.loss[name];
    double recovered = state.recovered[name];
    try {
      state.loss[name] = atZero ? loss + recovered : loss;
      state.recovered[name] = atZero ? 0 : recovered;
      return deal.ifDefaulted(name, work);
    } finally {
      state.loss[name] = loss;
      state.recovered[name] = recovered;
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
    return run.engine();
  }

  /**
   * For golden files: has the one integral, if there is one, use given panels from now on; with
   * none, its own.
   */
  public void pin(List<double[]> edges) {
    run.engine().integral().ifPresent(integral -> integral.pin(edges));
    pinned = !edges.isEmpty();
    run.forget();
  }

  /** The law that a skew implies for the first pool's loss at a date; empty without a skew. */
  public Optional<LossLaw> impliedLaw(int date) {
    var _ = revision();
    return Optional.ofNullable(deal.skew).map(skew -> skew.impliedLaw(0, date));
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

  /** For the market as it stands. */
  public double errorBound() {
    return Math.max(accuracy().bound(), run.losses.errorBound);
  }

  /** For the market as it stands. */
  public List<String> warnings() {
    boolean stale = isErrorStale();
    return doubts.about(run, stale);
  }

  /** Any in its prices, and any between the points of its skew, wherever that is. */
  public List<String> arbitrage() {
    return Stream.concat(
            warnings().stream().filter(Warning.ARBITRAGE::isKindOf),
            Stream.ofNullable(deal.skew).flatMap(skew -> skew.arbitrageInCurves(true).stream()))
        .distinct()
        .toList();
  }

  /** Where each of its strikes reads the skew, on the market as it stands. */
  public List<Skew.Reading> readings() {
    var _ = revision();
    return deal.skew == null ? List.of() : deal.skew.readings();
  }

  /** The table with no date interpolated. It is a copy. */
  public double[] everyDate() {
    Losses all = new Losses(deal.tableLength(), deal.payoff.tranches);
    System.arraycopy(losses().expected, 0, all.expected, 0, all.expected.length);
    if (run.engine().integrateEveryDate(all)) {
      new Bounds(deal, run.plan).hold(all);
    }
    return all.expected;
  }

  @Override
  public void close() {
    run.close();
    deal.close();
    if (ownsQuotes) {
      quotes().close();
    }
  }
}
