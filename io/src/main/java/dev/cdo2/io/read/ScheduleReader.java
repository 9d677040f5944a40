package dev.cdo2.io.read;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.json.Json;
import dev.cdo2.market.CdsRoll;
import dev.cdo2.trade.BusinessDay;
import dev.cdo2.trade.DatedSchedule;
import dev.cdo2.trade.DayCount;
import dev.cdo2.trade.Schedule;
import java.time.LocalDate;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads {@code trade.schedule}. */
final class ScheduleReader {
  private ScheduleReader() {}

  static Schedule read(Json json, Optional<LocalDate> today) {
    json.only(
        "years",
        "maturity",
        "tenor",
        "tradeDate",
        "roll",
        "paymentsPerYear",
        "dayCount",
        "businessDay",
        "holidays",
        "onRollDates",
        "accrualStart",
        "stepInDate",
        "settlementDate");
    if (Stream.of("years", "maturity", "tenor").filter(key -> json.find(key).isPresent()).count()
        != 1) {
      throw json.error("give exactly one of \"years\", \"maturity\" and \"tenor\"");
    }
    int paymentsPerYear = json.find("paymentsPerYear").map(Json::integer).orElse(4);
    if (json.find("years").isPresent()) {
      double years = json.only("years", "paymentsPerYear").get("years").number();
      return json.check(() -> Schedule.ofYears(years, paymentsPerYear));
    }

    LocalDate maturity =
        maturity(
            json,
            json.find("tenor").isPresent()
                ? Optional.of(json.get("tradeDate").date())
                : Optional.empty(),
            json.find("roll")
                .map(roll -> roll.choice("roll rule", CdsRoll.values()))
                .orElse(CdsRoll.SEMIANNUAL));
    DatedSchedule.Builder schedule =
        json.check(() -> Schedule.toMaturity(maturity).paymentsPerYear(paymentsPerYear));
    json.find("dayCount")
        .ifPresent(given -> schedule.dayCount(given.choice("day count", DayCount.values())));
    json.find("businessDay")
        .ifPresent(
            given -> schedule.businessDay(given.choice("business-day rule", BusinessDay.values())));
    json.find("holidays")
        .ifPresent(
            given -> schedule.holidays(Holidays.read(given, today.orElse(maturity), maturity)));
    date(json, "tradeDate", schedule::tradeDate);
    json.find("onRollDates").ifPresent(given -> schedule.onRollDates(given.bool()));
    date(json, "accrualStart", schedule::accrualStart);
    date(json, "stepInDate", schedule::stepInDate);
    date(json, "settlementDate", schedule::settlementDate);
    return schedule.build();
  }

  /** An object's {@code maturity}, or that of its {@code tenor} from a day. */
  static LocalDate maturity(Json json, Optional<LocalDate> from, CdsRoll roll) {
    if (json.atMostOneOf("tenor", "maturity").find("tenor").isEmpty()) {
      return json.get("maturity").date();
    }
    String tenor = json.get("tenor").text();
    return json.get("tenor").check(() -> maturity(tenor, from, roll));
  }

  static LocalDate maturity(String tenor, Optional<LocalDate> from, CdsRoll roll) {
    return roll.maturity(
        CdsDates.checked(
            "the tenor's start",
            from.orElseThrow(() -> Checks.invalid("a tenor needs market.valuationDate; add it"))),
        Tenors.parse(tenor));
  }

  private static void date(
      Json json, String key, Function<LocalDate, DatedSchedule.Builder> setter) {
    json.find(key)
        .ifPresent(
            given -> {
              LocalDate date = given.date();
              given.check(() -> setter.apply(date));
            });
  }
}
