package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.RecoveryModel;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Strike;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads mixtures and base correlations, in place or from the file that a calibration wrote. */
final class SkewReader {
  private SkewReader() {}

  /** The value itself, or if it is a path, the correlation in that file. */
  static Json followed(Json json) {
    if (!json.isText()) {
      return json;
    }
    if (!json.text().toLowerCase(Locale.ROOT).endsWith(".json")
        && !Files.isRegularFile(json.asPath())) {
      throw json.error(
          "found \""
              + json.text()
              + "\"; write a number without quotes, such as 0.3, or the path of a calibration's output");
    }
    Json file = Json.read(json.asPath());
    return file.find("correlation").orElse(file);
  }

  /** The object that holds a key's list: this one, or that of the file which the key names. */
  private static Json holder(Json json, String key) {
    return json.get(key).isText() ? followed(json.get(key)) : json;
  }

  static Correlation.Mixture mixture(Json json) {
    Json holder = holder(json, "mixture");
    Correlation.Mixture.Mixing mixing =
        json.find("mixing")
            .or(() -> holder.find("mixing"))
            .map(given -> given.choice("mixing", Correlation.Mixture.Mixing.values()))
            .orElse(Correlation.Mixture.Mixing.PORTFOLIO);
    List<Correlation.Mixture.Component> components =
        holder.get("mixture").items().stream()
            .map(
                item -> {
                  double correlation =
                      item.only("correlation", "weight").get("correlation").number();
                  double weight = item.get("weight").number();
                  return item.check(() -> new Correlation.Mixture.Component(correlation, weight));
                })
            .toList();
    return holder.get("mixture").check(() -> new Correlation.Mixture(components, mixing));
  }

  static BaseCorrelation base(Json json, Optional<LocalDate> today, Findings findings) {
    BaseCorrelation.Builder skew = BaseCorrelation.builder();
    Json source = json.get("base");
    boolean inTable = BaseCorrelationTable.is(source);
    Json holder = inTable ? source : holder(json, "base");
    json.find("interpolation")
        .or(() -> holder.isObject() ? holder.find("interpolation") : Optional.empty())
        .ifPresent(
            given ->
                skew.interpolation(
                    given.choice("interpolation", BaseCorrelation.Interpolation.values())));
    if (inTable) {
      BaseCorrelationTable.read(source, today, skew, findings);
    }
    List<Json> points = inTable ? List.of() : holder.get("base").items();
    for (Json item : points) {
      Strike detach = Strikes.strike(item.only("detach", "correlation", "years").get("detach"));
      if (!detach.isPercent() && points.stream().noneMatch(Strikes::isClearlyMoney)) {
        throw item.get("detach")
            .error(
                "a bare number is money, and "
                    + detach
                    + " looks like a share; write \""
                    + Checks.show(100 * detach.amount(1))
                    + "%\"");
      }
      double correlation = item.get("correlation").number();
      Optional<Double> years = item.find("years").map(Json::number);
      item.check(
          () ->
              years.isPresent()
                  ? skew.point(detach, correlation, years.get())
                  : skew.point(detach, correlation));
    }
    json.find("mixture").or(() -> json.find("mixing")).ifPresent(_ -> skew.copula(mixture(json)));
    json.find("index")
        .or(() -> json.find("mapping"))
        .ifPresent(
            _ ->
                skew.index(
                    index(json.get("index"), findings),
                    json.get("mapping").choice("mapping", BaseCorrelation.Mapping.values())));
    return json.check(skew::build);
  }

  /** The names that the index's deal holds. */
  private static Market index(Json path, Findings findings) {
    DealFile index = DealReader.withoutCorrelation(path.asPath());
    findings.warnings.addAll(index.warnings());
    Marks marks = Marks.of(index.trade(), index.market());
    Map<String, Double> pool = marks.trade().pools().values().stream().findFirst().orElse(Map.of());
    if (!index.trade().children().isEmpty()
        || pool.values().stream().filter(notional -> notional != 0).distinct().count() > 1) {
      throw path.error(
          "an index is one pool with the same notional in every name; give the path of such a deal");
    }
    Set<String> names =
        marks.market().credits().stream()
            .map(Credit::name)
            .filter(name -> pool.isEmpty() || pool.getOrDefault(name, 0.0) != 0)
            .collect(Collectors.toSet());
    // Levels on other names than the pool's are of another index, which is applied here for good.
    Market market =
        marks.market().index().stream()
                .allMatch(levels -> Marks.weights(levels, marks.market()).keySet().equals(names))
            ? marks.market()
            : LiveIndex.applied(marks.market());
    Market.Builder held =
        RecoveryModel.of(market)
            .onto(Market.builder(market.discount()))
            .roll(market.roll())
            .correlation(market.correlation())
            .index(market.index().orElse(null));
    market.valuationDate().ifPresent(held::valuationDate);
    market.credits().stream().filter(credit -> names.contains(credit.name())).forEach(held::credit);
    return held.build();
  }
}
