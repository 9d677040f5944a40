package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Numbers;
import dev.cdo2.io.table.Quantity;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Reads {@code market.correlation}, and the columns of the table of names that go with it. */
final class CorrelationReader {
  private CorrelationReader() {}

  static Correlation model(Json given, Optional<LocalDate> today, Findings findings) {
    Json json = SkewReader.followed(given);
    if (!json.isObject()) {
      double correlation = json.number();
      return json.check(() -> new Correlation.Flat(correlation));
    }
    json.only(
        "sectors",
        "factors",
        "matrix",
        "mixture",
        "mixing",
        "base",
        "mapping",
        "index",
        "interpolation");
    if (json.find("matrix").isPresent()) {
      // It is read after the names, which need no loadings of their own.
      json.only("matrix");
      return new Correlation.Flat(0);
    }
    if (json.find("base").isPresent()) {
      return SkewReader.base(
          json.only("base", "mixture", "mixing", "mapping", "index", "interpolation"),
          today,
          findings);
    }
    if (json.find("mixture").isPresent()) {
      return SkewReader.mixture(json.only("mixture", "mixing"));
    }
    if (json.members().size() != 1
        || (json.find("sectors").isEmpty() && json.find("factors").isEmpty())) {
      throw json.error(
          "give a number, or one of \"mixture\", \"base\", \"sectors\", \"factors\" and \"matrix\"");
    }
    if (json.find("sectors").isPresent()) {
      Json sectors = json.get("sectors").only("within", "between");
      double within = sectors.get("within").number();
      double between = sectors.get("between").number();
      return sectors.check(() -> new Correlation.Sectors(within, between));
    }
    double[][] matrix =
        json.get("factors").items().stream().map(Json::numbers).toArray(double[][]::new);
    return json.get("factors").check(() -> new Correlation.Factors(matrix));
  }

  static void studentT(Json json, Market.Builder market) {
    json.only("factor", "name", "copula")
        .atMostOneOf("factor", "copula")
        .atMostOneOf("name", "copula");
    double copula = json.find("copula").map(Json::number).orElse(Double.POSITIVE_INFINITY);
    double factor = json.find("factor").map(Json::number).orElse(Double.POSITIVE_INFINITY);
    double name = json.find("name").map(Json::number).orElse(Double.POSITIVE_INFINITY);
    json.check(() -> market.tails(new Tails(factor, name)).studentCopula(copula));
  }

  /** Takes the columns that the model needs, and returns what adds a row's to its credit. */
  static BiFunction<Row, Credit, Credit> columns(
      Correlation model, Table table, Findings findings) {
    OptionalInt beta = table.find("beta");
    if (model instanceof Correlation.Betas) {
      int column = beta.orElseThrow();
      Numbers betas = Numbers.of(table, Quantity.CORRELATION, beta, findings);
      return (row, credit) ->
          credit.withBeta(
              credit.curve().form() == CreditCurve.Form.DEFAULTED
                  ? 0
                  : betas.get(row, column, Checks::beta));
    }
    if (beta.isPresent()) {
      findings.warn(
          Warning.BETAS_UNUSED,
          table.where() + ": market.correlation is used in place of the beta column");
    }
    if (model instanceof Correlation.Sectors) {
      int column = table.require("sector", "industry");
      return (row, credit) ->
          table
              .at(row, column)
              .check(
                  () ->
                      credit.withSector(
                          row.isNoData(column) ? "" : row.cell(column).toLowerCase(Locale.ROOT)));
    }
    if (model instanceof Correlation.Factors factors) {
      int[] columns =
          IntStream.rangeClosed(1, factors.matrix().length)
              .map(f -> table.require("beta_" + f))
              .toArray();
      List<Numbers> loadings =
          Arrays.stream(columns)
              .mapToObj(c -> Numbers.of(table, Quantity.CORRELATION, OptionalInt.of(c), findings))
              .toList();
      return (row, credit) ->
          credit.withLoadings(
              IntStream.range(0, columns.length)
                  .mapToDouble(
                      f ->
                          row.cell(columns[f]).isEmpty()
                              ? 0
                              : loadings.get(f).get(row, columns[f], Checks::beta))
                  .toArray());
    }
    return (_, credit) -> credit;
  }
}
