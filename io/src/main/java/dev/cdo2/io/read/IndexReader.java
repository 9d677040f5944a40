package dev.cdo2.io.read;

import dev.cdo2.internal.curve.IndexLevel;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads {@code market.index}, and brings the index's names to its level. */
final class IndexReader {
  private final Json index;

  private IndexReader(Json index) {
    this.index = index.only("tenor", "maturity", "spreadBp", "pool");
  }

  static Optional<IndexReader> of(Json market) {
    return market.find("index").map(IndexReader::new);
  }

  /**
   * The market at the index's level. The trades are asked for only if a pool of theirs is named.
   */
  Market adjust(Market market, Names names, Supplier<Stream<Trade>> trades, Findings findings) {
    LocalDate maturity = ScheduleReader.maturity(index, market.valuationDate(), market.roll());
    double spread = index.get("spreadBp").number();
    Map<String, Double> weights =
        index
            .find("pool")
            .map(pool -> pool.isArray() ? listed(pool, names) : held(pool, trades.get().toList()))
            .orElse(Map.of());
    if (weights.isEmpty()) {
      names.needAll(findings);
    }
    weights.keySet().forEach(name -> names.need(name, findings));
    return index.check(
        () ->
            IndexLevel.adjust(
                market,
                name -> weights.isEmpty() ? 1 : weights.getOrDefault(name, 0.0),
                maturity,
                spread));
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
    if (index.find("pool").isEmpty() && !held.isEmpty() && others > 0) {
      findings.warn(
          index.where()
              + ": the index level is spread over every name in the table, "
              + others
              + " of which the trade does not hold; give index.pool, a pool's label or a list of names, to say which are in the index");
    }
  }
}
