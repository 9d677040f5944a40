package dev.cdo2.pricing;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.payoff.Trades;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.skew.LossLaw;
import dev.cdo2.internal.valuation.SeriesGrid;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The law of a pool's loss, or of a trade's children's total loss, at one time. Immutable.
 *
 * <p>It lies on an even grid from 0 and comes from the prices of the thin tranches between the
 * points. A pool whose losses share a unit is exact. Otherwise a loss between two points is split
 * between them, which keeps the mean, and a quantile is good to one step. Gains from shorts count
 * as no loss. Under a {@link BaseCorrelation} a pool's law is the market-implied one: it reprices
 * the skew's points and the pool's expected loss, and has no negative probability.
 */
public final class LossDistribution {
  private static final long PATHS = 1_000_000;

  private final LossLaw law;
  private final Engine engine;
  private final List<String> warnings;

  private LossDistribution(LossLaw law, Engine engine, List<String> warnings) {
    this.law = law;
    this.engine = engine;
    this.warnings = warnings;
  }

  /**
   * The law of what a trade's parent tranches slice, at a time in years.
   *
   * @throws InvalidInputException if the time is not ahead, or the trade and the market do not fit
   */
  public static LossDistribution of(Trade trade, Market market, double years) {
    Trade whole = Marks.of(trade, market).trade();
    return compute(() -> Trades.reaching(whole, years), market);
  }

  /** The law of the loss of one of a trade's pools, at a time in years. */
  public static LossDistribution ofPool(Trade trade, String pool, Market market, double years) {
    if (!trade.pools().containsKey(pool)) {
      throw Checks.invalid(
          "the trade has no pool \"%s\"; %s",
          pool,
          trade.pools().isEmpty()
              ? "it has one, without a label"
              : Spelling.suggest(pool, trade.pools().keySet()));
    }
    return compute(() -> Trades.reaching(trade, years, List.of(pool)), market);
  }

  private static LossDistribution compute(Supplier<Trade.Builder> terms, Market market) {
    Trade whole = terms.get().tranche(Tranche.of(Strike.percent(0), Strike.percent(100))).build();
    Marks marks = Marks.of(whole, market);

    boolean skewed = marks.market().correlation() instanceof BaseCorrelation;
    if (whole.children().isEmpty() && skewed) {
      try (Valuation valuation = new Valuation(whole, market, Settings.DEFAULT)) {
        return new LossDistribution(
            valuation.impliedLaw(valuation.market().state.dates - 1).orElseThrow(),
            Engine.EXACT,
            Stream.concat(valuation.warnings().stream(), valuation.arbitrage().stream())
                .distinct()
                .toList());
      }
    }
    ResolvedTrade payoff = ResolvedTrade.of(whole, marks.market(), new ArrayList<>());
    CreditState names = new LiveMarket(payoff, whole.schedule(), marks.market()).state;
    boolean onePool = whole.children().isEmpty() && payoff.isPlain() && names.greatestTotal() > 0;
    double greatest = onePool ? names.greatestTotal() : payoff.base;
    int cells = onePool ? names.cells(Limits.TRANCHES) : Limits.TRANCHES;
    Trade.Builder grid = terms.get();
    IntStream.range(0, cells)
        .forEach(
            cell ->
                grid.tranche(
                    Tranche.of(
                        Strike.money(greatest * cell / cells),
                        Strike.money(greatest * (cell + 1) / cells))));
    // A single child under a skew must be simulated too: each thin tranche would otherwise have its
    // own correlation.
    Engine engine = skewed ? Engine.MC : Engine.AUTO;
    Settings settings =
        Settings.DEFAULT
            .withEngine(engine, Backend.AUTO)
            .withTolerances(whole.isOnLoans() ? 1e-3 : 1e-6, 1e-5)
            .withSampling(PATHS, 1, 1);
    Function<double[], LossLaw> read =
        table ->
            LossLaw.ofTranches(greatest / cells, cells, cell -> table[table.length - cells + cell]);
    // Unless a large pool's losses lie on the points, its law is not exact in any case.
    Optional<double[]> series =
        onePool && (cells == Limits.TRANCHES || whole.isOnLoans())
            ? SeriesGrid.of(grid.build(), market, settings.withTolerances(1e-3, 1e-5))
            : Optional.empty();
    if (series.isPresent()) {
      return new LossDistribution(read.apply(series.get()), Engine.CUMULANT, List.of());
    }
    try (Valuation valuation =
        new Valuation(
            grid.build(), market, settings.preferring(Settings.Preference.NO_APPROXIMATION))) {
      return new LossDistribution(
          read.apply(valuation.losses().expected), valuation.engine(), valuation.arbitrage());
    }
  }

  /**
   * The engine behind it: {@code EXACT} or {@code MC}; or on a large pool {@code CUMULANT}, if its
   * series' last order moves the chance beyond no point by more than 1% of itself, or 0.00001.
   */
  public Engine engine() {
    return engine;
  }

  /** Any arbitrage in the skew, which the law leaves out. */
  public List<String> warnings() {
    return warnings;
  }

  /** The distance between the grid's points, in money. */
  public double step() {
    return law.step();
  }

  /** The probability of each point: entry i is for a loss of i steps. */
  public double[] probabilities() {
    return law.probability().clone();
  }

  /** The expected loss, in money. */
  public double mean() {
    return law.call(0);
  }

  /** The least loss, in money, that is not exceeded with the given probability, such as 0.99. */
  public double quantile(double level) {
    Checks.between("a level", level, 0, 1 - 1e-9, "write 99% as 0.99");
    double[] probability = law.probability();
    int point = probability.length - 1;
    for (double beyond = 0; point > 0 && beyond + probability[point] <= 1 - level; point--) {
      beyond += probability[point];
    }
    return point * law.step();
  }

  /** The mean loss, in money, in the worst outcomes that make up 1 less the given probability. */
  public double expectedShortfall(double level) {
    double quantile = quantile(level);
    return quantile + law.call(quantile) / (1 - level);
  }

  /** For each of the {@link #warnings}, a code that never changes, such as {@code arbitrage}. */
  public List<String> warningCodes() {
    return Warning.codes(warnings());
  }
}
