package dev.cdo2.cli;

import dev.cdo2.book.EachTrade;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.read.BookFile;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/**
 * What a command does with a book, whatever its figures: it works on each trade, and reports those
 * that failed.
 */
final class BookRun<T> {
  private static final int WARNINGS_SHOWN = 20;

  final Map<String, T> done;
  final List<String> warnings;
  private final EachTrade<T> trades;
  private final CommandSpec command;

  BookRun(BookFile book, DealOptions options, CommandSpec command, EachTrade.Work<T> work) {
    this.command = command;
    trades = new EachTrade<>(book, options.threads(), new Progress(command, "Trades"), work);
    done = trades.done;
    warnings = trades.warnings;
  }

  /** The first few warnings, for standard error. */
  static List<String> shown(List<String> warnings) {
    return warnings.size() <= WARNINGS_SHOWN
        ? warnings
        : Stream.concat(
                warnings.stream().limit(WARNINGS_SHOWN),
                Stream.of(
                    "and " + (warnings.size() - WARNINGS_SHOWN) + " more; --json lists them all"))
            .toList();
  }

  /** For each trade, some objects that start with its id under a key. */
  List<JsonText> each(String key, Function<T, List<JsonText>> objects) {
    return done.entrySet().stream()
        .flatMap(
            trade ->
                objects.apply(trade.getValue()).stream()
                    .map(object -> new JsonText().put(key, trade.getKey()).putAll(object)))
        .toList();
  }

  List<JsonText> failed() {
    return trades.failed.entrySet().stream()
        .map(trade -> new JsonText().put("id", trade.getKey()).put("error", trade.getValue()))
        .toList();
  }

  /** Prints as {@link Output} does, and returns the exit status. */
  int print(
      Output output,
      Supplier<JsonText> json,
      Supplier<List<JsonText>> rows,
      Supplier<Map<String, List<JsonText>>> sheets,
      Supplier<String> table) {
    output.print(
        () -> json.get().put("failed", failed()),
        rows,
        sheets,
        table,
        output.isJson() ? warnings : shown(warnings));
    return finish();
  }

  /** Reports the trades that failed, and returns the exit status. */
  int finish() {
    trades.failed.forEach(
        (id, error) ->
            command
                .commandLine()
                .getErr()
                .println("error: trade \"" + id + "\" is left out: " + error));
    return trades.failed.isEmpty() ? 0 : Main.BAD_INPUT;
  }
}
