package dev.cdo2.io.read;

import dev.cdo2.internal.curve.IndexBasis;
import dev.cdo2.internal.curve.IndexLevel;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.market.CdsRoll;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads {@code market.index}, and brings the index's names to its levels. */
final class IndexReader {
  private final Json index;

  private final List<Json> levels;
  private final boolean inTable;

  private IndexReader(Json index) {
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
        checked(json, "price", IndexQuote::checkedPrice),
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

  /**
   * The market at the index's level. The trades are asked for only if a pool of theirs is named.
   */
  Market adjust(Market market, Names names, Supplier<Stream<Trade>> trades, Findings findings) {
    List<Map<String, Double>> given =
        pools().stream()
            .map(pool -> pool.isArray() ? listed(pool, names) : held(pool, trades.get().toList()))
            .distinct()
            .toList();
    if (given.size() > 1) {
      throw index.error("the levels name different pools; give the pool once, on any of them");
    }
    Map<String, Double> weights = given.isEmpty() ? Map.of() : given.getFirst();
    if (weights.isEmpty()) {
      names.needAll(findings);
    }
    weights.keySet().forEach(name -> names.need(name, findings));
    ToDoubleFunction<String> weight =
        name -> weights.isEmpty() ? 1 : weights.getOrDefault(name, 0.0);
    double recovery =
        IndexBasis.constituents(market, weight).stream()
            .mapToDouble(Credit::recovery)
            .average()
            .orElse(0);
    List<IndexQuote> quotes =
        inTable
            ? IndexTable.read(index, market, findings)
            : levels.stream().map(level -> quote(level, market)).toList();
    List<IndexLevel> read = quotes.stream().map(quote -> quote.level(market, recovery)).toList();
    return index.check(
        () ->
            IndexBasis.adjust(
                market, weight, read, warning -> findings.warn(index.where() + ": " + warning)));
  }

  private static Map<String, Double> listed(Json pool, Names names) {
    Map<String, Double> weights = new HashMap<>();
    for (Json item : pool.items()) {
      if (weights.put(names.labels.resolve(item.text(), item), 1.0) != null) {
        throw item.error("name \"" + item.text() + "\" is repeated; list each name once");
      }
    }
    if (weights.isEmpty()) {
      throw pool.error("the index has no names; list them, or give the label of a pool");
    }
    return weights;
  }

  /** Empty if the pool is every name. */
  private static Map<String, Double> held(Json pool, List<Trade> trades) {
    if (trades.stream().allMatch(trade -> trade.pools().isEmpty())) {
      return Map.of();
    }
    Labels labels = new Labels("pool");
    trades.forEach(trade -> trade.pools().keySet().forEach(label -> labels.add(label, pool)));
    String label = labels.resolve(pool.text(), pool);
    List<Map<String, Double>> pools =
        trades.stream()
            .flatMap(trade -> Stream.ofNullable(trade.pools().get(label)))
            .map(IndexReader::shares)
            .distinct()
            .toList();
    if (pools.size() > 1 || pools.getFirst().values().stream().anyMatch(share -> share < 0)) {
      throw pool.error(
          "pool \""
              + label
              + "\" has short names, or differs from trade to trade; give the index's names as a list");
    }
    return pools.getFirst();
  }

  private static Map<String, Double> shares(Map<String, Double> pool) {
    double largest = pool.values().stream().mapToDouble(Math::abs).max().orElse(1);
    return pool.entrySet().stream()
        .filter(entry -> entry.getValue() != 0)
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue() / largest));
  }

  /** Warns if the index is taken to be the whole table, and the trade holds only part of that. */
  void warnIfWiderThan(Trade trade, Market market, Findings findings) {
    Set<String> held =
        trade.pools().values().stream()
            .flatMap(pool -> shares(pool).keySet().stream())
            .collect(Collectors.toSet());
    long others =
        market.credits().stream()
            .filter(
                credit ->
                    credit.curve().form() != CreditCurve.Form.DEFAULTED
                        && !held.contains(credit.name()))
            .count();
    if (pools().isEmpty() && !held.isEmpty() && others > 0) {
      findings.warn(
          index.where()
              + ": the index level is spread over every name in the table, "
              + others
              + " of which the trade does not hold; give index.pool, a pool's label or a list of names, to say which are in the index");
    }
  }
}
