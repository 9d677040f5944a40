package dev.cdo2.cli;

import dev.cdo2.Backend;
import dev.cdo2.book.LocalRun;
import dev.cdo2.book.Outcome;
import dev.cdo2.book.Pricing;
import dev.cdo2.book.Scenario;
import dev.cdo2.book.ScenarioReader;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.text.Destination;
import dev.cdo2.io.text.RowWriter;
import java.io.IOException;
import java.io.PrintWriter;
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
        "Revalue a book under scenarios: P&L by trade and scenario to a CSV or xlsx file, and VaR and expected shortfall here.")
final class RevalueCommand implements Callable<Integer>, Writes {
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
          "Columns scenario, name, index, tenor, spreadBp, spreadPercent, recovery, correlation, rateBp, default.")
  String table = "";

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "The CSV or xlsx file. It appears only when it is whole.")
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
        ScenarioReader.read(book, Tables.open(table, ScenarioReader.KIND), findings);
    Path out = Objects.requireNonNull(output);
    if (RowWriter.isWorkbook(out)) {
      RowWriter.checkFits(out, 1 + (long) book.ids.size() * scenarios.size());
    }
    if (Files.exists(out)) {
      // It may be some trade's, and which those are shows only when each is read.
      book.openTradeFiles();
    }
    BookSummary summary = new BookSummary(scenarios, levels, findings.warnings);
    PrintWriter err = command.commandLine().getErr();
    try (LocalRun run =
        new LocalRun(
            book,
            scenarios,
            new Pricing(engine.value, backend, paths, seed),
            threads,
            new Progress(command, "Revaluing"))) {
      new Destination(out)
          .write(
              bytes -> {
                RowWriter writer =
                    RowWriter.isWorkbook(out)
                        ? RowWriter.workbook(bytes, "pnl")
                        : RowWriter.csv(bytes);
                writer.write(List.of(List.of("trade", "scenario", "pnl")));
                while (run.hasNext()) {
                  Outcome outcome = run.next();
                  summary.add(outcome);
                  write(writer, outcome, scenarios);
                  if (outcome.failed()) {
                    err.println(
                        "error: trade \"" + outcome.trade() + "\" is left out: " + outcome.error());
                  }
                }
                writer.finish();
              });
    }
    command.commandLine().getOut().print(json ? summary.json() : summary.table());
    command.commandLine().getOut().flush();
    summary.warnings().stream()
        .filter(_ -> !json)
        .forEach(warning -> err.println("warning: " + warning));
    return summary.isWhole() ? 0 : Main.BAD_INPUT;
  }

  @Override
  public Optional<Path> outputFile() {
    if (String.valueOf(output).toLowerCase(Locale.ROOT).matches(".*\\.(json|parquet)")) {
      throw Checks.invalid(
          "%s would hold CSV; name it .csv, or .xlsx for a workbook", String.valueOf(output));
    }
    return Optional.ofNullable(output);
  }

  private static void write(RowWriter writer, Outcome outcome, List<Scenario> scenarios)
      throws IOException {
    for (int from = 0; from < outcome.pnl().length; from += ROWS_AT_ONCE) {
      writer.write(
          IntStream.range(from, Math.min(outcome.pnl().length, from + ROWS_AT_ONCE))
              .mapToObj(s -> List.of(outcome.trade(), scenarios.get(s).id, outcome.pnl()[s]))
              .toList());
    }
  }
}
