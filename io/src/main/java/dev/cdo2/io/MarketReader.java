package dev.cdo2.io;

import dev.cdo2.input.Checks;
import dev.cdo2.input.Limits;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;

/** Reads the {@code market} section of a deal. */
final class MarketReader {
  static final String[] NAME_TITLES = {
    "ticker", "company", "issuer", "entity", "reference entity", "obligor", "credit"
  };

  /** Every name in the table, even one whose row was refused. */
  final Labels names = new Labels("name");

  private final Findings findings;

  MarketReader(Findings findings) {
    this.findings = findings;
  }

  Optional<Market> read(Json json) {
    json.only("valuationDate", "discount", "names", "correlation", "studentT");
    int before = findings.problems.size();
    Market.Builder market =
        Market.builder(
            findings.read(() -> discount(json.get("discount"))).orElse(DiscountCurve.flat(0)));
    Correlation model =
        json.find("correlation")
            .map(
                given ->
                    findings
                        .read(() -> CorrelationReader.model(given))
                        .orElse(new Correlation.Flat(0)))
            .orElse(new Correlation.ByName());
    market.correlation(model);
    json.find("studentT")
        .ifPresent(given -> findings.attempt(() -> market.tails(CorrelationReader.tails(given))));
    findings.attempt(() -> credits(Tables.open(json.get("names")), model, market));
    return findings.problems.size() > before
        ? Optional.empty()
        : findings.read(() -> json.check(market::build));
  }

  private static DiscountCurve discount(Json json) {
    json.only("times", "zeroRates");
    double[] times = json.get("times").numbers();
    double[] rates = json.get("zeroRates").numbers();
    return json.check(() -> DiscountCurve.ofZeroRates(times, rates));
  }

  private void credits(Table table, Correlation model, Market.Builder market) {
    if (table.rows().size() > Limits.NAMES) {
      throw table.error(
          String.format(
              Locale.ROOT,
              "%,d names are past the limit of %,d; use fewer",
              table.rows().size(),
              Limits.NAMES));
    }
    int name = table.require("name", NAME_TITLES);
    table.rows().forEach(row -> names.add(row.cell(name)));
    int recovery = table.require("recovery", "recovery rate", "rr", "rec");
    BiFunction<Row, Credit, Credit> withLoadings =
        CorrelationReader.columns(model, table, findings);
    CurveColumns curves = new CurveColumns(table);
    table.finish(findings, List.of("name", "recovery", "beta", "hazard", "pd_5y"));
    for (Row row : table.rows()) {
      findings.attempt(
          () -> {
            Place label = table.at(row, name);
            CreditCurve curve = curves.read(row);
            double recovered = table.number(row, recovery, Checks::recovery);
            Credit plain = label.check(() -> Credit.of(row.cell(name), curve, recovered));
            Credit credit = withLoadings.apply(row, plain);
            label.check(() -> market.credit(credit));
          });
    }
  }
}
