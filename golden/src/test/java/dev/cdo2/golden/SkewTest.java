package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.math.Roots;
import dev.cdo2.internal.payoff.Trades;
import dev.cdo2.internal.skew.LossLaw;
import dev.cdo2.io.Deal;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.pricing.LossDistribution;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SkewTest {
  private static final Deal CDX = Cases.deal("cdx-2005");
  private static final Correlation.Mixture PAPERS =
      (Correlation.Mixture) CDX.market().correlation();
  private static final Correlation.Mixture BY_NAME =
      new Correlation.Mixture(PAPERS.components(), Correlation.Mixture.Mixing.NAME);
  private static final double[] DETACH = {3, 7, 10, 15, 30};

  static Deal under(Deal deal, Correlation correlation) {
    return new Deal(
        deal.trade(),
        deal.market().toBuilder(credit -> credit.withLoadings()).correlation(correlation).build(),
        List.of());
  }

  static BaseCorrelation.Builder skew() {
    double[] correlations = Cases.expected("cdx-2005").get("baseCorrelation").numbers();
    BaseCorrelation.Builder skew = BaseCorrelation.builder();
    IntStream.range(0, DETACH.length)
        .forEach(i -> skew.point(Strike.percent(DETACH[i]), correlations[i]));
    return skew;
  }

  private static Deal tranche(Deal deal, String pool, double attach, double detach) {
    return new Deal(
        Trades.like(deal.trade(), deal.trade().schedule(), List.of(pool))
            .tranche(Tranche.of(Strike.percent(attach), Strike.percent(detach)))
            .build(),
        deal.market(),
        List.of());
  }

  private static Result exact(Deal deal) {
    return Cases.price(Cases.pricer(deal, Engine.EXACT));
  }

  @ParameterizedTest
  @CsvSource({"mixture,SIMD", "mixture,SCALAR", "mixtureByName,SIMD", "mixtureByName,SCALAR"})
  void bothMixturesMeetTheIndependentAnswers(String key, Backend backend) {
    Result result =
        Cases.price(
            Cases.pricer(under(CDX, key.equals("mixture") ? PAPERS : BY_NAME), Engine.EXACT)
                .backend(backend));
    double[] expected = Cases.expected("cdx-2005").get(key).numbers();
    for (int t = 0; t < expected.length; t++) {
      assertThat(t == 0 ? result.upfrontPercent(t) : result.parSpreadBp(t))
          .isCloseTo(expected[t], withinPercentage(0.05));
    }
  }

  @ParameterizedTest
  @EnumSource(names = "AUTO", mode = EnumSource.Mode.EXCLUDE)
  void everyEngineTakesBothMixturesOnBothBackEnds(Engine engine) {
    for (Correlation.Mixture mixture : List.of(PAPERS, BY_NAME)) {
      Deal deal =
          under(
              new Deal(
                  Trades.like(CDX.trade(), Schedule.ofYears(5, 1), CDX.trade().pools().keySet())
                      .tranche(CDX.trade().tranches().get(1))
                      .build(),
                  CDX.market(),
                  List.of()),
              mixture);
      Pricer.Builder builder = Cases.pricer(deal, engine).paths(engine == Engine.MC ? 60_000 : 1);
      Result vector = Cases.price(builder);
      Result scalar = Cases.price(builder.backend(Backend.SCALAR));
      if (engine == Engine.MC) {
        for (Result result : List.of(vector, scalar)) {
          assertThat(result.parSpreadBp(0))
              .isCloseTo(exact(deal).parSpreadBp(0), within(4 * result.standardErrorBp(0)));
        }
        continue;
      }
      assertThat(vector.parSpreadBp(0)).isCloseTo(scalar.parSpreadBp(0), withinPercentage(0.02));
      assertThat(scalar.parSpreadBp(0))
          .isCloseTo(
              exact(deal).parSpreadBp(0), withinPercentage(100 * scalar.errorBound() + 0.02));
    }
  }

  @Test
  void aTrancheIsTheDifferenceOfTwoEquityTranches() {
    double mezzanine = exact(tranche(under(CDX, skew().build()), "P1", 3, 7)).expectedLoss(0, 19);
    double difference =
        exact(tranche(under(CDX, new Correlation.Flat(0.2796)), "P1", 0, 7)).expectedLoss(0, 19)
            - exact(tranche(under(CDX, new Correlation.Flat(0.1236)), "P1", 0, 3))
                .expectedLoss(0, 19);
    assertThat(mezzanine).isCloseTo(difference, withinPercentage(0.01));
    Deal whole = under(CDX, skew().point(Strike.percent(100), 1).build());
    assertThat(
            exact(tranche(whole, "P1", 0, 42)).expectedLoss(0, 19)
                + exact(tranche(whole, "P1", 42, 100)).expectedLoss(0, 19))
        .isCloseTo(-600 * Math.expm1(-5 * 0.0085), withinPercentage(1e-3));
  }

  @Test
  void aSimulationOfAPlainCdoFollowsTheSameConvention() {
    Deal deal = under(CDX, skew().build());
    Result simulated = Cases.price(Cases.pricer(deal, Engine.MC).paths(50_000).threads(2));
    double[] expected = Cases.spreads(exact(deal));
    IntStream.range(0, expected.length)
        .forEach(
            t ->
                assertThat(simulated.parSpreadBp(t))
                    .isCloseTo(expected[t], within(4 * simulated.standardErrorBp(t))));
  }

  @Test
  void aSteepSkewIsNeverPricedSilently() {
    Deal steep =
        under(
            CDX,
            BaseCorrelation.builder()
                .point(Strike.percent(3), 0.1)
                .point(Strike.percent(6), 0.7)
                .build());
    for (Engine engine : List.of(Engine.EXACT, Engine.MC)) {
      assertThat(Cases.price(Cases.pricer(tranche(steep, "P1", 3, 6), engine).paths(1)).warnings())
          .anyMatch(
              warning -> warning.contains("at 5.00 years the expected loss of 3-6% is negative"));
    }
    assertThat(exact(tranche(steep, "P1", 0, 3)).warnings())
        .anyMatch(warning -> warning.contains("3-6%"));
    assertThat(
            exact(under(CDX, BaseCorrelation.builder().point(Strike.percent(3), 0.3).build()))
                .warnings())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 1, 5})
  void theImpliedLawIsALawWithThePoolsMean(double years) {
    Deal deal = under(CDX, skew().point(Strike.percent(100), 1).build());
    LossDistribution law = LossDistribution.of(deal.trade(), deal.market(), years);
    assertThat(Arrays.stream(law.probabilities()).min().orElseThrow()).isNotNegative();
    assertThat(Arrays.stream(law.probabilities()).sum()).isCloseTo(1, within(1e-12));
    assertThat(law.mean()).isCloseTo(-600 * Math.expm1(-0.0085 * years), withinPercentage(1e-4));
    Result skewed = exact(deal);
    // These quotes leave more loss above 30% than fits below 60%, the greatest at a recovery of
    // 0.4.
    assertThat(law.warnings())
        .anyMatch(
            warning ->
                years < 5 || (warning.contains("30-60%") && warning.contains("junior 15-30%")));
    for (int t = 0; t < DETACH.length - 1 && years == 5; t++) {
      LossLaw implied = new LossLaw(law.step(), law.probabilities());
      assertThat(implied.call(skewed.attach(t)) - implied.call(skewed.detach(t)))
          .isCloseTo(skewed.expectedLoss(t, 19), withinPercentage(0.01));
    }
  }

  /** market-225; for the slow reference, with one payment. */
  private static Deal square(Backend backend) {
    Deal deal = Cases.deal("market-225");
    Trade.Builder once =
        Trades.like(deal.trade(), Schedule.ofOnePeriod(5), deal.trade().pools().keySet());
    deal.trade().children().forEach(once::child);
    deal.trade().tranches().forEach(once::tranche);
    return backend == Backend.SIMD ? deal : new Deal(once.build(), deal.market(), List.of());
  }

  /** One child of market-225 under a parent that passes its loss straight on. */
  @ParameterizedTest
  @CsvSource({
    "MC,SIMD,0",
    "MC,SIMD,1",
    "MC,SIMD,2",
    "MC,SIMD,3",
    "MC,SIMD,4",
    "MC,SIMD,5",
    "MC,SCALAR,0",
    "AMC,SIMD,0",
    "AMC,SIMD,3"
  })
  void aTransformedChildRepricesItsSkewPrice(Engine engine, Backend backend, int index) {
    Deal deal = under(square(backend), skew().copula(index % 2 == 0 ? PAPERS : BY_NAME).build());
    Child child = deal.trade().children().get(index);
    String pool = child.pool().orElseThrow();
    Trade passed =
        Trades.like(deal.trade(), deal.trade().schedule(), List.of(pool))
            .child(Child.of(List.of(child), Strike.percent(0), Strike.percent(100)))
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(100)))
            .build();
    Result result =
        Cases.price(
            Cases.pricer(new Deal(passed, deal.market(), List.of()), engine)
                .backend(backend)
                .paths(engine == Engine.MC ? 100_000 : 3000));
    double skewPrice = exact(tranche(deal, pool, 5, 7)).parSpreadBp(0);
    assertThat(result.parSpreadBp(0))
        .isCloseTo(skewPrice, within(Math.max(0.005 * skewPrice, 3 * result.standardErrorBp(0))));
  }

  @ParameterizedTest
  @EnumSource(names = {"SIMD", "SCALAR"})
  void theModelsOwnLawChangesNothing(Backend backend) {
    Deal deal = square(backend);
    double[] flat =
        Cases.spreads(
            Cases.price(
                Cases.pricer(under(deal, new Correlation.Flat(0.3)), Engine.MC)
                    .backend(backend)
                    .paths(20_000)));
    double[] transformed =
        Cases.spreads(
            Cases.price(
                Cases.pricer(
                        under(
                            deal,
                            BaseCorrelation.builder()
                                .point(Strike.percent(3), 0.3)
                                .point(Strike.percent(30), 0.3)
                                .build()),
                        Engine.MC)
                    .backend(backend)
                    .paths(20_000)));
    assertThat(transformed).containsExactly(flat, within(0.01));
  }

  /**
   * Past defaults, or a low correlation, leave strikes at which a loss is certain or impossible.
   */
  @ParameterizedTest
  @CsvSource({"0.3,8", "0.02,0", "0.02,8", "0.95,0"})
  void aFlatSkewImpliesTheCopulasLawEvenAtItsEdges(double correlation, int defaults) {
    List<Credit> gone = CDX.market().credits().subList(0, defaults);
    Deal deal =
        new Deal(
            CDX.trade(),
            CDX.market().toBuilder(
                    credit ->
                        gone.contains(credit) ? credit.withCurve(CreditCurve.defaulted()) : credit)
                .build(),
            List.of());
    BaseCorrelation.Builder flat = BaseCorrelation.builder();
    Arrays.stream(DETACH).forEach(detach -> flat.point(Strike.percent(detach), correlation));
    for (double years : new double[] {0.25, 5}) {
      assertThat(
              LossDistribution.of(deal.trade(), under(deal, flat.build()).market(), years)
                  .probabilities())
          .containsExactly(
              LossDistribution.of(
                      deal.trade(), under(deal, new Correlation.Flat(correlation)).market(), years)
                  .probabilities(),
              within(1e-6));
    }
  }

  @ParameterizedTest
  @EnumSource
  void theIndexMapsOntoItselfAndARiskierPoolKeepsItsMean(BaseCorrelation.Mapping mapping) {
    BaseCorrelation mapped = skew().copula(PAPERS).index(CDX.market(), mapping).build();
    Result expected = exact(under(CDX, skew().build()));
    Result actual = exact(under(CDX, mapped));
    IntStream.range(0, DETACH.length - 1)
        .forEach(
            t ->
                assertThat(actual.expectedLoss(t, 19))
                    .isCloseTo(expected.expectedLoss(t, 19), withinPercentage(0.01)));
    assertThat(exact(tranche(under(riskier(), mapped), "P1", 0, 100)).expectedLoss(0, 19))
        .isCloseTo(-600 * Math.expm1(-5 * 0.017), withinPercentage(1e-3));
  }

  private static Deal riskier() {
    return new Deal(
        CDX.trade(),
        CDX.market().toBuilder(credit -> credit.withCurve(CreditCurve.ofHazard(0.017))).build(),
        List.of());
  }

  @Test
  void mappedStrikesMeetTheirDefinitions() {
    double ratio = Math.expm1(-5 * 0.017) / Math.expm1(-5 * 0.0085);
    Deal normalised =
        under(
            riskier(),
            skew().index(CDX.market(), BaseCorrelation.Mapping.NORMALISED_STRIKE).build());
    assertThat(exact(tranche(normalised, "P1", 0, 7 * ratio)).parSpreadBp(0))
        .isCloseTo(
            exact(tranche(under(riskier(), new Correlation.Flat(0.2796)), "P1", 0, 7 * ratio))
                .parSpreadBp(0),
            withinPercentage(0.01));

    double share =
        exact(tranche(under(CDX, new Correlation.Flat(0.2796)), "P1", 0, 7)).expectedLoss(0, 19)
            * ratio;
    double strike =
        Roots.between(
                k ->
                    exact(tranche(under(riskier(), new Correlation.Flat(0.2796)), "P1", 0, k))
                            .expectedLoss(0, 19)
                        - share,
                5,
                30,
                1e-6)
            .orElseThrow();
    Deal byLoss =
        under(riskier(), skew().index(CDX.market(), BaseCorrelation.Mapping.LOSS_RATIO).build());
    assertThat(exact(tranche(byLoss, "P1", 0, strike)).expectedLoss(0, 19))
        .isCloseTo(share, withinPercentage(0.01));
  }

  @Test
  void aSkewedSquareIsRefusedByNapAndPricedByConvolution() {
    Deal deal = under(Cases.deal("market-225"), skew().build());
    assertThatThrownBy(() -> Cases.pricer(deal, Engine.NAP).build())
        .hasMessageContaining("use mc or amc");
    assertThat(Cases.price(Cases.pricer(deal, Engine.AUTO).tolerance(0.03)).engine())
        .isEqualTo(Engine.CONVOLUTION);
  }
}
