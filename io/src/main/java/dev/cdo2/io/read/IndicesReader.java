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

  static List<CreditIndex> read(
      Json json,
      Market market,
      IndexNames names,
      Series series,
      boolean withCorrelation,
      Findings findings) {
    return members(json).stream()
        .flatMap(
            each ->
                findings
                    .read(
                        () ->
                            index(
                                each.getKey(),
                                each.getValue(),
                                members(json).size() > 1,
                                market,
                                names,
                                series,
                                withCorrelation,
                                findings))
                    .stream())
        .toList();
  }

  private static CreditIndex index(
      String label,
      Json json,
      boolean several,
      Market market,
      IndexNames names,
      Series series,
      boolean withCorrelation,
      Findings findings) {
    json.only(
        "name", "family", "constituents", "levels", "correlation", "stochasticRecovery", "mapping");
    Optional<IndexReader> levels = json.find("levels").map(IndexReader::new);
    CreditIndex.Builder index = json.check(() -> CreditIndex.builder(label));
    Map<String, Double> ofPool = levels.map(reader -> reader.weights(names)).orElse(Map.of());
    if (json.find("constituents").isPresent()) {
      names.addTo(index, label, json.get("constituents"));
    } else if (ofPool.isEmpty() && several) {
      if (levels.isEmpty()) {
        throw json.error(
            "\"constituents\" is missing; give the index's names as a list or a table");
      }
      // One name is enough for a swap on it.
      index.alikeConstituents(1);
    } else {
      json.check(() -> names.addTo(index, ofPool));
    }
    json.find("family").ifPresent(given -> given.check(() -> index.family(given.text())));
    levels
        .map(reader -> reader.levels(label, market, series, findings))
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
