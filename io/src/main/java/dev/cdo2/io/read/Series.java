package dev.cdo2.io.read;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.CdsRoll;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.Market;
import dev.cdo2.trade.DatedSchedule;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * An index is one series, whose maturities are fixed. A bare tenor is taken to be that of the
 * newest series, unless it could as well mean another.
 */
public final class Series {
  /**
   * The indices roll in March and September: most on the 20th, and CDX HY a week later, or on the
   * Monday after.
   */
  private static final int FIRST_ROLL = 20;

  private static final int ALL_ROLLED = 27;

  /** The tenors in years at which a series trades. */
  private static final int[] TENORS = {1, 2, 3, 5, 7, 10};

  /**
   * A level with a coupon, which is of a series that trades, and whose maturity came from a tenor.
   */
  private record Bare(String index, Place place, LocalDate maturity) {}

  private final List<Bare> bare = new ArrayList<>();

  private static boolean isRolling(LocalDate day) {
    return day.getMonthValue() % 6 == 3
        && day.getDayOfMonth() >= FIRST_ROLL
        && day.isBefore(CdsDates.businessDay(day.withDayOfMonth(ALL_ROLLED), 1, Set.of()));
  }

  /**
   * Refuses a maturity that a tenor has on a day on which some indices have rolled and others not.
   */
  static void checkRolled(LocalDate day, LocalDate maturity) {
    if (isRolling(day)) {
      throw Checks.invalid(
          "on %s the tenor could mean the series that matures on %s, or the one of %s, since CDX HY rolls a week after the others; give the \"maturity\" in its place",
          day, maturity, maturity.minusMonths(6));
    }
  }

  /**
   * Whether a trade that ends on a day may be on an older series than one whose tenor ends on
   * another.
   */
  private static boolean mayBeOlder(LocalDate traded, LocalDate maturity) {
    return traded.isBefore(maturity)
        && traded.getDayOfMonth() == FIRST_ROLL
        && traded.getMonthValue() % 6 == 0;
  }

  private static boolean isOfTheNewest(LocalDate today, LocalDate maturity) {
    return Arrays.stream(TENORS)
        .anyMatch(
            years -> CdsRoll.SEMIANNUAL.maturity(today, Period.ofYears(years)).equals(maturity));
  }

  private static String doubt(LocalDate traded, LocalDate maturity) {
    return "the tenor could mean the newest series, which matures on "
        + maturity
        + ", or an older one, since the trade matures on "
        + traded
        + "; give the \"maturity\" in its place";
  }

  /** That of a tenor in the quotes of an index's tranches, whose deal ends on some day. */
  public static LocalDate maturity(LocalDate today, Period tenor, LocalDate traded) {
    LocalDate maturity = CdsRoll.SEMIANNUAL.maturity(today, tenor);
    if (!traded.equals(maturity)) {
      checkRolled(today, maturity);
    }
    if (mayBeOlder(traded, maturity) && !isOfTheNewest(today, traded)) {
      throw new InvalidInputException(doubt(traded, maturity));
    }
    return maturity;
  }

  /**
   * Takes in one of an index's levels. A par spread at a tenor is no series', and rolls as a name's
   * does.
   */
  void add(String index, IndexQuote level, Market market) {
    if (level.byTenor() && level.couponBp().isPresent()) {
      level
          .place()
          .check(
              () -> {
                checkRolled(market.valuationDate().orElseThrow(), level.maturity());
                return bare.add(new Bare(index, level.place(), level.maturity()));
              });
    }
  }

  /** Holds the tenors of the index that a trade is on against the trade's maturity. */
  void check(Marks marks, Market market, Findings findings) {
    if (marks.scaledBy() == Marks.NONE
        || !(marks.trade().schedule() instanceof DatedSchedule dates)) {
      return;
    }
    CreditIndex index = market.indices().get(marks.scaledBy());
    if (!marks.isOn(index)
        || index.levels().stream().anyMatch(level -> level.maturity().equals(dates.maturity()))) {
      return;
    }
    for (Bare level : bare) {
      if (level.index.equals(index.name()) && mayBeOlder(dates.maturity(), level.maturity)) {
        if (!isOfTheNewest(market.valuationDate().orElseThrow(), dates.maturity())) {
          throw level.place.error(doubt(dates.maturity(), level.maturity));
        }
        findings.warn(
            Warning.INDEX_SERIES_ASSUMED,
            level.place.where() + ": " + doubt(dates.maturity(), level.maturity));
        return;
      }
    }
  }
}
