package dev.cdo2.pricing;

import dev.cdo2.Engine;
import dev.cdo2.deal.LiveMarket;
import dev.cdo2.deal.Structure;
import dev.cdo2.deal.Trades;
import dev.cdo2.input.Checks;
import dev.cdo2.input.Limits;
import dev.cdo2.input.Spelling;
import dev.cdo2.lattice.LossUnit;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Market;
import dev.cdo2.skew.LossLaw;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import dev.cdo2.valuation.Settings;
import dev.cdo2.valuation.Valuation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;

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

  /** The law of what a trade's parent tranches slice, at a time in years. */
  public static LossDistribution of(Trade trade, Market market, double years) {
    return compute(
        () -> {
          Trade.Builder terms =
              Trades.like(trade, Schedule.ofOnePeriod(years), trade.pools().keySet())
                  .crossSubordination(trade.crossSubordination());
          trade.children().forEach(terms::child);
          return terms;
        },
        market);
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
    return compute(() -> Trades.like(trade, Schedule.ofOnePeriod(years), List.of(pool)), market);
  }

  private static LossDistribution compute(Supplier<Trade.Builder> terms, Market market) {
    Trade whole = terms.get().tranche(Tranche.of(Strike.percent(0), Strike.percent(100))).build();
    if (whole.children().isEmpty() && market.correlation() instanceof BaseCorrelation) {
      try (Valuation valuation = new Valuation(whole, market, new Settings())) {
        return new LossDistribution(
            Objects.requireNonNull(valuation.skew).laws(0).implied().getFirst(),
            Engine.EXACT,
            valuation.warnings());
      }
    }
    Structure structure = Structure.compile(whole, market, new ArrayList<>());
    double[] losses = new LiveMarket(structure, whole.schedule(), market).portfolio.severity;
    boolean onePool =
        whole.children().isEmpty()
            && structure.isPlain()
            && Arrays.stream(losses).anyMatch(loss -> loss > 0);
    double greatest = onePool ? Arrays.stream(losses).sum() : structure.base;
    int cells = onePool ? LossUnit.cells(losses, Limits.TRANCHES) : Limits.TRANCHES;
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
    try (Pricer pricer =
        Pricer.builder(grid.build(), market)
            .engine(market.correlation() instanceof BaseCorrelation ? Engine.MC : Engine.AUTO)
            .paths(PATHS)
            .integrationTolerance(1e-6)
            .tolerance(1e-5)
            .build()) {
      Result result = pricer.price();
      return new LossDistribution(
          LossLaw.ofTranches(greatest / cells, cells, cell -> result.expectedLoss(cell, 0)),
          result.engine(),
          result.warnings().stream().filter(warning -> warning.startsWith("arbitrage")).toList());
    }
  }

  /** The engine behind it, which is {@code EXACT} or {@code MC}. */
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
}
