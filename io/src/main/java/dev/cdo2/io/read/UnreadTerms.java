package dev.cdo2.io.read;

import dev.cdo2.internal.input.Spelling;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Titles;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Refuses a column beside the notionals that is not read, and would change the price if it were.
 */
final class UnreadTerms {
  private static final Predicate<String> SIDE =
      Titles.among(
          List.of(
              "side",
              "direction",
              "buy sell",
              "b s",
              "long short",
              "l s",
              "protection",
              "bought sold"));
  private static final Predicate<String> END = Titles.among(List.of("tenor", "term"));
  private static final Set<String> SIDES =
      Set.of("buy", "sell", "bought", "sold", "buyer", "seller", "long", "short");

  /** Long the name's risk, as every positive notional is. */
  private static final Set<String> LONG =
      Set.of("sell", "sold", "seller", "sellprotection", "long", "l");

  private UnreadTerms() {}

  static void check(Table table, List<Integer> amounts) {
    for (int column : table.free()) {
      List<Row> rows = table.rows().stream().filter(row -> !row.isGap(column)).toList();
      List<String> words =
          rows.stream().map(row -> Spelling.key(row.cell(column))).distinct().toList();
      String title = table.title(column);
      if (amounts.contains(column) || words.isEmpty()) {
        continue;
      }
      if ((SIDE.test(title) || SIDES.containsAll(words))
          && !LONG.containsAll(words)
          && !isInTheSigns(table, rows, column, amounts)) {
        throw table.error(
            "column "
                + table.describe(column)
                + " gives sides, which are not read; a short name, on which protection is bought, has a negative notional, so write it so, and remove the column or "
                + Table.howToIgnore(title));
      }
      if (END.test(title) && words.size() > 1) {
        throw table.error(
            "column "
                + table.describe(column)
                + " gives the names different maturities, which are not read under that title; title it \"maturity\" if they are what is left to run, or "
                + Table.howToIgnore(title));
      }
    }
  }

  /** Whether the notionals are negative on just one side. */
  private static boolean isInTheSigns(
      Table table, List<Row> rows, int column, List<Integer> amounts) {
    Predicate<Row> negative =
        row ->
            amounts.stream()
                .anyMatch(c -> new Findings().read(() -> table.amount(row, c) < 0).orElse(false));
    List<String> shorts =
        rows.stream()
            .filter(negative)
            .map(row -> Spelling.key(row.cell(column)))
            .distinct()
            .toList();
    return shorts.size() == 1
        && rows.stream()
            .filter(negative.negate())
            .noneMatch(row -> shorts.contains(Spelling.key(row.cell(column))));
  }
}
