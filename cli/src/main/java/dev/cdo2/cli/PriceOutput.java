package dev.cdo2.cli;

import dev.cdo2.io.Deal;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.pricing.CashFlow;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.SkewReading;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A result as a table for people, or as JSON. */
final class PriceOutput {
  private final Trade trade;
  private final Result result;

  /** By tranche, the probability of any loss; empty where that was not worked out. */
  private final double[] chances;

  /** By tranche and date; empty where the table alone is wanted. */
  private final double[][] losses;

  private final List<List<CashFlow>> flows;

  private final List<SkewReading> readings;

  /**
   * A pricer's result on its market as it stands. Each part that is asked for takes prices of its
   * own.
   */
  PriceOutput(Trade trade, Pricer pricer, Result result, boolean withChances, boolean byDate) {
    this.trade = trade;
    this.result = result;
    chances = withChances ? pricer.probabilitiesOfLoss() : new double[0];
    losses = byDate ? pricer.expectedLosses() : new double[0][];
    flows = byDate ? pricer.cashFlows() : List.of();
    readings = pricer.skewReadings();
  }

  static List<String> warnings(Deal deal, Result result) {
    return Stream.concat(deal.warnings().stream(), result.warnings().stream()).toList();
  }

  static String label(Tranche tranche) {
    return tranche
        .name()
        .orElse(
            tranche.nth().isPresent()
                ? "default " + tranche.nth().getAsInt()
                : tranche.attach() + " - " + tranche.detach());
  }

  JsonText json() {
    return new JsonText()
        .put("engine", result.engine())
        .put("engineReason", result.engineReason())
        .put("backend", result.backend())
        .put("paths", result.paths())
        .put("corrected", result.isCorrected())
        .put("errorBound", result.errorBound())
        .put("errorBoundStale", result.isErrorBoundStale())
        .put("times", IntStream.range(0, result.dateCount()).mapToDouble(result::time).toArray())
        .put(
            "paymentDates",
            result.timeline().periods().stream()
                .flatMap(period -> period.paymentDate().stream())
                .toList())
        .put("skewReadings", readings.stream().map(PriceOutput::json).toList())
        .put("tranches", tranches());
  }

  private static JsonText json(SkewReading reading) {
    return new JsonText()
        .put("pool", reading.pool())
        .put("strikePercent", reading.strikePercent())
        .put("correlation", reading.correlation())
        .put("index", reading.index())
        .put("indexStrikePercent", reading.indexStrikePercent())
        .put("pastLastPoint", reading.pastLastPoint());
  }

  /** A mapped skew's readings, and any that no quote fixes. */
  private String readings() {
    TextTable table =
        new TextTable().row("Pool", "Strike %", "Index", "Index strike %", "Correlation", "");
    readings.forEach(
        each ->
            table.row(
                each.pool(),
                TextTable.fixed(each.strikePercent(), 2),
                each.index(),
                TextTable.fixed(each.indexStrikePercent(), 2),
                TextTable.fixed(each.correlation(), 4),
                each.pastLastPoint() ? "past the last fitted point" : ""));
    return readings.stream().anyMatch(each -> each.pastLastPoint() || !each.index().isEmpty())
        ? "\n" + table
        : "";
  }

  List<JsonText> tranches() {
    return IntStream.range(0, result.trancheCount()).mapToObj(this::json).toList();
  }

  private JsonText json(int t) {
    JsonText json =
        new JsonText()
            .put("name", label(trade.tranches().get(t)))
            .put("attach", result.attach(t))
            .put("detach", result.detach(t))
            .put("notional", result.notional(t))
            .put("parSpreadBp", result.parSpreadBp(t))
            .put("protectionLeg", result.protectionLeg(t))
            .put("riskyAnnuity", result.riskyAnnuity(t));
    trade.tranches().get(t).nth().ifPresent(nth -> json.put("nth", nth));
    if (result.paths() > 0) {
      json.put("standardErrorBp", result.standardErrorBp(t));
    }
    if (hasCoupon(t)) {
      json.put("presentValue", result.presentValue(t))
          .put("upfrontPercent", result.upfrontPercent(t))
          .put("accrued", result.accrued(t))
          .put("cashAmount", result.cashAmount(t));
    }
    json.put("realisedLoss", result.realisedLoss(t)).put("outstanding", result.outstanding(t));
    if (t < chances.length) {
      json.put("probabilityOfLoss", chances[t]);
    }
    json.put("expectedLossShare", result.expectedLossShare(t))
        .put("weightedAverageLife", result.weightedAverageLife(t));
    return json.put("expectedLoss", losses[t]).put("flows", flows(t));
  }

  private List<JsonText> flows(int t) {
    return IntStream.range(0, result.dateCount())
        .mapToObj(
            date -> {
              CashFlow flow = flows.get(t).get(date);
              JsonText json = new JsonText().put("years", flow.years());
              result
                  .timeline()
                  .periods()
                  .get(date)
                  .paymentDate()
                  .ifPresent(day -> json.put("date", day.toString()));
              return json.put("balance", flow.balance())
                  .put("premium", flow.premium())
                  .put("loss", flow.loss())
                  .put("principal", flow.principal());
            })
        .toList();
  }

  /** A row for each tranche and period. */
  List<JsonText> flows() {
    return IntStream.range(0, result.trancheCount())
        .boxed()
        .flatMap(
            t ->
                flows(t).stream()
                    .map(
                        flow ->
                            new JsonText()
                                .put("tranche", label(trade.tranches().get(t)))
                                .putAll(flow)))
        .toList();
  }

  private boolean hasCoupon(int t) {
    return trade.tranches().get(t).couponBp().isPresent();
  }

  /** Of all the tranches. */
  double value() {
    return IntStream.range(0, result.trancheCount()).mapToDouble(result::presentValue).sum();
  }

  /** For a book, given its value. */
  static String table(Map<String, PriceOutput> trades, double value) {
    int money =
        TextTable.decimalsFor(
            trades.values().stream()
                .mapToDouble(prices -> prices.result.notional(0))
                .max()
                .orElse(1));
    TextTable table =
        new TextTable()
            .row("Trade", "Tranche", "Notional", "Spread bp", "Upfront %", "Value", "Engine");
    trades.forEach(
        (id, prices) -> {
          Result result = prices.result;
          for (int t = 0; t < result.trancheCount(); t++) {
            table.row(
                id,
                label(prices.trade.tranches().get(t)),
                TextTable.fixed(result.notional(t), money),
                TextTable.fixed(result.parSpreadBp(t), 2),
                prices.hasCoupon(t) ? TextTable.fixed(result.upfrontPercent(t), 3) : "",
                prices.hasCoupon(t) ? TextTable.fixed(result.presentValue(t), money) : "",
                result.engine().toString());
          }
        });
    return table.row("Book", "", "", "", "", TextTable.fixed(value, money), "").toString();
  }

  String table() {
    int count = result.trancheCount();
    int strikes =
        TextTable.decimalsFor(
            IntStream.range(0, count).mapToDouble(result::detach).max().orElseThrow());
    int money =
        TextTable.decimalsFor(
            IntStream.range(0, count)
                .mapToDouble(t -> trade.tranches().get(t).notional().orElse(result.detach(t)))
                .max()
                .orElseThrow());
    Map<String, IntFunction<String>> columns = new LinkedHashMap<>();
    columns.put("Tranche", t -> label(trade.tranches().get(t)));
    columns.put("Attach", t -> TextTable.fixed(result.attach(t), strikes));
    columns.put("Detach", t -> TextTable.fixed(result.detach(t), strikes));
    if (trade.tranches().stream().anyMatch(tranche -> tranche.notional().isPresent())) {
      columns.put("Notional", t -> TextTable.fixed(result.notional(t), money));
    }
    columns.put("Spread bp", t -> TextTable.fixed(result.parSpreadBp(t), 2));
    if (result.paths() > 0) {
      columns.put("Std error", t -> TextTable.fixed(result.standardErrorBp(t), 2));
    }
    columns.put("Protection", t -> TextTable.fixed(result.protectionLeg(t), money));
    columns.put("Annuity", t -> TextTable.fixed(result.riskyAnnuity(t), money));
    columns.put(
        "Final loss", t -> TextTable.fixed(result.expectedLoss(t, result.dateCount() - 1), money));
    if (IntStream.range(0, count).anyMatch(this::hasCoupon)) {
      columns.put(
          "Upfront %", t -> hasCoupon(t) ? TextTable.fixed(result.upfrontPercent(t), 3) : "");
      columns.put("Value", t -> hasCoupon(t) ? TextTable.fixed(result.presentValue(t), money) : "");
    }
    if (IntStream.range(0, count).anyMatch(t -> result.accrued(t) != 0)) {
      columns.put("Accrued", t -> hasCoupon(t) ? TextTable.fixed(result.accrued(t), money) : "");
      columns.put(
          "Buyer pays", t -> hasCoupon(t) ? TextTable.fixed(result.cashAmount(t), money) : "");
    }
    if (IntStream.range(0, count).anyMatch(t -> result.realisedLoss(t) != 0)) {
      columns.put("Already lost", t -> TextTable.fixed(result.realisedLoss(t), money));
    }
    if (chances.length > 0) {
      columns.put("Any loss %", t -> TextTable.fixed(100 * chances[t], 2));
    }
    columns.put("Loss %", t -> TextTable.fixed(100 * result.expectedLossShare(t), 3));
    columns.put("Life", t -> TextTable.fixed(result.weightedAverageLife(t), 2));
    TextTable table = new TextTable().row(List.copyOf(columns.keySet()));
    IntStream.range(0, count)
        .forEach(t -> table.row(columns.values().stream().map(column -> column.apply(t)).toList()));
    String paths =
        result.paths() > 0 ? ", " + TextTable.fixed((double) result.paths(), 0) + " paths" : "";
    return table
        + readings()
        + "\nEngine "
        + result.engine()
        + " ("
        + result.backend()
        + paths
        + "): "
        + result.engineReason()
        + ".\n";
  }
}
