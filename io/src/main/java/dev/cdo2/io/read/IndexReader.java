package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.market.CdsRoll;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads an index's levels: {@code market.index}, or those of one of {@code market.indices}. */
final class IndexReader {
  private final Json index;

  private final List<Json> levels;
  private final boolean inTable;

  IndexReader(Json index) {
    this.index = index;
    levels = index.isArray() ? index.items() : List.of(index);
    if (levels.isEmpty()) {
      throw index.error("the list has no levels; add one, or remove it");
    }
    // A list whose keys are a vendor's titles is a table too.
    inTable =
        index.isText()
            || (index.isArray()
                && levels.stream()
                    .allMatch(
                        level ->
                            level.isObject()
                                && Stream.of("pool", "name", "constituents")
                                    .allMatch(key -> level.find(key).isEmpty())))
            || (index.isObject() && index.find("file").isPresent());
    levels.stream()
        .filter(_ -> !inTable)
        .forEach(
            level ->
                level
                    .only(
                        "tenor",
                        "maturity",
                        "spreadBp",
                        "price",
                        "couponBp",
                        "recovery",
                        "pool",
                        "name",
                        "constituents")
                    .atMostOneOf("pool", "constituents")
                    .atMostOneOf("spreadBp", "price"));
  }

  private List<Json> given(String key) {
    return levels.stream()
        .filter(Json::isObject)
        .flatMap(level -> level.find(key).stream())
        .toList();
  }

  private List<Json> pools() {
    return given("pool");
  }

  /** What a key says on whichever levels have it, which must agree. */
  private <T> Optional<T> once(String key, Function<Json, T> reader) {
    List<T> read = given(key).stream().map(reader).distinct().toList();
    if (read.size() > 1) {
      throw index.error("the levels differ in \"" + key + "\"; give it once, on any of them");
    }
    return read.stream().findFirst();
  }

  /** Whether it has been given no label, so that any means it. */
  boolean takesAnyLabel() {
    return given("name").isEmpty();
  }

  private static IndexQuote quote(Json json, Market market) {
    return new IndexQuote(
        json,
        ScheduleReader.maturity(json, market.valuationDate(), CdsRoll.SEMIANNUAL),
        json.find("tenor").isPresent(),
        checked(json, "spreadBp", Curves::spread),
        checked(json, "price", Curves::price),
        checked(json, "couponBp", Curves::spread),
        checked(json, "recovery", Checks::recovery));
  }

  private static Optional<Double> checked(Json level, String key, DoubleUnaryOperator check) {
    return level
        .find(key)
        .map(
            json -> {
              double value = json.number();
              return json.check(() -> check.applyAsDouble(value));
            });
  }

  static Optional<IndexReader> of(Json market) {
    return market.find("index").map(IndexReader::new);
  }

  /** The names that the levels give as their pool; empty if they give none, or it is every name. */
  Map<String, Double> weights(IndexNames names) {
    List<Map<String, Double>> given = pools().stream().map(names::ofPool).distinct().toList();
    if (given.size() > 1) {
      throw index.error("the levels name different pools; give the pool once, on any of them");
    }
    return given.isEmpty() ? Map.of() : given.getFirst();
  }

  List<IndexLevel> levels(String label, Market market, Series series, Findings findings) {
    List<IndexQuote> quotes =
        inTable
            ? IndexTable.read(index, market, findings)
            : levels.stream().map(level -> quote(level, market)).toList();
    quotes.forEach(quote -> series.add(label, quote, market));
    return quotes.stream().map(IndexQuote::level).toList();
  }

  /** As a market's one index. Without a name, it has the label of its pool if that has one. */
  CreditIndex single(Market market, IndexNames names, Series series, Findings findings) {
    String label =
        once("name", Json::text)
            .or(() -> pools().stream().filter(Json::isText).map(Json::text).findFirst())
            .orElse(Marks.NO_LABEL);
    CreditIndex.Builder built = index.check(() -> CreditIndex.builder(label));
    given("constituents").stream()
        .findFirst()
        .ifPresentOrElse(
            constituents -> names.addTo(built, label, constituents),
            () -> names.addTo(built, weights(names)));
    List<IndexLevel> read = levels(label, market, series, findings);
    return index.check(() -> built.levels(read).build());
  }

  /** Warns if the index is taken to be the whole table, and the trade holds only part of that. */
  void warnIfWiderThan(Trade trade, Market market, Findings findings) {
    Set<String> held =
        trade.pools().values().stream()
            .flatMap(pool -> IndexNames.shares(pool).keySet().stream())
            .collect(Collectors.toSet());
    long others =
        market.credits().stream()
            .filter(
                credit ->
                    credit.curve().form() != CreditCurve.Form.DEFAULTED
                        && !held.contains(credit.name()))
            .count();
    if (pools().isEmpty()
        && given("constituents").isEmpty()
        && !trade.isCds()
        && !held.isEmpty()
        && others > 0) {
      findings.warn(
          Warning.INDEX_NAMES_ASSUMED,
          index.where()
              + ": the index level is spread over every name in the table, "
              + others
              + " of which the trade does not hold; give index.pool, a pool's label or a list of names, to say which are in the index");
    }
  }
}
