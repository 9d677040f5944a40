package dev.cdo2.cli;

import dev.cdo2.Backend;
import dev.cdo2.book.LocalRun;
import dev.cdo2.book.Outcome;
import dev.cdo2.book.Pricing;
import dev.cdo2.book.Scenario;
import dev.cdo2.book.ScenarioReader;
import dev.cdo2.input.Checks;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.text.CsvText;
import dev.cdo2.io.text.TextFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "revalue",
    description =
        "Revalue a book under scenarios: P&L by trade and scenario to a CSV file, and VaR and expected shortfall here.")
final class RevalueCommand implements Callable<Integer> {
  private static final int ROWS_AT_ONCE = 4096;

  @Spec CommandSpec command;
  @Mixin EngineOption engine;

  @Parameters(paramLabel = "BOOK", description = "The book file (JSON): a market and trades.")
  Path file;

  @Option(
      names = "--scenarios",
      required = true,
      paramLabel = "TABLE",
      description =
          "Columns scenario, name, spreadBp, spreadPercent, recovery, correlation, rateBp, default.")
  @Nullable Path table;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "The CSV file. It appears only when it is whole.")
  @Nullable Path output;

  @Option(names = "--json", description = "Print the summary as JSON.")
  boolean json;

  @Option(
      names = "--levels",
      paramLabel = "P",
      split = ",",
      converter = DealOptions.Share.class,
      description = "Levels of VaR and shortfall (default 95%%,99%%).")
  List<Double> levels = List.of(0.95, 0.99);

  @Option(names = "--backend", paramLabel = "B", description = "One of ${COMPLETION-CANDIDATES}.")
  Backend backend = Backend.AUTO;

  @Option(
      names = "--paths",
      paramLabel = "N",
      description = "Paths in a simulation, the same in every scenario.")
  long paths;

  @Option(names = "--seed", paramLabel = "N", description = "Seed for a simulation (default 1).")
  long seed = 1;

  @Option(names = "--threads", paramLabel = "N", description = "Default: every core.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Override
  public Integer call() {
    BookFile book = new BookFile(file);
    Findings findings = new Findings();
    findings.warnings.addAll(book.warnings);
    List<Scenario> scenarios =
        ScenarioReader.read(
            book,
            Tables.open(Objects.requireNonNull(table), Optional.empty(), Optional.empty()),
            findings);
    Path out = Objects.requireNonNull(output);
    checkOutput(book, out);
    BookSummary summary = new BookSummary(scenarios, levels, findings.warnings);
    PrintWriter err = command.commandLine().getErr();
    try (LocalRun run =
        new LocalRun(
            book,
            scenarios,
            new Pricing(engine.value, backend, paths, seed),
            threads,
            new Progress(command, "Revaluing"))) {
      TextFiles.write(
          out,
          writer -> {
            writer.write(new CsvText().row(List.of("trade", "scenario", "pnl")).toString());
            while (run.hasNext()) {
              Outcome outcome = run.next();
              summary.add(outcome);
              write(writer, outcome, scenarios);
              if (outcome.failed()) {
                err.println(
                    "error: trade \"" + outcome.trade() + "\" is left out: " + outcome.error());
              }
            }
          });
    }
    command.commandLine().getOut().print(json ? summary.json() : summary.table());
    command.commandLine().getOut().flush();
    summary.warnings().stream()
        .filter(_ -> !json)
        .forEach(warning -> err.println("warning: " + warning));
    return summary.isWhole() ? 0 : Main.BAD_INPUT;
  }

  /** A file that exists may be some trade's, and which those are shows only when each is read. */
  private static void checkOutput(BookFile book, Path out) {
    if (out.toString().toLowerCase(Locale.ROOT).matches(".*\\.(json|parquet|xlsx)")) {
      throw Checks.invalid("%s would hold CSV; name it .csv", out);
    }
    if (Files.exists(out)) {
      book.openTradeFiles();
    }
    Output.checkWritable(out);
  }

  private static void write(Writer writer, Outcome outcome, List<Scenario> scenarios)
      throws IOException {
    for (int from = 0; from < outcome.pnl().length; from += ROWS_AT_ONCE) {
      CsvText rows = new CsvText();
      IntStream.range(from, Math.min(outcome.pnl().length, from + ROWS_AT_ONCE))
          .forEach(s -> rows.row(List.of(outcome.trade(), scenarios.get(s).id, outcome.pnl()[s])));
      writer.write(rows.toString());
    }
  }
}
