package dev.cdo2.cli;

import dev.cdo2.book.Outcome;
import dev.cdo2.book.Scenario;
import dev.cdo2.book.Tail;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.json.JsonText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tails of a book's P&amp;L and of each trade's, gathered as the trades finish. */
final class BookSummary {
  private static final int TRADES_SHOWN = 20;

  private record Line(
      String id, double value, List<Tail> tails, String worstScenario, double worstPnl) {}

  private final List<Scenario> scenarios;
  private final List<Double> levels;
  private final double[] total;
  private final List<Line> trades = new ArrayList<>();
  private final List<JsonText> failed = new ArrayList<>();
  private final List<String> warnings;

  BookSummary(List<Scenario> scenarios, List<Double> levels, List<String> warnings) {
    this.scenarios = scenarios;
    this.levels = levels;
    this.warnings = new ArrayList<>(warnings);
    total = new double[scenarios.size()];
    var _ = book(); // Refuses a bad level before any work.
  }

  void add(Outcome outcome) {
    outcome
        .warnings()
        .forEach(warning -> warnings.add("trade \"" + outcome.trade() + "\": " + warning));
    if (outcome.failed()) {
      failed.add(new JsonText().put("id", outcome.trade()).put("error", outcome.error()));
    } else {
      Arrays.setAll(total, s -> total[s] + outcome.pnl()[s]);
      trades.add(line(outcome.trade(), outcome.value(), outcome.pnl()));
    }
  }

  private Line line(String id, double value, double[] pnl) {
    int worst =
        IntStream.range(0, pnl.length).reduce((a, b) -> pnl[b] < pnl[a] ? b : a).orElseThrow();
    return new Line(
        id,
        value,
        levels.stream().map(level -> Tail.of(pnl, level)).toList(),
        scenarios.get(worst).id,
        pnl[worst]);
  }

  private Line book() {
    return line("Book", trades.stream().mapToDouble(Line::value).sum(), total);
  }

  boolean isWhole() {
    return failed.isEmpty();
  }

  List<String> warnings() {
    return BookRun.shown(warnings);
  }

  String json() {
    return new JsonText()
        .put("scenarios", scenarios.size())
        .put("book", json(book(), new JsonText()))
        .put(
            "trades",
            trades.stream().map(trade -> json(trade, new JsonText().put("id", trade.id))).toList())
        .put("failed", failed)
        .putWarnings(warnings)
        .toString();
  }

  private static JsonText json(Line line, JsonText json) {
    return json.put("presentValue", line.value)
        .put("worstScenario", line.worstScenario)
        .put("worstPnl", line.worstPnl)
        .put(
            "levels",
            line.tails.stream()
                .map(
                    tail ->
                        new JsonText()
                            .put("level", tail.level())
                            .put("valueAtRisk", tail.valueAtRisk())
                            .put("expectedShortfall", tail.expectedShortfall()))
                .toList());
  }

  String table() {
    Line book = book();
    List<Line> lines =
        Stream.concat(
                Stream.of(book),
                trades.stream()
                    .sorted(Comparator.comparingDouble(Line::worstPnl))
                    .limit(TRADES_SHOWN))
            .toList();
    Columns<Line> table =
        new Columns<>("", lines.stream().map(Line::id).toList(), lines).add("Value", Line::value);
    IntStream.range(0, levels.size())
        .forEach(
            i ->
                table
                    .add(
                        "VaR " + Checks.show(100 * levels.get(i)) + "%",
                        line -> line.tails.get(i).valueAtRisk())
                    .add(
                        "Shortfall " + Checks.show(100 * levels.get(i)) + "%",
                        line -> line.tails.get(i).expectedShortfall()));
    return table.add("Worst P&L", Line::worstPnl)
        + "\n"
        + trades.size()
        + " trades, worst first, under "
        + scenarios.size()
        + " scenarios; the book's worst is \""
        + book.worstScenario
        + "\"."
        + (isWhole() ? "" : " LEFT OUT: " + failed.size() + " that failed.")
        + "\n";
  }
}
