package dev.cdo2.sweep;

import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Krekel;
import dev.cdo2.market.Market;
import dev.cdo2.sweep.Features.Index;
import dev.cdo2.sweep.Features.Recovery;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A small deal that is drawn from a seed, over all features at once. Its hazard rates are drawn
 * first and its quotes worked out from them, so the ledger needs no bootstrap.
 */
public final class MixedDeal {
  public final Features features;
  public final Trade trade;
  public final Market market;

  final long seed;
  final RandomTrade terms;
  final Copula copula;

  /** On the curves that the trade is priced on. */
  final List<Name> names;

  final DoubleUnaryOperator discount;
  final double recoveryFloor;

  /** Under a skew, by the trade's strike above 0. */
  final double[] baseCorrelations;

  public MixedDeal(long seed) {
    this(seed, Features.draw(seed));
  }

  /** With given features, which must be {@linkplain Features#isAllowed allowed}. */
  public MixedDeal(long seed, Features features) {
    this.seed = seed;
    this.features = features;
    SplittableRandom random = new SplittableRandom(seed);
    LocalDate today = LocalDate.of(2027, 1, 1).plusDays(random.nextInt(365));
    double[] rates = random.doubles(2, 0, 0.06).toArray();
    discount =
        time ->
            Math.exp(-time * (rates[0] + (rates[1] - rates[0]) * Math.clamp((time - 1) / 4, 0, 1)));
    Quotes quotes = new Quotes(today, discount);
    int count =
        features.hasChildren()
                && features.notionals() != Features.Notionals.LOANS
                && random.nextInt(3) > 0
            ? random.nextInt(25, 50)
            : random.nextInt(6, features.hasChildren() ? 12 : 24);
    List<Name> own = names(count, quotes, random);
    double basis = random.nextDouble(0.85, 1.15);
    List<Name> scaled =
        features.index() == Index.NO_INDEX
            ? own
            : own.stream()
                .map(
                    name ->
                        new Name(
                            name.label(),
                            quotes.scaled(name.hazards(), name.recovery(), basis),
                            name.recovery(),
                            name.defaulted()))
                .toList();
    names = features.isScaled() ? scaled : own;
    terms = new RandomTrade(features, today, count, random);
    trade = terms.trade(names);
    copula = new Copula(features.model(), count, random);
    recoveryFloor = features.recovery() == Recovery.MARKED_DOWN ? 0.1 * random.nextInt(4) : 1;
    double rise = random.nextInt(3) == 0 ? 0 : random.nextDouble(0.08);
    baseCorrelations =
        IntStream.range(0, terms.tranches())
            .mapToDouble(t -> copula.correlation() + t * rise)
            .toArray();

    Market.Builder built =
        Market.builder(DiscountCurve.ofZeroRates(new double[] {1, 5}, rates))
            .valuationDate(today)
            .stochasticRecovery(recoveryFloor);
    for (int i = 0; i < count; i++) {
      Name name = own.get(i);
      CreditCurve curve =
          name.defaulted()
              ? CreditCurve.defaulted()
              : quotes.curve(
                  features.curve(),
                  name.hazards(),
                  name.recovery(),
                  name.hazards().rates()[0] < 0.05 ? 100 : 500);
      built.credit(copula.mark(Credit.of(name.label(), curve, name.recovery()), i));
    }
    markModels(built);
    if (features.index() != Index.NO_INDEX) {
      CreditIndex index =
          CreditIndex.builder(RandomTrade.INDEX)
              .levels(List.of(quotes.level(scaled, random.nextBoolean())))
              .build();
      built
          .index(features.index() == Index.OF_THE_MARKET ? index : null)
          .indices(features.index() == Index.NAMED ? List.of(index) : List.of());
    }
    market = built.build();
  }

  /** Some names are alike, and now and then one is distressed. */
  private List<Name> names(int count, Quotes quotes, SplittableRandom random) {
    double level = Math.exp(random.nextDouble(-5, -2.7));
    double[] ends = features.isBootstrapped() ? quotes.nodes : new double[] {0.6, 1, 2.3, 4};
    List<Name> drawn = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double typical = random.nextInt(25) == 0 ? 0.25 : level * random.nextDouble(0.3, 2);
      double[] rates =
          random
              .doubles(ends.length, 0.7, 1.4)
              .map(u -> features.curve() == Features.Curve.HAZARD ? typical : typical * u)
              .toArray();
      double recovery =
          features.recovery() == Recovery.ALIKE || random.nextBoolean()
              ? 0.4
              : 0.05 * random.nextInt(3, 12);
      boolean alike = i > 0 && random.nextInt(4) == 0;
      drawn.add(
          new Name(
              "N" + i,
              alike ? drawn.getLast().hazards() : new Hazards(ends, rates),
              alike ? drawn.getLast().recovery() : recovery,
              features.defaults() == Features.Defaults.SOME_DEFAULTED && i % 20 == 3));
    }
    return drawn;
  }

  private void markModels(Market.Builder built) {
    copula.mark(built);
    if (features.model() == Features.Model.SKEW) {
      BaseCorrelation.Builder skew = BaseCorrelation.builder();
      IntStream.range(0, terms.tranches())
          .forEach(
              t -> skew.point(Strike.percent(100 * terms.strikes[t + 1]), baseCorrelations[t]));
      built.correlation(skew.build());
    }
    if (features.recovery() == Recovery.KREKEL) {
      built.stochasticRecovery(Krekel.STANDARD);
    }
  }

  /** A skew with a slope has no paths of its own where it is mapped, or lies under children. */
  public boolean hasLedger() {
    return !isOnASlope()
        || !(features.hasChildren() || (features.index() == Index.NAMED && !features.isScaled()));
  }

  boolean isOnASlope() {
    return features.model() == Features.Model.SKEW
        && baseCorrelations[0] != baseCorrelations[baseCorrelations.length - 1];
  }

  @Override
  public String toString() {
    return "seed " + seed + " (" + names.size() + " names, " + features + ")";
  }
}
