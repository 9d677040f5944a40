package dev.cdo2.book;

import dev.cdo2.internal.curve.IndexQuotes;
import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.read.Labels;
import dev.cdo2.io.read.Tenors;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Numbers;
import dev.cdo2.io.table.Quantity;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Titles;
import dev.cdo2.io.text.Dates;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.CreditIndex;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads a table of scenarios. A row moves one name or one index, or the whole market if it has
 * neither, and a scenario's rows add up.
 */
public final class ScenarioReader {
  private static final List<String> TITLES =
      List.of(
          "scenario",
          "name",
          "index",
          "tenor",
          "spreadBp",
          "spreadPercent",
          "recovery",
          "correlation",
          "rateBp",
          "default");

  private static final Pattern LIKE_SHOCK =
      Pattern.compile(
          "(?i).*(spread|sprd|shock|bump|shift|recover|correl|rho|rate|default|jump|jtd|\\bbps?\\b|%).*");
  private static final Pattern LIKE_NAME =
      Pattern.compile(
          "(?i)(?!.*scenario).*(name|ticker|obligor|issuer|entity|company|credit|sector|industry|rating|region|country).*");

  /** How to know a table of scenarios among others. */
  public static final TableKind KIND =
      new TableKind(
          List.of(Titles.among(Titles.SCENARIO)), Titles.among(List.of("scenario")), true);

  private final BookFile book;
  private final Table table;
  private final int id;
  private final OptionalInt name;
  private final OptionalInt index;
  private final List<LiveIndex> indices;
  private final OptionalInt tenor;
  private final OptionalInt spreadPercent;
  private final Numbers shifts;
  private final Numbers scalings;
  private final Numbers recoveries;
  private final Numbers correlations;
  private final Numbers rates;
  private final OptionalInt defaults;
  private final Map<String, Integer> positions = new HashMap<>();

  private ScenarioReader(BookFile book, Table table, Findings findings) {
    this.book = book;
    this.table = table;
    id = table.require(Titles.SCENARIO);
    name = table.find(Titles.NAME);
    indices = new LiveQuotes(book.market).indices;
    // Beside a market's one index, a column with this title may be only a remark.
    boolean namesIndices =
        book.market.indices().stream().anyMatch(each -> each.use() == CreditIndex.Use.BY_LABEL)
            || table.titled(List.of("index")).stream()
                .anyMatch(
                    c ->
                        table.rows().stream()
                            .anyMatch(
                                row ->
                                    indices.stream()
                                        .anyMatch(
                                            each ->
                                                each.terms.name().equalsIgnoreCase(row.cell(c)))));
    index = namesIndices ? table.find("index") : OptionalInt.empty();
    tenor = table.find("tenor", "term", "maturity");
    spreadPercent = table.find("spreadPercent");
    shifts = Numbers.of(table, Quantity.SHIFT, table.find("spreadBp"), findings);
    scalings = Numbers.of(table, Quantity.SCALING, spreadPercent, findings);
    recoveries = Numbers.of(table, Quantity.POINTS, table.find("recovery"), findings);
    correlations = Numbers.of(table, Quantity.POINTS, table.find("correlation"), findings);
    rates = Numbers.of(table, Quantity.SHIFT, table.find("rateBp", "ratesBp"), findings);
    defaults = table.find("default", "defaulted");
    book.market.credits().forEach(credit -> positions.put(credit.name(), positions.size()));
  }

  /** The scenarios, in the order of their first rows. */
  public static List<Scenario> read(BookFile book, Table table, Findings findings) {
    ScenarioReader reader = new ScenarioReader(book, table, findings);
    table.free().forEach(column -> reader.checkIsOnlyARemark(column, table.title(column)));
    table.untitled().forEach(column -> reader.checkIsOnlyARemark(column, ""));
    table.finish(findings, TITLES);
    Labels ids = new Labels("scenario");
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    Map<List<String>, Row> seen = new HashMap<>();
    List<String> doubts = new ArrayList<>();
    for (Row row : table.rows()) {
      table.checkWhole(row);
      String id =
          table.at(row, reader.id).check(() -> Checks.label("scenario", row.cell(reader.id)));
      ids.add(id, row);
      reader.add(row, scenarios.computeIfAbsent(id, Scenario::new), doubts);
      IntStream.range(0, row.cells().size())
          .filter(
              c -> table.isRead(c) && row.isGap(c) && row.cell(c).length() > 1 && !row.isZero(c))
          .forEach(
              c ->
                  doubts.add(
                      table.at(row, c).where()
                          + ": \""
                          + row.cell(c)
                          + "\" is taken as an empty cell"));
      Row first = seen.putIfAbsent(row.cells(), row);
      if (first != null) {
        doubts.add(
            row.where()
                + ": it repeats row "
                + first.number()
                + ", and rows add up, so the move counts twice");
      }
    }
    ids.warnOfLookalikes(findings);

    findings.warnOfSome(Warning.SHOCK_UNUSED, doubts);
    return List.copyOf(scenarios.values());
  }

  /** A shock, or what a shock is for, must not go unread because of its title. */
  private void checkIsOnlyARemark(int column, String title) {
    List<Row> filled = table.rows().stream().filter(row -> !row.isGap(column)).toList();
    String remedy = title.isEmpty() ? "" : ", or " + Table.howToIgnore(title);
    if (filled.stream()
        .filter(row -> !row.has(name))
        .anyMatch(
            row ->
                !book.names.labels.matching(row.cell(column)).isEmpty()
                    || (name.isEmpty() && LIKE_NAME.matcher(title).matches()))) {
      throw table.error(
          "column "
              + table.describe(column)
              + " looks like the names to shock, and without it every name would be; title it \"name\""
              + remedy);
    }
    boolean dated = Titles.among(Titles.AS_OF).test(title);
    if (filled.stream()
        .anyMatch(
            row ->
                (row.isNumber(column) && !dated)
                    || Tenors.isTenor(row.cell(column))
                    || row.answer(column).orElse(false)
                    || row.cell(column).matches("=.*|[-+(]\\d.*")
                    || (LIKE_SHOCK.matcher(title).matches()
                        && row.cell(column).matches("\\W*\\d.*|x\\d.*")))) {
      throw table.error(
          "column "
              + table.describe(column)
              + " is not a shock; "
              + Spelling.suggest(title, TITLES)
              + remedy.replaceFirst(", or", " Or"));
    }
  }

  /** A scenario's default happens today, so a later date would not mean what it says. */
  private boolean defaults(Row row, int column) {
    return row.answer(column)
        .orElseGet(
            () -> {
              List<LocalDate> dates =
                  Dates.meanings(row.cell(column), EnumSet.allOf(Dates.Order.class));
              if (dates.isEmpty()
                  || book.market
                      .valuationDate()
                      .filter(day -> dates.stream().anyMatch(day::isBefore))
                      .isPresent()) {
                throw table
                    .at(row, column)
                    .error(
                        "found \""
                            + row.cell(column)
                            + "\", but a scenario's default happens today; write yes or no");
              }
              return true;
            });
  }

  private void add(Row row, Scenario scenario, List<String> doubts) {
    if (spreadPercent.isPresent() && row.isInBasisPoints(spreadPercent.getAsInt())) {
      throw table
          .at(row, spreadPercent.getAsInt())
          .error("this column scales spreads; put a shift in basis points under spreadBp");
    }
    Move whole =
        new Move(
            1 + number(row, scalings, -100, 1e5, "write +10% as 10") / 100,
            number(row, shifts, -1e5, 1e5, "give basis points"),
            number(row, recoveries, -1, 1, "write 10 points as 0.1"),
            defaults.isPresent() && defaults(row, defaults.getAsInt()));
    double correlationMove = number(row, correlations, -1, 1, "write 10 points as 0.1");
    double rateMove = number(row, rates, -5000, 5000, "give basis points");
    boolean oneQuote =
        row.has(tenor) && !row.cell(tenor.getAsInt()).matches("(?i)\\*|all|parallel");
    if (oneQuote && (correlationMove != 0 || rateMove != 0)) {
      throw row.error(
          "a tenor picks one CDS quote, and correlation and rates move at every tenor; put them in a row of this scenario that has none");
    }
    Move move = oneQuote ? whole.at(months(row)) : whole;
    boolean everyName = !row.has(name) || row.cell(name.getAsInt()).equals("*");
    if (row.has(index)) {
      if (!everyName || move.defaults() || move.recovery() != 0 || rateMove != 0) {
        throw row.error(
            "a row for an index moves its levels and its correlation; put a name, a recovery, a default or rates in a row of their own");
      }
      addIndex(row, scenario, move, correlationMove);
    } else if (everyName) {
      checkTenor(row, move, book.market.credits(), doubts);
      if (move.defaults()) {
        throw row.error("a default has no name; give one");
      }
      scenario.everyName = scenario.everyName.and(move);
      scenario.correlation += correlationMove;
      scenario.rateBp += rateMove;
    } else if (correlationMove != 0 || rateMove != 0) {
      throw row.error(
          "correlation and rates move for the whole market; put them in a row of this scenario that has no name");
    } else {
      // A name whose row is broken is in no trade that can be priced.
      Integer position =
          positions.get(
              book.names.labels.resolve(row.cell(name.getAsInt()), table.at(row, name.getAsInt())));
      if (position != null) {
        checkTenor(row, move, List.of(book.market.credits().get(position)), doubts);
        scenario.byName.merge(position, move, Move::and);
      }
    }
  }

  private void addIndex(Row row, Scenario scenario, Move move, double correlation) {
    Place place = table.at(row, index.getAsInt());
    int position =
        place.check(
            () ->
                Marks.position(
                    indices.stream().map(each -> each.terms).toList(), row.cell(index.getAsInt())));
    if (!move.equals(Move.NONE)) {
      IndexQuotes levels = place.check(indices.get(position)::levels);
      List<Integer> quoted =
          IntStream.range(0, levels.count())
              .mapToObj(j -> (int) Math.round(12 * levels.tenor(j)))
              .toList();
      if (!quoted.containsAll(move.byTenor().keySet())) {
        throw table
            .at(row, tenor.getAsInt())
            .error(
                "the index has no level at that tenor; give "
                    + quoted.stream().map(CdsDates::label).collect(Collectors.joining(" or "))
                    + ", or none to move them all");
      }
    }
    scenario.byIndex.merge(position, move, Move::and);
    scenario.correlationByIndex.merge(position, correlation, Double::sum);
  }

  private int months(Row row) {
    String cell = row.cell(tenor.getAsInt());
    return table.at(row, tenor.getAsInt()).check(() -> CdsDates.months(Tenors.parseOrYears(cell)));
  }

  private void checkTenor(Row row, Move move, List<Credit> credits, List<String> doubts) {
    for (int months : move.byTenor().keySet()) {
      List<Credit> alive =
          credits.stream()
              .filter(credit -> credit.curve().form() != CreditCurve.Form.DEFAULTED)
              .toList();
      List<String> without =
          alive.stream()
              .filter(credit -> !Move.tenors(credit.curve()).contains(months))
              .map(Credit::name)
              .toList();
      String fault =
          "there is no " + CdsDates.label(months) + " quote on " + Findings.some(without);
      if (!without.isEmpty() && without.size() == alive.size()) {
        throw table
            .at(row, tenor.getAsInt())
            .error(fault + "; give a tenor that the curve has, or none to move all of it");
      }
      if (!without.isEmpty()) {
        doubts.add(
            table.at(row, tenor.getAsInt()).where()
                + ": "
                + fault
                + ", which this row leaves alone");
      }
    }
  }

  private static double number(Row row, Numbers column, double least, double most, String remedy) {
    return column
        .find(row, value -> Checks.between("the move", value, least, most, remedy))
        .orElse(0.0);
  }
}
