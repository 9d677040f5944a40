package dev.cdo2.simd;

import dev.cdo2.Engine;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Krekel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A seeded market with indices, and trades on it. It keeps its own record of every tick, from which
 * it builds the market afresh.
 */
final class RandomDesk {
  private static final LocalDate TODAY = LocalDate.of(2027, 1, 15);
  private static final List<Period> TENORS =
      List.of(Period.ofYears(1), Period.ofYears(3), Period.ofYears(5), Period.ofYears(7));
  private static final List<LocalDate> MATURITIES =
      List.of(LocalDate.of(2029, 12, 20), LocalDate.of(2031, 12, 20));
  private static final double[] STRIKES = {4, 10, 25};

  enum Model {
    FLAT,
    MIXTURE,
    MIXTURE_BY_NAME,
    SKEW
  }

  /** No index; one that scales every trade's names; or two that trades name. */
  final int indices;

  final Model model;
  final List<Trade> trades = new ArrayList<>();
  final List<Engine> engines = new ArrayList<>();

  private final SplittableRandom random;
  private final int names;
  private final double[][] spreads;
  private final double[] recoveries;
  private final boolean[] defaulted;
  private final double[] rates = {0.03, 0.035, 0.04};
  private final double[][] levels = new double[2][];
  private final double[][] correlations = new double[2][];
  private final boolean quoted;
  private final double floor;

  /** Negative seeds have Krekel's recovery, and more names. */
  private final boolean krekel;

  private final BaseCorrelation.Mapping mapping;

  RandomDesk(long seed) {
    random = new SplittableRandom(seed);
    indices = random.nextInt(3);
    model = random.nextBoolean() ? Model.SKEW : List.of(Model.values()).get(random.nextInt(3));
    names = 2 * random.nextInt(12, 30) + (seed < 0 ? 40 : 0);
    quoted = random.nextBoolean();
    krekel = seed < 0;
    floor = random.nextBoolean() ? 1 : 0;
    mapping = List.of(BaseCorrelation.Mapping.values()).get(random.nextInt(3));
    spreads = new double[names][];
    Arrays.setAll(spreads, name -> curve(name % 17 == 3 ? 900 : name < names / 2 ? 70 : 250));
    boolean alike = random.nextBoolean();
    recoveries = random.doubles(names).map(u -> alike || u < 0.7 ? 0.4 : 0.25).toArray();
    defaulted = new boolean[names];
    defaulted[1] = random.nextInt(4) == 0;
    for (int index = 0; index < 2; index++) {
      levels[index] = levelsNear(index, random.nextInt(1, 3));
      correlations[index] = correlations();
    }
    if (indices == 2) {
      add(stack(5).index("I0").recoveryWritesDown(true), Engine.EXACT);
      add(pool(stack(3), "P").index("I1"), Engine.EXACT);
    }
    String[] followed =
        indices < 2
            ? new String[0]
            : model == Model.SKEW && mapping != BaseCorrelation.Mapping.QUANTILE
                ? new String[] {"I0", "I1"}
                : new String[] {"I0"};
    add(pool(stack(5), "P").index(followed), Engine.EXACT);
    Trade.Builder squared = stack(4).index(followed);
    Stream.of("A", "B", "C")
        .forEach(
            pool ->
                pool(squared, pool).child(Child.of(pool, Strike.percent(4), Strike.percent(14))));
    add(
        squared,
        model == Model.SKEW || random.nextBoolean() || krekel
            ? Engine.CONVOLUTION
            : Engine.NAP_BETA);
  }

  private void add(Trade.Builder trade, Engine engine) {
    trades.add(trade.build());
    engines.add(engine);
  }

  private static Trade.Builder stack(int years) {
    return Trade.builder(Schedule.toMaturity(LocalDate.of(2026 + years, 12, 20)).build())
        .tranche(Tranche.of(Strike.percent(0), Strike.percent(9)).withCouponBp(500))
        .tranche(Tranche.of(Strike.percent(9), Strike.percent(30)).withCouponBp(100));
  }

  private Trade.Builder pool(Trade.Builder trade, String label) {
    for (int name = 0; name < names; name++) {
      if (name == 0 || name == names - 1 || random.nextInt(3) > 0) {
        trade.notional(label, "N" + name, random.nextInt(4) == 0 ? 15 : 10);
      }
    }
    return trade;
  }

  private double[] curve(double typical) {
    double level = typical * random.nextDouble(0.5, 1.6);
    double slope = typical > 500 ? -0.04 : random.nextDouble(0.03, 0.12);
    return IntStream.range(0, TENORS.size())
        .mapToDouble(k -> level * (1 + slope * (k - 2)))
        .toArray();
  }

  private IntStream members(int index) {
    return indices < 2
        ? IntStream.range(0, names)
        : IntStream.range(index * names / 2, (index + 1) * names / 2);
  }

  private double[] levelsNear(int index, int count) {
    double basis = random.nextDouble(0.8, 1.1);
    return IntStream.range(2 - count, 2)
        .mapToDouble(
            j ->
                basis
                    * members(index)
                        .filter(name -> !defaulted[name])
                        .mapToDouble(name -> spreads[name][1 + j])
                        .average()
                        .orElseThrow())
        .toArray();
  }

  private double[] correlations() {
    double low = random.nextDouble(0.15, 0.45);
    double weight = random.nextDouble(0.3, 0.8);
    return switch (model) {
      case FLAT -> new double[] {low};
      case SKEW ->
          new double[] {
            low, low + random.nextDouble(0.03, 0.1), low + random.nextDouble(0.12, 0.25)
          };
      default -> new double[] {low, low + random.nextDouble(0.2, 0.45), weight, 1 - weight};
    };
  }

  /** Sends one tick of any kind, and returns what it was. */
  String tick(LiveBook to) {
    int name = random.nextInt(2, names);
    int index = indices == 2 ? random.nextInt(2) : 0;
    int kind = random.nextInt(7);
    if (kind == 0 && indices > 0) {
      levels[index] = levelsNear(index, levels[index].length);
      to.updateIndexLevels("I" + index, levels[index]);
      return "levels";
    } else if (kind == 1) {
      correlations[index] = correlations();
      if (indices == 2) {
        to.updateCorrelations("I" + index, correlations[index]);
      } else {
        to.updateCorrelations(correlations[index]);
      }
      return "correlations";
    } else if (kind == 2) {
      Arrays.setAll(rates, _ -> random.nextDouble(0.02, 0.05));
      to.updateZeroRates(rates);
      return "rates";
    } else if (kind == 3 || defaulted[name]) {
      recoveries[name] = random.nextDouble(0.15, 0.5);
      to.updateRecovery(name, recoveries[name]);
      return "recovery";
    } else if (kind == 4) {
      defaulted[name] = true;
      recoveries[name] = random.nextDouble(0.6);
      to.updateDefault(name, recoveries[name]);
      // The levels move by the name's share, as RiskFaultsTest checks.
      List<CreditIndex> moved = to.market().indices();
      IntStream.range(0, moved.size())
          .forEach(
              i ->
                  levels[i] =
                      moved.get(i).levels().stream().mapToDouble(IndexLevel::quote).toArray());
      return "default";
    }
    spreads[name] = curve(spreads[name][2]);
    to.updateCurve(name, spreads[name]);
    return "curve";
  }

  Market market() {
    Market.Builder market =
        Market.builder(DiscountCurve.ofZeroRates(new double[] {1, 3, 7}, rates))
            .valuationDate(TODAY)
            .stochasticRecovery(floor);
    if (krekel) {
      market.stochasticRecovery(Krekel.STANDARD);
    }
    for (int name = 0; name < names; name++) {
      market.credit(
          Credit.of(
              "N" + name,
              defaulted[name]
                  ? CreditCurve.defaulted()
                  : CreditCurve.ofParSpreads(TENORS, spreads[name]),
              recoveries[name]));
    }
    if (indices == 2) {
      return market
          .indices(
              IntStream.range(0, 2)
                  .mapToObj(i -> index(i).correlation(correlation(i)).mapping(mapping).build())
                  .toList())
          .build();
    }
    return market.correlation(correlation(0)).index(indices == 1 ? index(0).build() : null).build();
  }

  private CreditIndex.Builder index(int index) {
    CreditIndex.Builder built = CreditIndex.builder("I" + index);
    members(index).forEach(name -> built.constituent("N" + name, 1));
    double[] own = levels[index];
    return built.levels(
        IntStream.range(0, own.length)
            .mapToObj(
                j -> {
                  LocalDate maturity = MATURITIES.get(2 - own.length + j);
                  return quoted
                      ? IndexLevel.ofQuotedSpread(maturity, own[j], 100)
                      : IndexLevel.ofParSpread(maturity, own[j]);
                })
            .toList());
  }

  private Correlation correlation(int index) {
    double[] values = correlations[index];
    if (model == Model.SKEW) {
      BaseCorrelation.Builder skew = BaseCorrelation.builder();
      IntStream.range(0, STRIKES.length)
          .forEach(i -> skew.point(Strike.percent(STRIKES[i]), values[i]));
      return skew.build();
    }
    return model == Model.FLAT
        ? new Correlation.Flat(values[0])
        : new Correlation.Mixture(
            List.of(
                new Correlation.Mixture.Component(values[0], values[2]),
                new Correlation.Mixture.Component(values[1], values[3])),
            model == Model.MIXTURE
                ? Correlation.Mixture.Mixing.PORTFOLIO
                : Correlation.Mixture.Mixing.NAME);
  }

  LiveBook book() {
    LiveBook.Builder book = LiveBook.builder(market());
    IntStream.range(0, trades.size())
        .forEach(i -> book.trade("T" + i, trades.get(i), pricer -> pricer.engine(engines.get(i))));
    return book.build();
  }

  @Override
  public String toString() {
    return "%d indices, %s, floor %s, %s"
        .formatted(indices, model, krekel ? "by Krekel" : floor, mapping);
  }
}
