package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.table.Titles;
import dev.cdo2.io.text.Dates;
import dev.cdo2.io.text.Place;
import dev.cdo2.trade.Loan;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Reads {@code trade.balances}: what each name owes from each time on, with a row for each name and
 * time, or a column for each time.
 */
final class BalancesReader {
  private static final List<String> TIME =
      List.of("date", "payment date", "years", "time", "tenor");
  private static final List<String> BALANCE =
      List.of("balance", "outstanding", "notional", "ead", "exposure");

  private final Table table;
  private final Names names;
  private final Optional<LocalDate> today;
  private final int name;
  private final Map<String, NavigableMap<Double, Owed>> byName = new LinkedHashMap<>();

  /** It has the day from which its time counts, if that was a date. */
  private record Owed(double balance, Optional<LocalDate> asOf, Place place) {}

  private BalancesReader(Json source, Names names, Optional<LocalDate> today) {
    table =
        Tables.open(
            source,
            new TableKind(List.of(Tape.NAME, Titles.among(TIME).or(BalancesReader::isTime))));
    this.names = names;
    this.today = today;
    name = Tape.name(table, false);
  }

  static void read(
      Json source, Names names, Optional<LocalDate> today, Holdings holdings, Findings findings) {
    BalancesReader reader = new BalancesReader(source, names, today);
    if (reader.table.titled(TIME).isEmpty()) {
      reader.readWide(findings);
    } else {
      reader.readLong(findings);
    }
    reader.byName.forEach(
        (name, balances) -> findings.attempt(() -> schedule(name, balances, holdings)));
  }

  private static boolean isTime(String title) {
    return title.matches("\\d{1,2}([.,]\\d+)?")
        || Tenors.isTenor(title)
        || !Dates.readings(title).isEmpty();
  }

  private void readLong(Findings findings) {
    YearsColumn times = new YearsColumn(table, table.require(TIME), today);
    int balance = table.require(BALANCE);
    table.finish(findings, List.of("name", "date", "balance"));
    table
        .rows()
        .forEach(
            row -> findings.attempt(() -> add(row, balance, times.years(row), times.asOf(row))));
  }

  private void readWide(Findings findings) {
    List<Integer> columns =
        table.free().stream()
            .filter(column -> isTime(table.title(column)))
            .map(table::take)
            .toList();
    if (columns.isEmpty()) {
      throw table.error(
          "no column is titled \"date\", or with a date; give columns name, date and balance, or a column for each date");
    }
    table.finish(findings, List.of());
    Set<Dates.Order> orders = table.dateOrders(columns.stream().map(table::title));
    for (int column : columns) {
      String title = table.title(column);
      boolean isYears = title.matches("\\d{1,2}([.,]\\d+)?");
      Optional<LocalDate> asOf = today.filter(_ -> !isYears && !Tenors.isTenor(title));
      double years =
          isYears
              ? Double.parseDouble(title.replace(',', '.'))
              : Tenors.isTenor(title)
                  ? Tenors.years(table.check(() -> Tenors.parse(title)))
                  : YearsColumn.years(
                      table,
                      table.check(
                          () -> Dates.parse(title, orders, "give the table a \"dateOrder\"")),
                      today);
      table.rows().stream()
          .filter(row -> !row.isGap(column) || isNothing(row, column))
          .forEach(row -> findings.attempt(() -> add(row, column, years, asOf)));
    }
  }

  /** Spreadsheets show a balance of 0 as a dash. */
  private boolean isNothing(Row row, int column) {
    return row.isZero(column) || row.cell(column).matches("[-–—]");
  }

  private void add(Row row, int column, double years, Optional<LocalDate> asOf) {
    table.checkWhole(row);
    String label = names.labels.resolve(row.cell(name), table.at(row, name));
    Owed owed =
        new Owed(
            isNothing(row, column) ? 0 : table.amount(row, column), asOf, table.at(row, column));
    if (owed.balance < 0) {
      throw owed.place.error(
          "a balance of " + Checks.show(owed.balance) + " is negative; give what is still owed");
    }
    Owed earlier = byName.computeIfAbsent(label, _ -> new TreeMap<>()).put(years, owed);
    if (earlier != null) {
      throw owed.place.error(
          "\""
              + label
              + "\" has a balance for that time in "
              + earlier.place.where()
              + "; give the sum of its loans' balances, once");
    }
  }

  private static void schedule(
      String name, NavigableMap<Double, Owed> balances, Holdings holdings) {
    double[] sizes = holdings.sizes(name);
    if (sizes.length == 0) {
      return;
    }
    Map.Entry<Double, Owed> now = balances.floorEntry(0.0);
    Place place =
        Objects.requireNonNull(now == null ? balances.firstEntry() : now).getValue().place;
    if (now == null && sizes.length > 1) {
      throw place.error(
          "\""
              + name
              + "\" has different notionals in its pools; add its balance today, so that each can run off in proportion");
    }
    double start = now == null ? sizes[0] : now.getValue().balance;
    double maturity = holdings.maturity(name);
    NavigableMap<Double, Owed> ahead = new TreeMap<>(balances.subMap(0.0, false, maturity, false));
    if (Double.isFinite(maturity)) {
      ahead.put(maturity, new Owed(0, Optional.empty(), place));
    }
    double before = start;
    for (Owed owed : ahead.values()) {
      if (owed.balance > before * (1 + 1e-9)) {
        throw owed.place.error(
            "the balance of \""
                + name
                + "\" rises from "
                + Checks.show(before)
                + "; give what is still owed, which cannot rise");
      }
      before = owed.balance;
    }
    Loan loan =
        place.check(
            () ->
                Loan.ofBalances(
                    start,
                    ahead.keySet().stream().mapToDouble(time -> time).toArray(),
                    ahead.values().stream().mapToDouble(Owed::balance).toArray()));
    holdings.schedule(
        name,
        balances.values().stream()
            .flatMap(owed -> owed.asOf.stream())
            .findAny()
            .map(loan::asOf)
            .orElse(loan));
  }
}
