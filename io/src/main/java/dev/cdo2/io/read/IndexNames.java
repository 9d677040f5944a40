package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.table.Titles;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.trade.Trade;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads an index's names: a list, a table, the label of a trade's pool, or a count of alike ones.
 */
record IndexNames(Json market, Names names, Supplier<Stream<Trade>> trades, Findings findings) {
  private static final List<String> WEIGHT = List.of("weight", "index weight", "notional");

  /** What a name weighed before it defaulted. */
  private static final List<String> PRIOR_WEIGHT = List.of("prior weight", "original weight");

  /** By name, its weight. Empty means every name in the market. */
  Map<String, Double> ofPool(Json pool) {
    return pool.isArray() ? listed(pool) : held(pool, trades.get().toList());
  }

  /** Gives an index the names that its {@code constituents} stand for. */
  void addTo(CreditIndex.Builder index, String label, Json given) {
    if (given.isText() || given.isObject() || given.isArray()) {
      Map<String, Double> weights = of(label, given);
      given.check(() -> addTo(index, weights));
    } else {
      int count = given.integer();
      Optional<Double> recovery = market.find("recovery").map(RecoveryReader::recovery);
      given.check(
          () ->
              recovery.isPresent()
                  ? index.alikeConstituents(count, recovery.get())
                  : index.alikeConstituents(count));
    }
  }

  /** From a pool, or from a table, in which a column of weights may be titled as the index is. */
  private Map<String, Double> of(String index, Json given) {
    boolean inTable =
        given.isText()
            ? Files.isRegularFile(given.asPath())
                || given.text().matches("(?i).*\\.(csv|tsv|txt|xlsx|gz)")
            : given.isObject() || given.items().stream().anyMatch(Json::isObject);
    return inTable ? tabled(index, given) : ofPool(given);
  }

  /** Gives an index its names, and reports any whose row could not be read. */
  CreditIndex.Builder addTo(CreditIndex.Builder index, Map<String, Double> weights) {
    if (weights.isEmpty()) {
      names.needAll(findings);
    }
    weights.keySet().forEach(name -> names.need(name, findings));
    weights.forEach(index::constituent);
    return index;
  }

  private Map<String, Double> tabled(String index, Json source) {
    Table table =
        Tables.open(
            source,
            new TableKind(
                List.of(Titles.among(Titles.NAME)), Titles.among(List.of(index, "weight")), false));
    int name = table.require(Titles.NAME);
    boolean byLabel = !table.titled(List.of(index)).isEmpty();
    OptionalInt weight = table.find(byLabel ? List.of(index) : WEIGHT);
    OptionalInt prior = table.find(PRIOR_WEIGHT);
    List<Integer> others =
        table.titled(market.find("indices").stream().flatMap(IndicesReader::labels).toList());
    OptionalInt member = table.find("index");
    List<Integer> numbers =
        table.free().stream()
            .filter(c -> table.rows().stream().anyMatch(row -> row.isAmount(c)))
            .toList();
    if (weight.isEmpty() && member.isEmpty() && !numbers.isEmpty()) {
      findings.warn(
          Warning.INDEX_NAMES_ASSUMED,
          table.where()
              + ": every row is in index "
              + index
              + " with the same weight; title a column \"weight\" if "
              + table.titles(numbers)
              + " should count");
    }
    table.free().forEach(table::pass);
    table.finish(findings, List.of());
    Map<String, Double> weights = new LinkedHashMap<>();
    Map<String, Row> unweighted = new LinkedHashMap<>();
    for (Row row : table.rows()) {
      table.checkWhole(row);
      boolean aside = row.isLikeSummary() && names.labels.matching(row.cell(name)).isEmpty();
      if (aside || (member.isPresent() && !row.cell(member.getAsInt()).equalsIgnoreCase(index))) {
        continue;
      }
      double share =
          weight.isEmpty() ? 1 : row.has(weight) ? weight(table, row, weight.getAsInt()) : 0;
      if (share == 0) {
        Optional<String> gone =
            names.labels.matching(row.cell(name)).stream()
                .filter(names.defaulted::contains)
                .findFirst();
        boolean listed =
            !byLabel || member.isPresent() || !isLeftOut(row, weight.getAsInt(), others);
        if (gone.isPresent() && listed) {
          unweighted.put(gone.get(), row);
        } else if (row.cell(weight.getAsInt()).startsWith("#") && listed) {
          throw table
              .at(row, weight.getAsInt())
              .error("the weight is not known; give it, or 0 if the name is not in index " + index);
        }
      }
      if (share != 0
          && weights.put(names.labels.resolve(row.cell(name), table.at(row, name)), share)
              != null) {
        throw table
            .at(row, name)
            .error("name \"" + row.cell(name) + "\" is repeated; list each name once");
      }
    }
    if (weights.isEmpty()) {
      throw table.error("no row is in index " + index + "; list its names");
    }
    List<Double> distinct = weights.values().stream().distinct().toList();
    unweighted.forEach(
        (label, row) -> {
          if (!row.has(prior) && distinct.size() > 1) {
            throw table
                .at(row, weight.getAsInt())
                .error(
                    "\""
                        + label
                        + "\" has defaulted and has no weight, but its loss has used up subordination; give the weight that it had, or remove the row if it was never in index "
                        + index);
          }
          weights.put(
              label, row.has(prior) ? weight(table, row, prior.getAsInt()) : distinct.getFirst());
        });
    return weights;
  }

  /**
   * Where each index has a column, a name is not in one if its cell is empty, or if another has it.
   */
  private static boolean isLeftOut(Row row, int column, List<Integer> others) {
    return row.cell(column).isBlank()
        || row.cell(column).equals("-")
        || others.stream()
            .anyMatch(other -> other != column && row.isAmount(other) && !row.isZero(other));
  }

  private static double weight(Table table, Row row, int column) {
    double weight =
        row.cell(column).endsWith("%") ? table.number(row, column) : table.amount(row, column);
    return table
        .at(row, column)
        .check(
            () ->
                Checks.between(
                    "a weight", weight, 0, Limits.MONEY, "an index holds no name short"));
  }

  private Map<String, Double> listed(Json pool) {
    Map<String, Double> weights = new LinkedHashMap<>();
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
            .map(IndexNames::shares)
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

  static Map<String, Double> shares(Map<String, Double> pool) {
    double largest = pool.values().stream().mapToDouble(Math::abs).max().orElse(1);
    return pool.entrySet().stream()
        .filter(entry -> entry.getValue() != 0)
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                entry -> entry.getValue() / largest,
                (a, _) -> a,
                LinkedHashMap::new));
  }
}
