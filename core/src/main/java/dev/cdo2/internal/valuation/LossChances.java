package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.internal.engine.EngineSpec;
import dev.cdo2.internal.engine.Engines;
import dev.cdo2.internal.engine.WaterfallSampler;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.payoff.Trades;
import dev.cdo2.internal.plan.Term;
import dev.cdo2.internal.pool.CumulantTranches;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The chance that each tranche has lost anything by maturity: the expected share that is lost of a
 * very thin tranche at its attachment.
 */
public final class LossChances {
  /**
   * That tranche's width, as a share of the mean name's loss; and at least, as a share of its
   * attachment.
   */
  private static final double OF_A_LOSS = 0.01;

  private static final double OF_ATTACHMENT = 1e-4;

  /** No tranche may be much thinner than this share of what lies beneath it. */
  private static final double OF_BASE = 1e-8;

  /**
   * Cumulants serve where the last order of their series moves the chance by no more than this
   * share of it.
   */
  private static final double OF_SERIES = 0.0025;

  /**
   * For a large pool, and for any engine but the exact one, which otherwise integrates as finely as
   * the deal asks.
   */
  private static final double INTEGRATION_TOLERANCE = 1e-3;

  /** A simulation's standard error is then at most 0.0016. */
  private static final long PATHS = 98_304;

  /** Under pro-rata paydown it is at most 0.003. */
  private static final int STRATIFIED_PATHS = 32_768;

  private final Valuation valuation;
  private final DoubleSummaryStatistics losses;

  /**
   * A unit that every loss of the pool to come is a multiple of, if one is wider than the thin
   * tranche; and the loss so far.
   */
  private final double unit;

  private final double lost;

  private LossChances(Valuation valuation) {
    this.valuation = valuation;
    CreditState names = valuation.market().state;
    losses = Arrays.stream(names.loss).filter(loss -> loss > 0).summaryStatistics();
    lost = names.defaulted.stream().mapToDouble(name -> names.loss[name]).sum();
    double common =
        valuation.payoff().isOneWholePool()
                && !(valuation.marks().market().correlation() instanceof BaseCorrelation)
            ? valuation.market().model.loss.unit()
            : 0;
    unit = common > OF_A_LOSS * losses.getAverage() ? common : 0;
  }

  /** By tranche, on the market as it stands. */
  public static double[] of(Valuation valuation) {
    ResolvedTrade payoff = valuation.payoff();
    double[] table = valuation.losses().expected;
    if (payoff.isBasket()) {
      int last = (valuation.market().state.dates - 1) * payoff.tranches;
      return IntStream.range(0, payoff.tranches)
          .mapToDouble(
              t ->
                  Math.min(
                      1, (table[last + t] + table[table.length / 2 + last + t]) / payoff.width[t]))
          .toArray();
    }
    return new LossChances(valuation).find();
  }

  /**
   * An approximation that suits whole tranches may not suit so thin a one, least of all in a tail.
   */
  private double[] find() {
    ResolvedTrade payoff = valuation.payoff();
    int[] all = IntStream.range(0, payoff.tranches).toArray();
    if (payoff.isProRata()) {
      return alongPaths();
    }
    if (!payoff.isPlain()
        || (valuation.market().model.outerFactors > 0 && valuation.engine() != Engine.CUMULANT)) {
      return chances(
          Engines.of(valuation.engine() == Engine.EXACT ? Engine.EXACT : Engine.MC), all);
    }
    if (valuation.engine() != Engine.CUMULANT || !Choice.isLarge(payoff)) {
      return chances(Engines.of(Engine.EXACT), all);
    }
    double[] chances = chances(Engines.of(Engine.CUMULANT), all);
    double[] without = chances(Engines.cumulant(CumulantTranches.Order.SKEWED), all);
    // No series has the atom at no loss.
    int[] doubtful =
        Arrays.stream(all)
            .filter(
                t ->
                    attach(t) < lost + losses.getAverage()
                        || !(Math.abs(chances[t] - without[t]) <= OF_SERIES * chances[t]))
            .toArray();
    // A low strike needs few cells, and is quicker alone.
    Arrays.stream(doubtful).forEach(t -> chances[t] = chances(Engines.of(Engine.EXACT), t)[0]);
    return chances;
  }

  /** Pro rata, a thin tranche shrinks before it is lost, so its paths are counted. */
  private double[] alongPaths() {
    double[] chances = new double[valuation.payoff().tranches];
    for (Term term : valuation.terms()) {
      try (WaterfallSampler sampler =
          new WaterfallSampler(valuation.engines(), valuation.payoff(), term.problem().model())) {
        sampler.addChancesOfLoss(
            valuation.settings().seed(),
            STRATIFIED_PATHS / valuation.terms().size(),
            term.weight().getAsDouble(),
            chances);
      }
    }
    return chances;
  }

  private double attach(int tranche) {
    return valuation.trade().tranches().get(tranche).attach().amount(valuation.payoff().base);
  }

  /** Between two losses that the pool can have, the chance is the same at every strike. */
  private Tranche thin(int tranche) {
    ResolvedTrade payoff = valuation.payoff();
    double attach = attach(tranche);
    if (unit > 0 && attach >= lost) {
      double below = lost + unit * Math.floor((attach - lost) / unit + 1e-9);
      return Tranche.of(Strike.money(below), Strike.money(below + unit));
    }
    double width =
        attach == 0
            ? losses.getMin() * OF_A_LOSS
            : Math.max(losses.getAverage() * OF_A_LOSS, attach * OF_ATTACHMENT);
    width = attach < lost && payoff.isOneWholePool() ? Math.min(width, lost - attach) : width;
    return Tranche.of(
        Strike.money(attach),
        Strike.money(
            attach + Math.max(OF_BASE * payoff.base, Math.min(width, payoff.width[tranche] / 10))));
  }

  private double[] chances(EngineSpec engine, int... tranches) {
    Trade.Builder thin =
        Trades.reaching(valuation.trade(), valuation.market().schedule.dates.maturity());
    Arrays.stream(tranches).mapToObj(this::thin).forEach(thin::tranche);
    Settings own = valuation.settings();
    boolean fine = engine.engine() == Engine.EXACT && !Choice.isLarge(valuation.payoff());
    Settings settings =
        own.continuing(engine.engine(), null)
            .withTolerances(
                fine ? own.integrationTolerance() : INTEGRATION_TOLERANCE, own.tolerance())
            .withSampling(engine.engine() == Engine.MC ? PATHS : 0, own.seed(), own.threads());
    try (LiveQuotes copy = valuation.quotes().copy()) {
      Resolved deal = new Resolved(valuation.marks().forPart(thin.build()), copy, settings);
      try (Run run = new Run(deal, engine, settings)) {
        double[] table = run.losses(false).expected;
        return IntStream.range(0, tranches.length)
            .mapToDouble(
                i ->
                    Math.clamp(
                        table[table.length - tranches.length + i] / deal.payoff.width[i], 0, 1))
            .toArray();
      } finally {
        deal.close();
      }
    }
  }
}
