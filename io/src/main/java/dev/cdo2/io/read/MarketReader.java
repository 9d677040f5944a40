package dev.cdo2.io.read;

import dev.cdo2.curve.HazardCurves;
import dev.cdo2.curve.IndexLevel;
import dev.cdo2.input.Checks;
import dev.cdo2.input.Limits;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.CdsRoll;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import java.time.LocalDate;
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
  private final boolean withCorrelation;
  private final Market.Builder market = Market.builder(DiscountCurve.flat(0));

  /** The market's date and rates without its names, against which each curve is tried. */
  private final Market.Builder conventions =
      Market.builder(DiscountCurve.flat(0))
          .credit(Credit.of("any", CreditCurve.defaulted(), 0).withBeta(0));

  /**
   * Without correlation, whatever the files say of it is left unread, and the market gets a flat 0.
   */
  MarketReader(Findings findings, boolean withCorrelation) {
    this.withCorrelation = withCorrelation;
    this.findings = findings;
  }

  Optional<Market> read(Json json) {
    json.only("valuationDate", "roll", "discount", "names", "correlation", "studentT", "index");
    int before = findings.problems.size();
    Optional<LocalDate> today = json.find("valuationDate").map(Json::date);
    CdsRoll roll =
        json.find("roll")
            .map(given -> given.choice("roll rule", CdsRoll.values()))
            .orElse(CdsRoll.SEMIANNUAL);
    DiscountCurve discount =
        findings
            .read(() -> DiscountReader.read(json.get("discount"), today, findings))
            .orElse(DiscountCurve.flat(0));
    for (Market.Builder builder : List.of(market, conventions)) {
      today.ifPresent(date -> json.get("valuationDate").check(() -> builder.valuationDate(date)));
      builder.roll(roll).discount(discount);
    }
    Correlation model =
        !withCorrelation
            ? new Correlation.Flat(0)
            : json.find("correlation")
                .map(
                    given ->
                        findings
                            .read(() -> CorrelationReader.model(given, findings))
                            .orElse(new Correlation.Flat(0)))
                .orElse(new Correlation.Betas());
    market.correlation(model);
    json.find("studentT")
        .filter(_ -> withCorrelation)
        .ifPresent(given -> findings.attempt(() -> market.tails(CorrelationReader.tails(given))));
    findings.attempt(() -> credits(Tables.open(json.get("names")), model));
    if (findings.problems.size() > before) {
      return Optional.empty();
    }
    return findings.read(
        () -> {
          Market built = json.check(market::build);
          return json.find("index").map(index -> adjusted(built, index)).orElse(built);
        });
  }

  private static Market adjusted(Market market, Json index) {
    index.only("tenor", "maturity", "spreadBp");
    LocalDate maturity = ScheduleReader.maturity(index, market.valuationDate(), market.roll());
    double spread = index.get("spreadBp").number();
    return index.check(() -> IndexLevel.adjust(market, maturity, spread));
  }

  private void credits(Table table, Correlation model) {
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
        CorrelationReader.columns(model, table, withCorrelation ? findings : new Findings());
    CurveColumns columns = new CurveColumns(table);
    table.finish(
        findings,
        List.of("name", "recovery", "beta", "hazard", "pd_5y", "5Y", "defaulted", "sector"));
    Market bare = conventions.build();
    if (columns.needsValuationDate() && bare.valuationDate().isEmpty()) {
      throw table.error("CDS quotes need market.valuationDate; add it, as year-month-day");
    }
    HazardCurves curves = new HazardCurves(bare);
    for (Row row : table.rows()) {
      findings.attempt(
          () -> {
            Place label = table.at(row, name);
            CreditCurve curve = columns.read(row);
            double recovered = table.number(row, recovery, Checks::recovery);
            Credit credit =
                withLoadings.apply(
                    row, label.check(() -> Credit.of(row.cell(name), curve, recovered)));
            Place named = () -> row.where() + ", name \"" + credit.name() + "\"";
            named.check(() -> curves.defaultProbability(credit, 1));
            label.check(() -> market.credit(credit));
          });
    }
  }
}
