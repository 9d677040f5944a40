package dev.cdo2.io.read;

import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Titles;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The titles of a loan tape: a table with a row for each loan, which may serve as both the names
 * and the notionals.
 */
final class Tape {
  static final List<String> LOSS = List.of("lgd", "loss given default");
  static final List<String> MATURITY =
      List.of(
          "maturity",
          "maturity date",
          "end date",
          "expiry",
          "final maturity",
          "years to maturity",
          "remaining years");
  static final List<String> AMORTISATION =
      List.of(
          "amortisation",
          "amortization",
          "amortisation type",
          "amortization type",
          "repayment type");

  /** In order of preference, as the next are. */
  private static final List<String> EXPOSURE =
      List.of(
          "notional",
          "ead",
          "exposure at default",
          "exposure",
          "balance",
          "current balance",
          "outstanding");

  private static final List<String> KEYS =
      List.of(
          "borrower id",
          "obligor id",
          "borrower",
          "borrower name",
          "loan id",
          "facility id",
          "loan");
  static final Predicate<String> NAME = Titles.among(Titles.NAME).or(Titles.among(KEYS));
  static final Predicate<String> BARE_PD =
      Titles.among(List.of("pd", "default probability", "probability of default"));
  static final Predicate<String> IS_EXPOSURE = Titles.among(EXPOSURE);

  private Tape() {}

  /** Takes the column that names the obligor, or else the loan. */
  static int name(Table table) {
    return table.titled(Titles.NAME).isEmpty() && first(table, KEYS).isPresent()
        ? table.take(first(table, KEYS).getAsInt())
        : table.require(Titles.NAME);
  }

  /**
   * The column of the loans' sizes, if a table is a tape: one that has such a column beside
   * something that only loans have.
   */
  static OptionalInt exposure(Table table) {
    boolean ofLoans =
        Stream.of(LOSS, AMORTISATION, EXPOSURE.subList(1, 3))
                .anyMatch(titles -> !table.titled(titles).isEmpty())
            || (!table.titled(MATURITY).isEmpty()
                && table.free().stream().map(table::title).anyMatch(CurveTitles::isCurve));
    return ofLoans ? first(table, EXPOSURE) : OptionalInt.empty();
  }

  static OptionalInt first(Table table, List<String> titles) {
    return titles.stream()
        .flatMap(title -> table.titled(List.of(title)).stream())
        .mapToInt(column -> column)
        .findFirst();
  }

  /**
   * Leaves the loans' own terms to the reader of the notionals, and has a probability with no time
   * be that of one year.
   */
  static void leaveToNames(Table table, int exposure, Names names, Findings findings) {
    names.unreadTape =
        Optional.of(
            table.where()
                + ": "
                + table.describe(exposure)
                + " gives the loans' sizes, and the trade has no notionals; give the file as trade.notionals too, or put that column in \"ignore\" to hold 1 of every name");
    table.pass(exposure);
    Stream.of(MATURITY, AMORTISATION)
        .flatMap(titles -> table.titled(titles).stream())
        .forEach(table::pass);
    if (table.free().stream().map(table::title).noneMatch(CurveTitles::isCurve)) {
      for (int column : table.free()) {
        String title = table.title(column);
        if (BARE_PD.test(title)) {
          findings.warn(
              Warning.UNIT_IN_DOUBT,
              table.where()
                  + ": \""
                  + title
                  + "\" is read as the probability of default within one year; to say so, or to give another time, "
                  + Table.howToMap("pd_1y"));
          table.rename(title, title.contains("%") ? "pd_1y %" : "pd_1y");
        }
      }
    }
  }
}
