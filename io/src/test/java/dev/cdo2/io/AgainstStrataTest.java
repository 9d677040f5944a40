package dev.cdo2.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.opengamma.strata.basics.ReferenceData;
import com.opengamma.strata.basics.StandardId;
import com.opengamma.strata.basics.currency.Currency;
import com.opengamma.strata.basics.date.DayCounts;
import com.opengamma.strata.basics.date.HolidayCalendarIds;
import com.opengamma.strata.basics.schedule.Frequency;
import com.opengamma.strata.collect.array.DoubleArray;
import com.opengamma.strata.collect.tuple.Pair;
import com.opengamma.strata.market.curve.CurveName;
import com.opengamma.strata.pricer.common.PriceType;
import com.opengamma.strata.pricer.credit.ConstantRecoveryRates;
import com.opengamma.strata.pricer.credit.ImmutableCreditRatesProvider;
import com.opengamma.strata.pricer.credit.IsdaCdsProductPricer;
import com.opengamma.strata.pricer.credit.IsdaCreditDiscountFactors;
import com.opengamma.strata.pricer.credit.LegalEntitySurvivalProbabilities;
import com.opengamma.strata.product.common.BuySell;
import com.opengamma.strata.product.credit.Cds;
import com.opengamma.strata.product.credit.CreditCouponPaymentPeriod;
import com.opengamma.strata.product.credit.ResolvedCds;
import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Timeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Schedules and curves, against OpenGamma Strata's ISDA model. */
class AgainstStrataTest {
  private static final LocalDate TODAY = LocalDate.of(2025, 2, 10);
  private static final StandardId NAME = StandardId.of("test", "A");
  private static final ReferenceData DATA = ReferenceData.standard();
  @TempDir Path folder;

  private static ResolvedCds cds(LocalDate maturity, boolean newYork) {
    return Cds.of(
            BuySell.BUY,
            NAME,
            Currency.USD,
            1,
            LocalDate.of(2024, 12, 20),
            maturity,
            Frequency.P3M,
            newYork ? HolidayCalendarIds.USNY : HolidayCalendarIds.SAT_SUN,
            0.01)
        .resolve(DATA);
  }

  private static IsdaCreditDiscountFactors curve(double[] times, double[] zeroRates) {
    return IsdaCreditDiscountFactors.of(
        Currency.USD,
        TODAY,
        CurveName.of("curve"),
        DoubleArray.copyOf(times),
        DoubleArray.copyOf(zeroRates),
        DayCounts.ACT_365F);
  }

  private Deal deal() throws IOException {
    return Deal.read(
        Files.writeString(
            folder.resolve("deal.json"),
            """
            {"trade": {"schedule": {"maturity": "2034-12-20", "holidays": "USNY"},
                       "tranches": [{"attach": "0%", "detach": "100%"}], "recoveryWritesDown": true},
             "market": {"valuationDate": "2025-02-10", "correlation": 0.3,
                        "discount": {"times": [5], "zeroRates": [0.04]},
                        "names": [{"name": "A", "recovery": 0.4, "1Y": 80, "5Y": 190, "10Y": 260}]}}
            """));
  }

  @Test
  void aScheduleOnANamedCalendar() throws IOException {
    List<Timeline.Entry> ours = deal().trade().schedule().timeline(Optional.of(TODAY)).periods();
    List<CreditCouponPaymentPeriod> theirs =
        cds(LocalDate.of(2034, 12, 20), true).getPaymentPeriods();
    assertThat(ours.stream().map(period -> period.paymentDate().orElseThrow()))
        .containsExactlyElementsOf(
            theirs.stream().map(CreditCouponPaymentPeriod::getPaymentDate).toList());
    assertThat(ours.stream().mapToDouble(Timeline.Entry::accrual).toArray())
        .containsExactly(
            theirs.stream().mapToDouble(CreditCouponPaymentPeriod::getYearFraction).toArray(),
            within(1e-14));
  }

  /** Strata's view of a market's first name, on our bootstrapped curve. */
  private static ImmutableCreditRatesProvider rates(Market market) {
    HazardCurves curves = new HazardCurves(market);
    double[] times = IntStream.rangeClosed(1, 3700).mapToDouble(day -> day / 365.0).toArray();
    double[] hazards =
        Arrays.stream(times)
            .map(
                time ->
                    -Math.log1p(-curves.defaultProbability(market.credits().getFirst(), time))
                        / time)
            .toArray();
    return ImmutableCreditRatesProvider.builder()
        .valuationDate(TODAY)
        .discountCurves(
            Map.of(Currency.USD, curve(new double[] {1, 20}, new double[] {0.04, 0.04})))
        .creditCurves(
            Map.of(
                Pair.of(NAME, Currency.USD),
                LegalEntitySurvivalProbabilities.of(NAME, curve(times, hazards))))
        .recoveryRateCurves(Map.of(NAME, ConstantRecoveryRates.of(NAME, TODAY, 0.4)))
        .build();
  }

  @ParameterizedTest
  @CsvSource({
    "2025-12-20,name,A,buy",
    "2028-06-20,name,A,sell",
    "2034-12-20,name,A,buy",
    "2029-12-20,index,Solo,sell"
  })
  void aCdsHasStratasValueAndAccrued(LocalDate maturity, String kind, String label, String side)
      throws IOException {
    Deal deal =
        Deal.read(
            Files.writeString(
                folder.resolve("cds.json"),
"""
{"trade": {"schedule": {"maturity": "%s"}, "cds": {"%s": "%s", "notional": 1e7, "couponBp": 100, "side": "%s"}},
 "market": {"valuationDate": "2025-02-10", "indices": {"Solo": {"constituents": ["A"]}},
            "discount": {"times": [5], "zeroRates": [0.04]},
            "names": [{"name": "A", "recovery": 0.4, "1Y": 80, "5Y": 190, "10Y": 260}]}}
"""
                    .formatted(maturity, kind, label, side)));
    ResolvedCds theirs = cds(maturity, false);
    double upfront =
        IsdaCdsProductPricer.DEFAULT.price(
            theirs, rates(deal.market()), LocalDate.of(2025, 2, 13), PriceType.CLEAN, DATA);
    try (Pricer pricer = Pricer.builder(deal.trade(), deal.market()).build()) {
      Result ours = pricer.price();
      // A hundredth of a basis point a year, as for the quotes.
      double allowed = 1e-6 * ours.riskyAnnuity(0);
      assertThat(ours.upfrontPercent(0)).isCloseTo(100 * upfront, within(100 * allowed / 1e7));
      assertThat(ours.presentValue(0))
          .isCloseTo(
              (side.equals("buy") ? 1e7 : -1e7) * upfront * Math.exp(-0.04 * 3 / 365),
              within(allowed));
      assertThat(ours.accrued(0))
          .isCloseTo(1e5 * theirs.accruedYearFraction(TODAY.plusDays(1)), within(1e-6));
      assertThat(pricer.risk().tradedCdsHedge(0, 0))
          .isCloseTo(side.equals("buy") ? 1e7 : -1e7, withinPercentage(0.01));
    }
  }

  @Test
  void strataRepricesTheQuotesOnOurBootstrappedCurve() throws IOException {
    ImmutableCreditRatesProvider rates = rates(deal().market());
    Map.of(2025, 80.0, 2029, 190.0, 2034, 260.0)
        .forEach(
            (year, quote) ->
                assertThat(
                        1e4
                            * IsdaCdsProductPricer.DEFAULT.parSpread(
                                cds(LocalDate.of(year, 12, 20), false),
                                rates,
                                LocalDate.of(2025, 2, 13),
                                DATA))
                    .isCloseTo(quote, within(0.01)));
  }
}
