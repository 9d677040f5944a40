package dev.cdo2.io.read;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.Market;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Reads {@code market.indices}: an object with a member for each index, or a list of them with a
 * {@code name} each.
 */
final class IndicesReader {
  private IndicesReader() {}

  private static List<Map.Entry<String, Json>> members(Json json) {
    List<Map.Entry<String, Json>> members =
        json.isArray()
            ? json.items().stream().map(item -> Map.entry(item.get("name").text(), item)).toList()
            : List.copyOf(json.members().entrySet());
    if (members.isEmpty()) {
      throw json.error("there are no indices; add one, or remove this");
    }
    return members;
  }

  static Stream<String> labels(Json json) {
    return members(json).stream().map(Map.Entry::getKey);
  }

  /** Gives a market the indices' labels alone, for it then needs no correlation of its own. */
  static void declare(Json json, Market.Builder market) {
    List<CreditIndex> labelled =
        members(json).stream()
            .map(each -> each.getValue().check(() -> CreditIndex.builder(each.getKey()).build()))
            .toList();
    json.check(() -> market.indices(labelled));
  }

  static List<CreditIndex> read(
      Json json, Market market, IndexNames names, boolean withCorrelation, Findings findings) {
    return members(json).stream()
        .flatMap(
            each ->
                findings
                    .read(
                        () ->
                            index(
                                each.getKey(),
                                each.getValue(),
                                market,
                                names,
                                withCorrelation,
                                findings))
                    .stream())
        .toList();
  }

  private static CreditIndex index(
      String label,
      Json json,
      Market market,
      IndexNames names,
      boolean withCorrelation,
      Findings findings) {
    json.only("name", "constituents", "levels", "correlation", "stochasticRecovery", "mapping");
    Optional<IndexReader> levels = json.find("levels").map(IndexReader::new);
    Map<String, Double> weights =
        json.find("constituents")
            .map(given -> names.of(label, given))
            .or(() -> levels.map(reader -> reader.weights(names)))
            .orElse(Map.of());
    if (weights.isEmpty() && json.find("constituents").isEmpty() && market.indices().size() > 1) {
      throw json.error("\"constituents\" is missing; give the index's names as a list or a table");
    }
    CreditIndex.Builder index = json.check(() -> names.addTo(CreditIndex.builder(label), weights));
    levels
        .map(reader -> reader.levels(market, findings))
        .ifPresent(read -> json.get("levels").check(() -> index.levels(read)));
    json.find("stochasticRecovery").ifPresent(given -> RecoveryReader.model(given).onto(index));
    json.find("mapping")
        .map(given -> given.choice("mapping", BaseCorrelation.Mapping.values()))
        .ifPresent(index::mapping);
    json.find("correlation")
        .filter(_ -> withCorrelation)
        .ifPresent(
            given -> {
              if (given.isObject() && given.find("matrix").isPresent()) {
                throw given.error(
                    "an index takes no matrix; give it a flat correlation, a mixture or base correlations");
              }
              if (given.isObject() && given.find("mapping").isPresent()) {
                throw given
                    .get("mapping")
                    .error("the mapping belongs to the index; move it beside \"correlation\"");
              }
              Correlation model = CorrelationReader.model(given, market.valuationDate(), findings);
              given.check(() -> index.correlation(model));
            });
    return index.build();
  }
}
