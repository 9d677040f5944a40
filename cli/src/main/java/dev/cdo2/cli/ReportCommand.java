package dev.cdo2.cli;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.text.Destination;
import dev.cdo2.io.text.RowWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "report",
    description =
        "Write one HTML page, which needs no network, of a deal's prices, losses, overlap, risk and skew; or of a book's netted risk.")
final class ReportCommand implements Callable<Integer>, Writes {
  private static final String CHARTS =
      "META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  @Spec CommandSpec command;
  @Mixin DealOptions options;
  @Mixin EngineOption engine;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "The page (default report.html).")
  Path file = Path.of("report.html");

  @Override
  public Optional<Path> outputFile() {
    if (RowWriter.isWorkbook(file)) {
      throw Checks.invalid(
          "%s would hold a web page; name it .html, or use price or risk for a workbook", file);
    }
    return Optional.of(file);
  }

  @Override
  public Integer call() {
    if (BookFile.isBook(options.file)) {
      BookFile book = new BookFile(options.file);
      BookRiskOutput risk = new BookRiskOutput(book, options, engine.value, command);
      write("book", ReportData.of(options.file, book, risk));
      return risk.run.finish();
    }
    write(
        "deal",
        ReportData.of(
            Deal.read(options.file), options, engine.value, new Progress(command, "Bumping")));
    return 0;
  }

  /** A kind of page has its own sections and script. */
  private void write(String page, JsonText data) {
    // In a script element only "<" can end the data, and JSON has an escape for it.
    Map<String, String> parts =
        Map.of(
            "style",
            JarFiles.text("report/report.css"),
            "charts",
            JarFiles.text(CHARTS),
            "script",
            JarFiles.text("report/parts.js") + JarFiles.text("report/" + page + ".js"),
            "sections",
            JarFiles.text("report/" + page + ".html"),
            "data",
            data.toString().replace("<", "\\u003c"));
    new Destination(file)
        .write(
            Pattern.compile("@(style|sections|charts|script|data)@")
                .matcher(JarFiles.text("report/report.html"))
                .replaceAll(
                    part ->
                        Matcher.quoteReplacement(
                            Objects.requireNonNull(parts.get(part.group(1))))));
    command.commandLine().getOut().println("Wrote " + file);
  }
}
