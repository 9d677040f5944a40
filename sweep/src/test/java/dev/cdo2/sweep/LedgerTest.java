package dev.cdo2.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.sweep.Features.Curve;
import dev.cdo2.sweep.Features.Dates;
import dev.cdo2.sweep.Features.Defaults;
import dev.cdo2.sweep.Features.Index;
import dev.cdo2.sweep.Features.Model;
import dev.cdo2.sweep.Features.Notionals;
import dev.cdo2.sweep.Features.Payoff;
import dev.cdo2.sweep.Features.Recovery;
import dev.cdo2.sweep.Features.Shorts;
import dev.cdo2.sweep.Features.WriteDowns;
import dev.cdo2.trade.LegConvention;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each kind of trade against a ledger with enough paths to show a small flow that is missing. */
class LedgerTest {
  @ParameterizedTest
  @CsvSource({
    "PLAIN, UNROUNDED, YEARS, CONTINUOUS, ALL_ALIVE",
    "PLAIN, EQUAL, STANDARD, CONTINUOUS, ALL_ALIVE",
    "PLAIN, ROUND, SEASONED, CONTINUOUS, SOME_DEFAULTED",
    "PLAIN, ROUND, SEASONED, PERIOD_END, SOME_DEFAULTED",
    "PLAIN, EQUAL, FORWARD, CONTINUOUS, SOME_DEFAULTED",
    "PLAIN, LOANS, YEARS, CONTINUOUS, ALL_ALIVE",
    "PLAIN, LOANS, STANDARD, PERIOD_END, SOME_DEFAULTED",
    "PLAIN, LOANS, FORWARD, CONTINUOUS, ALL_ALIVE",
    "BASKET, UNROUNDED, STANDARD, CONTINUOUS, ALL_ALIVE",
    "BASKET, ROUND, FORWARD, PERIOD_END, ALL_ALIVE",
    "SWAP, EQUAL, STANDARD, CONTINUOUS, ALL_ALIVE",
    "INDEX_SWAP, EQUAL, SEASONED, CONTINUOUS, SOME_DEFAULTED",
    "INDEX_SWAP, EQUAL, FORWARD, CONTINUOUS, ALL_ALIVE",
    "SQUARED, EQUAL, SEASONED, CONTINUOUS, SOME_DEFAULTED"
  })
  void legsValueUpfrontAndLife(
      Payoff payoff, Notionals notionals, Dates dates, LegConvention legs, Defaults defaults) {
    Features features =
        new Features(
            payoff,
            Curve.PAR_SPREADS,
            Model.FLAT,
            Recovery.VARIED,
            notionals,
            Shorts.NO_SHORTS,
            dates,
            legs,
            defaults,
            WriteDowns.NOT_SAID,
            payoff == Payoff.INDEX_SWAP ? Index.NAMED : Index.NO_INDEX,
            Features.Terms.AS_SCHEDULED);
    assertThat(new Sweep(new MixedDeal(features.toString().hashCode(), features)).faults(250_000))
        .isEmpty();
  }

  /** Between them the seeds have a trigger and none, with prepayment and without. */
  @ParameterizedTest
  @CsvSource({
    "PREPAID, STANDARD, CONTINUOUS, 1",
    "PREPAID, YEARS, PERIOD_END, 2",
    "PRO_RATA, STANDARD, CONTINUOUS, 3",
    "PRO_RATA, YEARS, PERIOD_END, 4",
    "PRO_RATA, FORWARD, CONTINUOUS, 5",
    "PRO_RATA, YEARS, CONTINUOUS, 6"
  })
  void theTermsOfALoanPool(Features.Terms terms, Dates dates, LegConvention legs, long seed) {
    Features features =
        new Features(
            Payoff.PLAIN,
            Curve.HAZARD,
            Model.FLAT,
            Recovery.VARIED,
            Notionals.LOANS,
            Shorts.NO_SHORTS,
            dates,
            legs,
            seed % 2 == 0 ? Defaults.ALL_ALIVE : Defaults.SOME_DEFAULTED,
            WriteDowns.NOT_SAID,
            Index.NO_INDEX,
            terms);
    assertThat(new Sweep(new MixedDeal(seed, features)).faults(150_000)).isEmpty();
  }

  @Test
  void itsCalendarIsTheStandardOne() {
    Calendar dates = Calendar.standard(LocalDate.of(2027, 1, 15), LocalDate.of(2027, 6, 20));
    // From Monday 21 December to Monday 22 March, and then through Sunday 20 June.
    assertThat(dates.periods())
        .extracting(period -> Math.round(360 * period.accrual()))
        .containsExactly(91L, 91L);
    assertThat(360 * dates.periods().getFirst().accrued()).isCloseTo(26, within(1e-9));
    assertThat(365 * dates.settlement()).isCloseTo(5, within(1e-9));
  }
}
