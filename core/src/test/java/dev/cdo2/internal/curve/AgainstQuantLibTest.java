package dev.cdo2.internal.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.market.CdsRoll;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Timeline;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Curves and schedules against the values that {@code tools/quantlib_values.py} wrote. */
class AgainstQuantLibTest {
  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/quantlib-curves.csv", numLinesToSkip = 1)
  void creditCurves(
      LocalDate date,
      CdsRoll roll,
      double rate,
      double recovery,
      String months,
      String quotes,
      double coupon,
      String probabilities) {
    List<Period> tenors =
        Arrays.stream(numbers(months)).mapToObj(count -> Period.ofMonths((int) count)).toList();
    CreditCurve curve =
        coupon == 0
            ? CreditCurve.ofParSpreads(tenors, numbers(quotes))
            : CreditCurve.ofUpfronts(tenors, numbers(quotes), coupon);
    Credit credit = Credit.of("A", curve, recovery).withBeta(0);
    HazardCurves curves =
        new HazardCurves(
            Market.builder(DiscountCurve.flat(rate))
                .valuationDate(date)
                .roll(roll)
                .credit(credit)
                .build());
    double[] times = {0.25, 1, 2.5, 5, 12};
    for (int i = 0; i < times.length; i++) {
      assertThat(curves.defaultProbability(credit, times[i]))
          .isCloseTo(numbers(probabilities)[i], withinPercentage(0.02));
    }
    for (int k = 0; k < tenors.size() && coupon == 0; k++) {
      NameCurve fitted = new NameCurve(curves, credit).want();
      SwapStrip swap = fitted.shape.bootstrap.strip(List.of(roll.maturity(date, tenors.get(k))));
      swap.value(fitted.hazards);
      assertThat(swap.parSpreadBp(0, recovery)).isCloseTo(numbers(quotes)[k], within(1e-8));
    }
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/quantlib-schedules.csv", numLinesToSkip = 1)
  void schedules(
      LocalDate date, int months, CdsRoll roll, LocalDate maturity, String payments, String days) {
    assertThat(roll.maturity(date, Period.ofMonths(months))).isEqualTo(maturity);
    List<Timeline.Entry> periods =
        Schedule.toMaturity(maturity).build().timeline(Optional.of(date)).periods();
    assertThat(periods.stream().map(period -> period.paymentDate().orElseThrow().toString()))
        .containsExactly(payments.split(" ", -1));
    assertThat(periods.stream().mapToDouble(period -> 360 * period.accrual()).toArray())
        .containsExactly(numbers(days), within(1e-9));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/quantlib-ois.csv", numLinesToSkip = 1)
  void discountCurves(LocalDate date, String tenors, String rates, String discounts) {
    DiscountCurve curve =
        DiscountCurve.ofOisRates(
            date,
            Arrays.stream(tenors.split(" ")).map(tenor -> Period.parse("P" + tenor)).toList(),
            numbers(rates));
    assertThat(DoubleStream.of(0.25, 1, 2.5, 5, 9).map(curve::discountFactor).toArray())
        .containsExactly(numbers(discounts), within(1e-10));
  }
}
