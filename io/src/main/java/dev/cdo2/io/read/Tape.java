package dev.cdo2.io.read;

import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Titles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A loan tape: a table with a row for each loan, which may serve as both the names and the
 * notionals. Its columns are known by their {@link Role}s.
 */
final class Tape {
  static final Predicate<String> NAME =
      title -> Role.OBLIGOR.isTitle(title) || Role.LOAN.isTitle(title);

  /** For finding a tape among the tables of a file. */
  static final TableKind KIND = new TableKind(List.of(NAME, Role.EXPOSURE::isHintedBy));

  private Tape() {}

  private static boolean has(Table table, Role role) {
    return !role.filledBy(table).isEmpty();
  }

  /**
   * Whether a table has the loans' sizes beside something that only loans have.
   *
   * @param sized whether its rows are known to have one size each, under whatever title
   */
  static boolean is(Table table, boolean sized) {
    List<String> sizes = Role.EXPOSURE.filledBy(table).stream().map(table::title).toList();
    boolean rated =
        has(table, Role.PD)
            || has(table, Role.RATING)
            || table.free().stream().map(table::title).anyMatch(CurveTitles::isCurve);
    return sizes.isEmpty()
        ? sized && (has(table, Role.LGD) || has(table, Role.PD))
        : has(table, Role.LGD)
            || has(table, Role.AMORTISATION)
            || (has(table, Role.MATURITY) && rated)
            || sizes.stream()
                .anyMatch(title -> Role.words(title).matches(".*\\b(ead|exposure at default)\\b.*"))
            || (sized && has(table, Role.PD));
  }

  /** Takes the column that names the obligor, or else the loan. */
  static int name(Table table, boolean isTape) {
    if (!isTape && !table.titled(Titles.NAME).isEmpty()) {
      return table.require(Titles.NAME);
    }
    OptionalInt loan = Role.LOAN.find(table, false);
    boolean chosen = loan.isPresent() && table.isMapped(loan.getAsInt());
    OptionalInt obligor = Role.OBLIGOR.find(table, isTape && !chosen);
    loan.ifPresent(obligor.isPresent() ? table::pass : table::take);
    return obligor.isPresent()
        ? table.take(obligor.getAsInt())
        : loan.orElseGet(() -> table.require("obligor"));
  }

  /** The column of the loans' sizes, which is not yet taken. */
  static int exposure(Table table) {
    return Role.EXPOSURE
        .find(table, true)
        .orElseThrow(
            () -> {
              List<Integer> numbers =
                  table.free().stream()
                      .filter(
                          c ->
                              table.rows().getFirst().isAmount(c)
                                  && Arrays.stream(Role.values())
                                      .noneMatch(role -> role.isTitle(table.title(c))))
                      .toList();
              return table.error(
                  "this is a tape of loans, and no column says what each owes; "
                      + (numbers.isEmpty()
                          ? "add one titled \"notional\""
                          : "if "
                              + table.describe(numbers.getFirst())
                              + " does, say so by "
                              + table.choosing("notional", numbers.getFirst())
                              + ", and otherwise add one"));
            });
  }

  /** Gives a role's column the plain title by which the readers of any names know it. */
  static void settle(Table table, Role role, boolean wary) {
    role.find(table, wary).ifPresent(column -> table.retitle(column, role.title));
  }

  /**
   * The same for each probability of default. One with no time is for a year.
   *
   * @param wary whether the rows have no other source of curves
   */
  static void settleProbabilities(Table table, boolean wary, Findings findings) {
    Map<String, List<Integer>> byTime = new LinkedHashMap<>();
    table.free().stream()
        .filter(c -> Role.PD.isTitle(table.title(c)))
        .forEach(c -> byTime.computeIfAbsent(time(table.title(c)), _ -> new ArrayList<>()).add(c));
    boolean hasCurve =
        table.free().stream()
            .map(table::title)
            .anyMatch(title -> !Role.PD.isTitle(title) && CurveTitles.isPoint(title));
    if (byTime.isEmpty() && !hasCurve && wary) {
      Role.PD.refuseIfOneMight(table);
    }
    List<Integer> bare = byTime.remove("");
    if (bare != null && !hasCurve && (byTime.isEmpty() || byTime.containsKey("1Y"))) {
      byTime.computeIfAbsent("1Y", _ -> new ArrayList<>()).addAll(bare);
    }
    byTime.forEach(
        (time, all) -> {
          List<Integer> kept =
              Stream.<Predicate<Integer>>of(table::isMapped, c -> !table.isIgnoredElsewhere(c))
                  .map(first -> all.stream().filter(first).toList())
                  .filter(some -> !some.isEmpty())
                  .findFirst()
                  .orElse(all);
          String title = "pd_" + time.toLowerCase(Locale.ROOT);
          if (kept.size() > 1) {
            throw table.error(
                "columns "
                    + table.titles(kept)
                    + " could each be the probability of default within "
                    + time
                    + "; say which by "
                    + table.choosing(title, kept.getFirst())
                    + ", or with another of those titles");
          }
          all.stream().filter(c -> !kept.contains(c)).forEach(table::pass);
          if (time(table.title(kept.getFirst())).isEmpty()) {
            findings.warn(
                Warning.UNIT_IN_DOUBT,
                table.where()
                    + ": "
                    + table.describe(kept.getFirst())
                    + " is read as the probability of default within one year; say so, or give another time, by "
                    + table.choosing(title, kept.getFirst()));
          }
          table.retitle(kept.getFirst(), title);
        });
  }

  /** The time that a probability's title gives, in one spelling; empty if it gives none. */
  private static String time(String title) {
    return Tenors.within(title)
        .map(Tenors::plain)
        .orElse(Role.words(title).matches(".*\\b(annual|one year)\\b.*") ? "1Y" : "");
  }

  /** Leaves the loans' own terms to the reader of the notionals. */
  static void leaveTerms(Table table) {
    table.free().stream()
        .filter(
            c ->
                Stream.of(Role.MATURITY, Role.AMORTISATION, Role.RATE)
                    .anyMatch(role -> role.isTitle(table.title(c))))
        .forEach(table::pass);
  }
}
