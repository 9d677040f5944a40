package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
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
import java.util.stream.Collectors;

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
                    .allMatch(level -> level.isObject() && level.find("pool").isEmpty()))
            || (index.isObject() && index.find("file").isPresent());
    levels.stream()
        .filter(_ -> !inTable)
        .forEach(
            level ->
                level
                    .only("tenor", "maturity", "spreadBp", "price", "couponBp", "recovery", "pool")
                    .atMostOneOf("spreadBp", "price"));
  }

  private List<Json> pools() {
    return levels.stream()
        .filter(Json::isObject)
        .flatMap(level -> level.find("pool").stream())
        .toList();
  }

  private static IndexQuote quote(Json json, Market market) {
    return new IndexQuote(
        json,
        ScheduleReader.maturity(json, market.valuationDate(), CdsRoll.SEMIANNUAL),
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

  List<IndexLevel> levels(Market market, Findings findings) {
    List<IndexQuote> quotes =
        inTable
            ? IndexTable.read(index, market, findings)
            : levels.stream().map(level -> quote(level, market)).toList();
    return quotes.stream().map(IndexQuote::level).toList();
  }

  /** As a market's one index, which has the label of its pool if that has one. */
  CreditIndex single(Market market, IndexNames names, Findings findings) {
    String label =
        pools().stream().filter(Json::isText).map(Json::text).findFirst().orElse("index");
    CreditIndex.Builder built = names.addTo(CreditIndex.builder(label), weights(names));
    List<IndexLevel> read = levels(market, findings);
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
    if (pools().isEmpty() && !trade.isCds() && !held.isEmpty() && others > 0) {
      findings.warn(
          index.where()
              + ": the index level is spread over every name in the table, "
              + others
              + " of which the trade does not hold; give index.pool, a pool's label or a list of names, to say which are in the index");
    }
  }
}
