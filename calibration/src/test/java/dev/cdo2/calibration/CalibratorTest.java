package dev.cdo2.calibration;

import static dev.cdo2.market.Correlation.Mixture.Mixing.NAME;
import static dev.cdo2.market.Correlation.Mixture.Mixing.PORTFOLIO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Krekel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * On Li and Liang's CDX quotes of 31 August 2005, with a homogeneous pool at the index's spread.
 */
class CalibratorTest {
  private static final List<Quote> CDX =
      List.of(
          Quote.ofUpfront(0, 3, 40.4, 500).withBidOffer(40.1, 40.6),
          Quote.ofSpread(3, 7, 133).withBidOffer(131, 135),
          Quote.ofSpread(7, 10, 35.5).withBidOffer(34, 37),
          Quote.ofSpread(10, 15, 20.3).withBidOffer(19.5, 21),
          Quote.ofSpread(15, 30, 10.3).withBidOffer(9.5, 11));

  private static Market market(Correlation correlation) {
    Market.Builder market = Market.builder(DiscountCurve.flat(0.043)).correlation(correlation);
    IntStream.range(0, 125)
        .forEach(i -> market.credit(Credit.of("N" + i, CreditCurve.ofHazard(0.0085), 0.4)));
    return market.build();
  }

  private static Trade trade(double years) {
    Trade.Builder trade = Trade.builder(Schedule.ofYears(years, 4));
    CDX.forEach(quote -> trade.tranche(quote.tranche()));
    return trade.build();
  }

  private static Calibrator calibrator(List<Quote> quotes) {
    return Calibrator.of(trade(5), market(new Correlation.Flat(0.3)), quotes);
  }

  private static Correlation.Mixture mixture(Correlation.Mixture.Mixing mixing, double... pairs) {
    return new Correlation.Mixture(
        IntStream.range(0, pairs.length / 2)
            .mapToObj(i -> new Correlation.Mixture.Component(pairs[2 * i], pairs[2 * i + 1]))
            .toList(),
        mixing);
  }

  private static List<Quote> quotesOf(Correlation correlation, double years) {
    try (Pricer pricer =
        Pricer.builder(trade(years), market(correlation)).integrationTolerance(1e-7).build()) {
      Result result = pricer.price();
      return IntStream.range(0, CDX.size())
          .mapToObj(
              t ->
                  t == 0
                      ? Quote.ofUpfront(0, 3, result.upfrontPercent(0), 500)
                      : Quote.ofSpread(
                          CDX.get(t).attachPercent(),
                          CDX.get(t).detachPercent(),
                          result.parSpreadBp(t)))
          .map(quote -> quote.withSchedule(Schedule.ofYears(years, 4)))
          .toList();
    }
  }

  private static double[] correlations(Calibration fitted) {
    return ((BaseCorrelation) fitted.correlation())
        .points().stream().mapToDouble(BaseCorrelation.Point::correlation).toArray();
  }

  /** 0.01 bp, which of an upfront in percent is 1e-4. */
  private static void assertReprices(Calibration fitted) {
    fitted
        .fit()
        .forEach(
            fit ->
                assertThat(fit.model())
                    .as("%s", fit.quote())
                    .isCloseTo(
                        fit.quote().mid(),
                        within(fit.quote().couponBp().isPresent() ? 1e-4 : 0.01)));
  }

  @Test
  void baseCorrelationsAreTheIndependentOnes() {
    Calibration fitted = calibrator(CDX).baseCorrelation();
    assertThat(correlations(fitted))
        .containsExactly(new double[] {0.1236, 0.2796, 0.3657, 0.4744, 0.7009}, within(0.002));
    assertReprices(fitted);
  }

  @Test
  void eachMaturityGetsItsOwnCurve() {
    Calibration fitted =
        calibrator(
                Stream.concat(
                        quotesOf(new Correlation.Flat(0.4), 7).stream(),
                        quotesOf(new Correlation.Flat(0.2), 3).stream())
                    .toList())
            .baseCorrelation();
    assertThat(correlations(fitted))
        .containsExactly(
            new double[] {0.2, 0.2, 0.2, 0.2, 0.2, 0.4, 0.4, 0.4, 0.4, 0.4}, within(1e-5));
    assertReprices(fitted);
    assertThat(quotesOf(fitted.correlation(), 5).get(1).mid())
        .isCloseTo(quotesOf(new Correlation.Flat(0.3), 5).get(1).mid(), within(0.01));
  }

  @Test
  void compoundCorrelationHasTwoRootsOrOneOrNone() {
    double[] both = calibrator(CDX).compoundCorrelations(CDX.get(1));
    assertThat(both).hasSize(2);
    Arrays.stream(both)
        .forEach(
            root ->
                assertThat(quotesOf(new Correlation.Flat(root), 5).get(1).mid())
                    .isCloseTo(133, within(0.01)));
    assertThat(calibrator(CDX).compoundCorrelations(CDX.getFirst()))
        .containsExactly(new double[] {0.1236}, within(0.002));
    Quote rich = Quote.ofSpread(3, 7, 600);
    assertThat(calibrator(List.of(rich)).compoundCorrelations(rich)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, -77, 123456789})
  void theMixtureBeatsThePapersFromAnySeed(long seed) {
    List<Quote> papers = quotesOf(mixture(PORTFOLIO, 0, 0.7607, 0.264, 0.0237, 0.885, 0.2156), 5);
    for (List<Quote> quotes :
        List.of(CDX, CDX.stream().map(quote -> quote.withWeight(1)).toList())) {
      double theirs =
          IntStream.range(0, 5)
              .mapToDouble(
                  t ->
                      quotes.get(t).weight()
                          * Math.pow(papers.get(t).mid() - quotes.get(t).mid(), 2))
              .sum();
      assertThat(calibrator(quotes).mixture(3, PORTFOLIO, seed, _ -> {}).objective())
          .isLessThan(theirs);
    }
  }

  @Property(seed = "1", tries = 12)
  void quotesFromAKnownMixtureAreMatched(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double low = random.nextDouble(0.3, 0.8);
    double high = random.nextDouble(0.02, 0.19);
    Correlation known =
        mixture(
            PORTFOLIO,
            random.nextBoolean() ? 0 : random.nextDouble(0.1),
            low,
            random.nextDouble(0.15, 0.5),
            1 - low - high,
            random.nextDouble(0.6, 0.98),
            high);
    assertReprices(calibrator(quotesOf(known, 5)).mixture(3, PORTFOLIO, seed, _ -> {}));
  }

  @Test
  void aMixtureByNameIsMatchedAndRepeats() {
    Calibrator calibrator = calibrator(quotesOf(mixture(NAME, 0.1, 0.6, 0.7, 0.4), 5));
    List<Double> progress = new ArrayList<>();
    Calibration fitted = calibrator.mixture(2, NAME, 4, progress::add);
    assertReprices(fitted);
    assertThat(progress).isSorted().endsWith(1.0);
    assertThat(calibrator.mixture(2, NAME, 4, _ -> {}).correlation())
        .isEqualTo(fitted.correlation());
  }

  @Test
  void impossibleQuotesAreNamed() {
    assertThatThrownBy(
            () ->
                calibrator(
                    List.of(CDX.getFirst(), Quote.ofSpread(3, 7, 95), Quote.ofSpread(7, 10, 113))))
        .hasMessageContainingAll("7-10% at 113 bp", "3-7% at 95 bp");
    assertThatThrownBy(() -> calibrator(List.of(Quote.ofUpfront(0, 3, 80, 500))).baseCorrelation())
        .hasMessageContaining("no base correlation reaches the quote of 0-3% at 80% upfront");
    assertThatThrownBy(() -> calibrator(List.of(CDX.getFirst(), CDX.get(2))).baseCorrelation())
        .hasMessageContaining("should attach at 3%");
  }

  @Test
  void theCurveEndsWithOneAtAHundredPercent() {
    Calibration fitted =
        calibrator(Stream.concat(CDX.stream(), Stream.of(Quote.ofSpread(30, 100, 2))).toList())
            .baseCorrelation();
    assertThat(correlations(fitted)).endsWith(1);
    assertThat(fitted.warnings()).anyMatch(warning -> warning.contains("30-100% at 2 bp"));
  }

  @Test
  void underKrekelsRecoveryTheFittedSkewRepricesItsQuotes() {
    Market market =
        market(new Correlation.Flat(0.3)).toBuilder(credit -> credit)
            .stochasticRecovery(Krekel.STANDARD)
            .build();
    Correlation skew = Calibrator.of(trade(5), market, CDX).baseCorrelation().correlation();
    try (Pricer pricer =
        Pricer.builder(trade(5), market.toBuilder(credit -> credit).correlation(skew).build())
            .build()) {
      Result result = pricer.price();
      assertThat(result.upfrontPercent(0)).isCloseTo(40.4, within(0.01));
      assertThat(IntStream.range(1, 5).mapToDouble(result::parSpreadBp).toArray())
          .containsExactly(new double[] {133, 35.5, 20.3, 10.3}, within(0.03));
    }
  }
}
