package dev.cdo2.io.read;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
import dev.cdo2.io.table.Numbers;
import dev.cdo2.io.table.Quantity;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Selection;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Titles;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Reads {@code market.names}: a row for each name, with its recovery, curve and loadings. */
final class NamesReader {
  private static final List<String> LOSS = List.of("lgd", "loss given default");

  private final Table table;
  private final Names names;
  private final int name;
  private final ToDoubleFunction<Row> recovery;
  private final BiFunction<Row, Credit, Credit> withLoadings;
  private final CurveColumns columns;
  private final HazardCurves curves;

  /**
   * Opens the table and settles its columns.
   *
   * @param conventions the market's date and rates, against which each curve is tried
   * @param withCorrelation whether a beta column that goes unread deserves a warning
   */
  NamesReader(
      Json market,
      Market conventions,
      Correlation model,
      boolean withCorrelation,
      Names names,
      Findings findings) {
    Json source = market.get("names");
    this.names = names;
    table = NameLayouts.open(source, conventions, findings);
    name = table.require(Titles.NAME);
    History.select(table, conventions.valuationDate(), List.of(name), findings);
    if (table.rows().size() > Limits.NAMES) {
      throw table.error(
          String.format(
              Locale.ROOT,
              "%,d names are past the limit of %,d; use fewer",
              table.rows().size(),
              Limits.NAMES));
    }
    Optional<Json> own = source.isObject() ? source.find("recovery") : Optional.empty();
    if (own.isPresent() && market.find("recovery").isPresent()) {
      throw own.get().error("market.recovery is given too; keep one");
    }
    recovery = recovery(own.or(() -> market.find("recovery")), findings);
    boolean leftToIndices =
        model instanceof Correlation.Betas
            && market.find("indices").isPresent()
            && table.titled(List.of("beta")).isEmpty();
    withLoadings =
        leftToIndices
            ? (_, credit) -> credit
            : CorrelationReader.columns(model, table, withCorrelation ? findings : new Findings());
    table.titled(LOSS).forEach(this::checkAgreesWithRecovery);
    keep(List.of("qualifier", "simm qualifier", "crif qualifier"), names.qualifiers);
    keep(List.of("bucket", "simm bucket", "crif bucket"), names.buckets);
    // The same table may say which names each index holds.
    market
        .find("indices")
        .ifPresent(
            indices ->
                table
                    .titled(
                        Stream.concat(Stream.of("index", "weight"), IndicesReader.labels(indices))
                            .toList())
                    .forEach(table::pass));
    columns = new CurveColumns(table, conventions, findings);
    table.finish(
        findings,
        List.of("name", "recovery", "beta", "hazard", "pd_5y", "5Y", "defaulted", "sector"));
    curves = new HazardCurves(conventions);
  }

  /** Keeps a column as text, which only a risk file reads. */
  private void keep(List<String> titles, Map<String, String> byName) {
    for (int column : table.titled(titles)) {
      table.pass(column);
      table.rows().stream()
          .filter(row -> !table.isGap(row, column))
          .forEach(row -> byName.putIfAbsent(row.cell(name), row.cell(column)));
    }
  }

  private ToDoubleFunction<Row> recovery(Optional<Json> constant, Findings findings) {
    OptionalInt found = table.find(NameLayouts.RECOVERY);
    if (constant.isPresent()) {
      Json given = constant.get();
      if (found.isPresent()) {
        throw given.error(
            table.where()
                + " has recoveries of its own; remove this one, or "
                + Table.howToIgnore(table.title(found.getAsInt())));
      }
      double share = given.isText() ? Strikes.strike(given).amount(1) : given.number();
      double checked = given.check(() -> Checks.recovery(share));
      return _ -> checked;
    }
    int column =
        found.orElseThrow(
            () ->
                table.error(
                    "no column is titled \"recovery\" among "
                        + table.titles(table.free())
                        + "; add it, or "
                        + Table.howToMap("recovery")
                        + ", or as {\"file\": ..., \"recovery\": 0.4} for one recovery for all"));
    Numbers recoveries = Numbers.of(table, Quantity.RECOVERY, found, findings);
    return row -> recoveries.get(row, column, Checks::recovery);
  }

  /** A loss given default is not read, so it must say no more than the recovery does. */
  private void checkAgreesWithRecovery(int column) {
    for (Row row : table.rows()) {
      double[] both =
          new Findings()
              .read(() -> new double[] {table.number(row, column), 1 - recovery.applyAsDouble(row)})
              .orElse(new double[2]);
      if (Math.min(Math.abs(both[0] - both[1]), Math.abs(both[0] / 100 - both[1])) > 0.005) {
        throw table
            .at(row, column)
            .error(
                "a loss given default is not read, and this one is not 1 less the recovery; make the two agree, or "
                    + Table.howToIgnore(table.title(column)));
      }
    }
  }

  /** The names whose rows are sound. The others are marked as broken. */
  List<Credit> read(Findings findings) {
    List<Credit> credits = new ArrayList<>();
    for (Row row : table.rows()) {
      String label = row.cell(name);
      try {
        names
            .labels
            .add(label, row)
            .filter(_ -> !label.isEmpty())
            .ifPresent(
                first -> {
                  throw table
                      .at(row, name)
                      .error(
                          "name \""
                              + label
                              + "\" is repeated from "
                              + first.where()
                              + "; "
                              + Selection.advice(table, (Row) first, row)
                              + ", or add a column \"date\" if the rows are for different days");
                });
        credits.add(credit(row));
        if (Table.isLikeSummary(row) && row.equals(table.rows().getLast())) {
          findings.warn(
              row.where()
                  + ": \""
                  + label
                  + "\" is read as a name, since its figures do not sum up those above; remove the row if it is none");
        }
      } catch (InvalidInputException e) {
        names.markBroken(label.isEmpty() ? row.where() : label, e.getMessage());
      }
    }
    names.labels.warnOfLookalikes(findings);
    return credits.stream().filter(credit -> !names.isBroken(credit.name())).toList();
  }

  private Credit credit(Row row) {
    table.checkWhole(row);
    CreditCurve curve = columns.read(row);
    double recovered = recovery.applyAsDouble(row);
    Credit credit =
        withLoadings.apply(
            row, table.at(row, name).check(() -> Credit.of(row.cell(name), curve, recovered)));
    Place named = () -> row.where() + ", name \"" + credit.name() + "\"";
    named.check(() -> curves.defaultProbability(credit, 1));
    return credit;
  }
}
