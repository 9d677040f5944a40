package dev.cdo2.golden;

import dev.cdo2.io.Deal;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.DatedSchedule;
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

/**
 * A CDO-squared drawn from a seed, with features combined at random: layers, shorts, write-downs,
 * forward starts, defaults, mixtures, each mapping, stochastic recovery and quoted curves. Its last
 * tranche is 0-100%.
 */
final class RandomSquare {
  private static final LocalDate TODAY = LocalDate.of(2027, 1, 15);

  final Market market;
  final List<Child> children = new ArrayList<>();
  final boolean shorts;
  final boolean skewed;

  private final SplittableRandom random;
  private final double[][] notionals;
  private final Schedule schedule;
  private final boolean writesDown;
  private final String features;

  RandomSquare(long seed) {
    random = new SplittableRandom(seed);
    int names = (int) RandomDeal.pick(random, 12, 30, 60, 60, 100, 140);
    int model = random.nextInt(8);
    skewed = model >= 4;
    boolean stochastic = random.nextInt(3) == 0;
    int defaulted = (int) RandomDeal.pick(random, 0, 0, 1, 2);
    Market.Builder builder = names("N", names, defaulted).stochasticRecovery(stochastic ? 0 : 1);
    market = builder.correlation(correlation(model)).build();
    notionals = new double[random.nextInt(2, 6)][names];
    boolean even = random.nextBoolean();
    boolean equity = random.nextInt(5) == 0;
    shorts = random.nextInt(6) == 0;
    for (int pool = 0; pool < notionals.length; pool++) {
      double share = random.nextDouble(0.3, 0.7);
      for (int name = 0; name < names; name++) {
        notionals[pool][name] =
            name != names - 1 - pool && random.nextDouble() > share
                ? 0
                : even ? 10 : random.nextDouble(4, 20);
      }
      double attach = equity ? 0 : random.nextDouble(1, 7);
      Child child =
          Child.of(
              "P" + pool,
              Strike.percent(attach),
              Strike.percent(attach + random.nextDouble(1.5, 6)));
      children.add(shorts && pool == 1 ? child.heldShort() : child);
    }
    boolean nested = children.size() > 2 && !shorts && random.nextInt(6) == 0;
    if (nested) {
      children.add(
          Child.of(
              List.of(children.removeLast(), children.removeLast()),
              Strike.percent(10),
              Strike.percent(70)));
    }
    writesDown = !shorts && random.nextInt(4) == 0;
    boolean forward = random.nextInt(5) == 0;
    DatedSchedule.Builder dates =
        Schedule.toMaturity(LocalDate.of(2029 + random.nextInt(4), 12, 20))
            .paymentsPerYear((int) RandomDeal.pick(random, 1, 2, 4));
    schedule = (forward ? dates.accrualStart(LocalDate.of(2027, 12, 20)) : dates).build();
    features =
        "seed %d: %d names, %d defaulted, model %d%s%s%s%s%s%s"
            .formatted(
                seed,
                names,
                defaulted,
                model,
                stochastic ? ", stochastic recovery" : "",
                equity ? ", equity" : "",
                shorts ? ", a short" : "",
                nested ? ", nested" : "",
                writesDown ? ", write-downs" : "",
                forward ? ", forward" : "");
  }

  private Market.Builder names(String prefix, int count, int defaulted) {
    Market.Builder names = Market.builder(DiscountCurve.flat(0.03)).valuationDate(TODAY);
    double level = RandomDeal.pick(random, 40, 80, 80, 200);
    boolean quoted = random.nextBoolean();
    boolean round = random.nextBoolean();
    for (int name = 0; name < count; name++) {
      double spread = level * Math.exp(0.6 * random.nextGaussian());
      CreditCurve curve =
          name < defaulted
              ? CreditCurve.defaulted()
              : quoted
                  ? CreditCurve.ofParSpreads(
                      List.of(Period.ofYears(1), Period.ofYears(3), Period.ofYears(5)),
                      new double[] {0.5 * spread, 0.8 * spread, spread})
                  : CreditCurve.ofHazard(spread / 6000);
      names.credit(Credit.of(prefix + name, curve, round ? 0.4 : random.nextDouble(0.2, 0.5)));
    }
    return names;
  }

  /**
   * A flat correlation twice, a mixture of each kind, a skew of the pools' own, and one under each
   * mapping.
   */
  private Correlation correlation(int model) {
    double level = random.nextDouble(0.1, 0.5);
    if (model < 2) {
      return new Correlation.Flat(level);
    }
    if (model < 4) {
      return new Correlation.Mixture(
          List.of(
              new Correlation.Mixture.Component(level / 2, 0.75),
              new Correlation.Mixture.Component(0.85, 0.25)),
          List.of(Correlation.Mixture.Mixing.values()).get(model - 2));
    }
    BaseCorrelation.Builder skew = BaseCorrelation.builder();
    double slope = random.nextDouble(0.002, 0.012);
    IntStream.of(3, 7, 10, 15, 30)
        .forEach(strike -> skew.point(Strike.percent(strike), level + slope * strike));
    if (model == 7) {
      // The quantile mapping distorts the copula's law, and the default copula goes by the
      // children's strikes.
      skew.copula(
          new Correlation.Mixture(
              List.of(new Correlation.Mixture.Component(level + 5 * slope, 1)),
              Correlation.Mixture.Mixing.PORTFOLIO));
    }
    if (model > 4) {
      skew.index(
          names("I", 60, 0).correlation(new Correlation.Flat(0.3)).build(),
          List.of(BaseCorrelation.Mapping.values()).get(model - 5));
    }
    return skew.build();
  }

  private Trade.Builder trade(List<Child> held) {
    Trade.Builder trade = Trade.builder(schedule).recoveryWritesDown(writesDown);
    held.forEach(child -> add(child, trade));
    held.forEach(trade::child);
    return trade;
  }

  private void add(Child child, Trade.Builder trade) {
    child.children().forEach(inner -> add(inner, trade));
    child
        .pool()
        .ifPresent(
            pool -> {
              double[] own = notionals[Integer.parseInt(pool.substring(1))];
              IntStream.range(0, own.length)
                  .forEach(name -> trade.notional(pool, "N" + name, own[name]));
            });
  }

  Deal deal() {
    Trade.Builder trade = trade(children);
    double[] strikes = {0, 10, 30, 100};
    IntStream.range(1, strikes.length)
        .forEach(
            t ->
                trade.tranche(
                    Tranche.of(Strike.percent(strikes[t - 1]), Strike.percent(strikes[t]))));
    return new Deal(
        trade.tranche(Tranche.of(Strike.percent(0), Strike.percent(100))).build(),
        market,
        List.of());
  }

  /** All of one child. */
  Deal alone(Child child) {
    return new Deal(
        trade(List.of(child)).tranche(Tranche.of(Strike.percent(0), Strike.percent(100))).build(),
        market,
        List.of());
  }

  /**
   * Gives some pricers the same random ticks: of every curve, of one name, and now and then a
   * default.
   */
  void tick(Pricer... pricers) {
    double size = RandomDeal.pick(random, 0.003, 0.01, 0.03, 0.1);
    double common = size * random.nextGaussian();
    int chosen = random.nextInt(2, market.credits().size());
    boolean defaults = random.nextInt(8) == 0;
    for (int name = 0; name < market.credits().size(); name++) {
      double scale =
          Math.exp(
              common + (name == chosen ? 10 : 1) * size * Math.clamp(random.nextGaussian(), -2, 2));
      double[] quotes =
          Arrays.stream(market.credits().get(name).curve().quotes())
              .map(quote -> scale * quote)
              .toArray();
      for (Pricer pricer : pricers) {
        pricer.updateCurve(name, quotes);
        if (defaults && name == chosen) {
          pricer.updateDefault(name, 0.3);
        }
      }
    }
  }

  @Override
  public String toString() {
    return features;
  }
}
