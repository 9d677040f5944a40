package dev.cdo2.sweep;

import static org.assertj.core.api.Assertions.within;

import dev.cdo2.market.Credit;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Explanation;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.Risk;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Trade;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The risk of deals that mix every feature, against the ticks that each figure stands for. */
class RiskSweepTest {
  private static final double SHARE = 0.005;

  private final SoftAssertions softly = new SoftAssertions();
  private MixedDeal deal;
  private Result first;

  /**
   * Those that are not simulated, for a simulation's risk has tests of its own. Loans under a t
   * copula take minutes.
   */
  static LongStream seeds() {
    return LongStream.iterate(Long.getLong("from", 0), seed -> seed + 1)
        .filter(seed -> isIntegrated(Features.draw(seed)))
        .limit(Long.getLong("seeds", 30));
  }

  private static boolean isIntegrated(Features features) {
    boolean inSteps = features.notionals() == Features.Notionals.LOANS || features.isStochastic();
    return features.terms() != Features.Terms.PRO_RATA
        && features.model() != Features.Model.SECTORS
        && features.model() != Features.Model.FACTORS
        && features.shorts() != Features.Shorts.SHORT_NAMES
        && !(features.notionals() == Features.Notionals.LOANS
            && features.model() == Features.Model.T_COPULA)
        && (!features.hasChildren()
            || (features.payoff() == Features.Payoff.SQUARED
                && !inSteps
                && features.model() != Features.Model.SKEW));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachFigureIsItsRepricing(long seed) {
    deal = new MixedDeal(seed);
    try (Pricer pricer =
        Pricer.builder(deal.trade, deal.market).preferAdjoints(true).tolerance(0.03).build()) {
      first = pricer.price();
      Risk risk = pricer.risk();
      double[] rates = deal.market.discount().zeroRates();
      try (Pricer ticked = fine(deal.market)) {
        double[] before = values(ticked);
        ticked.updateZeroRates(plus(rates, 1e-4));
        double[] after = values(ticked);
        hold(
            "rate01",
            risk::rate01,
            IntStream.range(0, after.length).mapToDouble(t -> after[t] - before[t]).toArray());
      }
      checkSpreads(risk);
      checkTheta(risk);
      if (deal.features.payoff() != Features.Payoff.BASKET) {
        checkJump(risk);
      }
    }
    softly.assertAll();
  }

  private Pricer fine(Market market) {
    return Pricer.builder(deal.trade, market)
        .continuing(first)
        .integrationTolerance(deal.trade.loans().isEmpty() ? 1e-6 : 2e-5)
        .build();
  }

  private static double[] plus(double[] values, double size) {
    return Arrays.stream(values).map(value -> value + size).toArray();
  }

  private static double[] values(Pricer pricer) {
    Result result = pricer.price();
    return IntStream.range(0, result.trancheCount()).mapToDouble(result::presentValue).toArray();
  }

  private double[] slope(BiConsumer<Pricer, Double> tick, double step) {
    try (Pricer pricer = fine(deal.market)) {
      return slope(pricer, tick, step);
    }
  }

  private static double[] slope(Pricer pricer, BiConsumer<Pricer, Double> tick, double step) {
    tick.accept(pricer, step);
    double[] up = values(pricer);
    tick.accept(pricer, -step);
    double[] down = values(pricer);
    return IntStream.range(0, up.length).mapToDouble(t -> (up[t] - down[t]) / (2 * step)).toArray();
  }

  private void hold(String what, IntToDoubleFunction figure, double[] expected) {
    hold(what, figure, expected, SHARE);
  }

  /** Within a share of the largest of the tranches' figures. */
  private void hold(String what, IntToDoubleFunction figure, double[] expected, double share) {
    double allowed =
        share * Arrays.stream(expected).map(Math::abs).max().orElseThrow() + 1e-9 * deal.terms.held;
    IntStream.range(0, expected.length)
        .forEach(
            t ->
                softly
                    .assertThat(figure.applyAsDouble(t))
                    .as("%s by %s: %s of tranche %d", deal, first.engine(), what, t + 1)
                    .isCloseTo(expected[t], within(allowed)));
  }

  /**
   * Names' par spreads are ticked where those are their quotes, and an index's level where it
   * scales them.
   */
  private void checkSpreads(Risk risk) {
    List<Credit> credits = deal.market.credits();
    if (deal.features.isScaled()) {
      IndexLevel level =
          deal.market.index().orElseGet(() -> deal.market.indices().getFirst()).levels().getFirst();
      BiConsumer<Pricer, Double> tick =
          (on, size) -> on.updateIndexLevels(new double[] {level.quote() + size});
      double step = level.form() == IndexLevel.Form.PRICE ? 0.03 : 0.5;
      double[] own = slope(tick, step);
      double[] ratios = new double[own.length];
      for (int t = 0; t < own.length; t++) {
        Trade hedge =
            Trade.ofIndexCds(
                deal.trade.schedule(),
                RandomTrade.INDEX,
                deal.terms.held,
                risk.tradedIndexCouponBp(t),
                Side.BUY);
        try (Pricer swap = Pricer.builder(hedge, deal.market).build()) {
          ratios[t] = own[t] / slope(swap, tick, step)[0];
        }
      }
      hold("the index hedge", risk::tradedIndexHedgeRatio, ratios);
    } else if (deal.features.index() == Features.Index.NO_INDEX
        && (deal.features.curve() == Features.Curve.HAZARD
            || deal.features.curve() == Features.Curve.PAR_SPREADS)) {
      Function<IntPredicate, BiConsumer<Pricer, Double>> ofNames =
          chosen ->
              (on, bp) ->
                  IntStream.range(0, credits.size())
                      .filter(name -> chosen.test(name) && !deal.names.get(name).defaulted())
                      .forEach(
                          name ->
                              on.updateCurve(
                                  name,
                                  plus(
                                      credits.get(name).curve().quotes(),
                                      deal.features.isBootstrapped()
                                          ? bp
                                          : 1e-4 * bp / (1 - credits.get(name).recovery()))));
      hold("spreadDv01", risk::spreadDv01, slope(ofNames.apply(_ -> true), 0.3));
      hold("cs01", t -> risk.cs01(t, 0), slope(ofNames.apply(name -> name == 0), 1));
    }
  }

  private void checkTheta(Risk risk) {
    if (deal.features.dates() != Features.Dates.YEARS && deal.trade.loans().isEmpty()) {
      Market tomorrow =
          deal.market.toBuilder(credit -> credit)
              .valuationDate(deal.market.valuationDate().orElseThrow().plusDays(1))
              .build();
      Explanation why =
          Explanation.between(
              Pricer.builder(deal.trade, deal.market).continuing(first).integrationTolerance(1e-7),
              Pricer.builder(deal.trade, tomorrow).continuing(first),
              0);
      hold(
          "theta",
          risk::theta,
          IntStream.range(0, first.trancheCount())
              .mapToDouble(
                  t -> why.part(Explanation.Cause.TIME, t) + why.premium(t) + why.upfrontPaid(t))
              .toArray(),
          0.03);
    }
  }

  private void checkJump(Risk risk) {
    try (Pricer pricer = fine(deal.market)) {
      double[] before = values(pricer);
      double recovery = deal.names.getFirst().recovery();
      pricer.updateDefault(0, recovery);
      Result after = pricer.price();
      double sign =
          deal.features.dates() == Features.Dates.FORWARD
              ? 0
              : deal.terms.side == Side.BUY ? 1 : -1;
      hold(
          "the jump",
          t -> risk.jumpToDefault(t, 0),
          IntStream.range(0, before.length)
              .mapToDouble(
                  t ->
                      after.presentValue(t)
                          - before[t]
                          + sign * (after.realisedLoss(t) - first.realisedLoss(t)))
              .toArray(),
          0.01);
      try (Pricer again = fine(pricer.market())) {
        hold("the value on the market as it stands", after::presentValue, values(again), 1e-5);
      }
    }
  }
}
