package dev.cdo2.io.read;

import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.market.CdsRoll;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads the {@code market} section of a deal. */
final class MarketReader {
  final Names names = new Names();

  private final Series series = new Series();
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

  /**
   * The market before its indices have their names and levels, which may need a trade's pool: see
   * {@link IndexReader}.
   */
  Optional<Market> read(Json json) {
    json.only(
            "valuationDate",
            "roll",
            "discount",
            "names",
            "ratings",
            "recovery",
            "correlation",
            "studentT",
            "stochasticRecovery",
            "index",
            "indices")
        .atMostOneOf("index", "indices");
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
                            .read(() -> CorrelationReader.model(given, today, findings))
                            .orElse(new Correlation.Flat(0)))
                .orElse(new Correlation.Betas());
    market.correlation(model);
    Optional<Json> matrix =
        json.find("correlation")
            .filter(given -> withCorrelation && given.isObject())
            .flatMap(given -> given.find("matrix"));
    json.find("studentT")
        .filter(_ -> withCorrelation)
        .ifPresent(given -> findings.attempt(() -> CorrelationReader.studentT(given, market)));
    json.find("stochasticRecovery")
        .ifPresent(given -> findings.attempt(() -> RecoveryReader.model(given).onto(market)));
    if (json.find("names").isEmpty()
        && (json.find("index").isPresent() || json.find("indices").isPresent())) {
      return findings.problems.size() > before
          ? Optional.empty()
          : Optional.of(conventions.build());
    }
    findings
        .read(
            () ->
                new NamesReader(json, conventions.build(), model, withCorrelation, names, findings)
                    .read(findings))
        .ifPresent(
            credits -> {
              matrix.ifPresentOrElse(
                  given ->
                      findings.attempt(
                          () -> MatrixReader.read(given, credits, names, market, findings)),
                  () -> credits.forEach(market::credit));
              credits.stream()
                  .filter(credit -> credit.curve().form() == CreditCurve.Form.DEFAULTED)
                  .forEach(credit -> names.defaulted.add(credit.name()));
              if (credits.isEmpty()) {
                names.needAll(findings);
              }
            });
    return findings.problems.size() > before
        ? Optional.empty()
        : findings.read(() -> json.check(market::build));
  }

  /** The market with its indices. The trades are asked for only if a pool of theirs is named. */
  Market withIndices(Json json, Market read, Supplier<Stream<Trade>> trades) {
    IndexNames pools = new IndexNames(json, names, trades, findings);
    Optional<Json> given = json.find("index").or(() -> json.find("indices"));
    if (given.isEmpty()) {
      return read;
    }
    json.find("index")
        .ifPresent(one -> market.index(new IndexReader(one).single(read, pools, series, findings)));
    json.find("indices")
        .ifPresent(
            several ->
                market.indices(
                    IndicesReader.read(several, read, pools, series, withCorrelation, findings)));
    if (!findings.problems.isEmpty()) {
      return read;
    }
    return given
        .get()
        .check(
            () -> {
              Market whole = market.build();
              new LiveQuotes(whole).indices.forEach(LiveIndex::want);
              return whole;
            });
  }

  /**
   * A trade as the whole market takes it. It is refused if that has no marks for it, as where it
   * names an unknown index.
   */
  Trade matched(Json json, Market whole, Json terms, Trade read, Findings inTrade) {
    Optional<IndexReader> one = IndexReader.of(json);
    one.ifPresent(levels -> levels.warnIfWiderThan(read, whole, inTrade));
    Trade trade =
        one.filter(levels -> levels.takesAnyLabel() && read.isCds() && !read.indices().isEmpty())
            .flatMap(_ -> whole.index())
            .filter(index -> !index.name().equals(Marks.NO_LABEL))
            .map(index -> CdsReader.on(index.name(), read))
            .orElse(read);
    Marks marks =
        terms
            .find("index")
            .or(() -> terms.find("cds"))
            .orElse(terms)
            .check(() -> Marks.of(trade, whole));
    series.check(marks, whole, inTrade);
    return trade;
  }
}
