package dev.cdo2.cli;

import dev.cdo2.Engine;
import dev.cdo2.book.HeldRisk;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.pricing.RiskReport;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/** A book's netted risk and each trade's part, as tables for people, as JSON, or as rows. */
final class BookRiskOutput {
  final BookRun<HeldRisk> run;
  final RiskTables netted;

  BookRiskOutput(BookFile book, DealOptions options, Engine engine, CommandSpec command) {
    run =
        new BookRun<>(
            book,
            options,
            command,
            (_, trade, warnings) ->
                HeldRisk.of(trade, options.builder(trade, book.market, engine), warnings));
    netted =
        new RiskTables(
            HeldRisk.sum(run.done.values()),
            run.done.values().stream().anyMatch(trade -> RiskTables.isSampled(trade.result())));
  }

  static RiskTables tables(HeldRisk trade) {
    return new RiskTables(trade.report(), RiskTables.isSampled(trade.result()));
  }

  static JsonText whole(HeldRisk trade) {
    return new JsonText().put("engine", trade.result().engine()).putAll(tables(trade).whole());
  }

  JsonText json() {
    JsonText json = netted.whole();
    netted.lists().forEach(json::put);
    return json.put("names", netted.names(false))
        .put(
            "trades",
            run.each(
                "id", trade -> List.of(whole(trade).put("names", tables(trade).names(false)))));
  }

  /** The tables beside that of the netted names. */
  Map<String, List<JsonText>> sheets() {
    Map<String, List<JsonText>> sheets =
        new LinkedHashMap<>(Map.of("book", List.of(netted.whole())));
    sheets.putAll(netted.lists());
    sheets.put("trades", run.each("trade", trade -> List.of(whole(trade))));
    sheets.put("namesByTrade", run.each("trade", trade -> tables(trade).names(true)));
    sheets.put("failed", run.failed());
    return sheets;
  }

  /** With so many names, and as many trades. */
  String table(int top) {
    List<Map.Entry<String, HeldRisk>> largest =
        run.done.entrySet().stream()
            .sorted(
                Comparator.comparingDouble(
                    trade ->
                        -Math.abs(trade.getValue().report().value(RiskReport.Measure.SPREAD_DV01))))
            .limit(top)
            .toList();
    return RiskTables.wholeTable(
                largest.size() + " of " + run.done.size() + " trades",
                Stream.concat(Stream.of("Book"), largest.stream().map(Map.Entry::getKey)).toList(),
                Stream.concat(
                        Stream.of(netted), largest.stream().map(trade -> tables(trade.getValue())))
                    .toList())
            .add("Value", each -> each.report().value(RiskReport.Measure.PRESENT_VALUE))
        + RiskTables.pointTables(List.of("Book"), List.of(netted))
        + (top == 0 ? "" : "\n" + netted.nameTable("Book", top))
        + "\nFigures are changes in the holder's value, in money, netted over the trades.\n";
  }
}
