package dev.cdo2.pricing;

import dev.cdo2.Engine;
import dev.cdo2.deal.LiveMarket;
import dev.cdo2.deal.Structure;
import dev.cdo2.input.Checks;
import dev.cdo2.input.Limits;
import dev.cdo2.input.Spelling;
import dev.cdo2.lattice.LossUnit;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The law of a pool's loss, or of a trade's children's total loss, at one time. Immutable.
 *
 * <p>It lies on an even grid from 0 and comes from the prices of the thin tranches between the
 * points. A pool whose losses share a unit is exact. Otherwise a loss between two points is split
 * between them, which keeps the mean, and a quantile is good to one step. Gains from shorts count
 * as no loss.
 */
public final class LossDistribution {
  private static final long PATHS = 1_000_000;

  private final double step;
  private final double[] probability;
  private final Result source;

  private LossDistribution(double step, Result source) {
    this.step = step;
    this.source = source;
    int cells = source.trancheCount();
    probability = new double[cells + 1];
    double beyondPrevious = 1;
    for (int point = 0; point <= cells; point++) {
      double beyond =
          point == cells ? 0 : Math.min(beyondPrevious, source.expectedLoss(point, 0) / step);
      probability[point] = beyondPrevious - beyond;
      beyondPrevious = beyond;
    }
  }

  /** The law of what a trade's parent tranches slice, at a time in years. */
  public static LossDistribution of(Trade trade, Market market, double years) {
    return compute(trade.pools(), trade.children(), trade.crossSubordination(), market, years);
  }

  /** The law of the loss of one of a trade's pools, at a time in years. */
  public static LossDistribution ofPool(Trade trade, String pool, Market market, double years) {
    Map<String, Double> notionals = trade.pools().get(pool);
    if (notionals == null) {
      throw Checks.invalid(
          "the trade has no pool \"%s\"; %s",
          pool,
          trade.pools().isEmpty()
              ? "it has one, without a label"
              : Spelling.suggest(pool, trade.pools().keySet()));
    }
    return compute(Map.of(pool, notionals), List.of(), 0, market, years);
  }

  private static LossDistribution compute(
      Map<String, Map<String, Double>> pools,
      List<Child> children,
      double crossSubordination,
      Market market,
      double years) {
    Supplier<Trade.Builder> terms =
        () -> {
          Trade.Builder builder =
              Trade.builder(Schedule.ofOnePeriod(years)).crossSubordination(crossSubordination);
          pools.forEach(
              (pool, names) ->
                  names.forEach((name, notional) -> builder.notional(pool, name, notional)));
          children.forEach(builder::child);
          return builder;
        };
    Trade whole = terms.get().tranche(Tranche.of(Strike.percent(0), Strike.percent(100))).build();
    Structure structure = Structure.compile(whole, market, new ArrayList<>());
    double[] losses = new LiveMarket(structure, whole.schedule(), market).portfolio.severity;
    boolean onePool =
        children.isEmpty()
            && structure.isPlain()
            && Arrays.stream(losses).anyMatch(loss -> loss > 0);
    double greatest = onePool ? Arrays.stream(losses).sum() : structure.base;
    double unit = onePool ? Arrays.stream(losses).reduce(0, LossUnit::common) : 0;
    int cells = (int) Math.min(Limits.TRANCHES, Math.rint(greatest / unit));
    Trade.Builder grid = terms.get();
    IntStream.range(0, cells)
        .forEach(
            cell ->
                grid.tranche(
                    Tranche.of(
                        Strike.money(greatest * cell / cells),
                        Strike.money(greatest * (cell + 1) / cells))));
    try (Pricer pricer =
        Pricer.builder(grid.build(), market)
            .paths(PATHS)
            .integrationTolerance(1e-6)
            .tolerance(1e-5)
            .build()) {
      return new LossDistribution(greatest / cells, pricer.price());
    }
  }

  /** The engine behind it, which is {@code EXACT} or {@code MC}. */
  public Engine engine() {
    return source.engine();
  }

  /** The distance between the grid's points, in money. */
  public double step() {
    return step;
  }

  /** The probability of each point: entry i is for a loss of i steps. */
  public double[] probabilities() {
    return probability.clone();
  }

  /** The expected loss, in money. */
  public double mean() {
    return call(0);
  }

  /** The least loss, in money, that is not exceeded with the given probability, such as 0.99. */
  public double quantile(double level) {
    Checks.between("a level", level, 0, 1 - 1e-9, "write 99% as 0.99");
    int point = probability.length - 1;
    for (double beyond = 0; point > 0 && beyond + probability[point] <= 1 - level; point--) {
      beyond += probability[point];
    }
    return point * step;
  }

  /** The mean loss, in money, in the worst outcomes that make up 1 less the given probability. */
  public double expectedShortfall(double level) {
    double quantile = quantile(level);
    return quantile + call(quantile) / (1 - level);
  }

  private double call(double strike) {
    return IntStream.range(0, probability.length)
        .mapToDouble(point -> probability[point] * Math.max(0, point * step - strike))
        .sum();
  }
}
