package dev.cdo2.cli;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.text.CsvText;
import dev.cdo2.io.text.Destination;
import dev.cdo2.io.text.RowWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * Where a command's answer goes: the result alone to standard output or a file, warnings to
 * standard error.
 */
final class Output implements Writes {

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(names = "--json", description = "Print JSON in place of a table.")
  boolean json;

  @Option(names = "--csv", description = "Print CSV in place of a table.")
  boolean csv;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to a file; one named .json, .csv or .xlsx gets that form.")
  @Nullable Path file;

  @Override
  public Optional<Path> outputFile() {
    if (json && csv) {
      throw Checks.invalid("--json and --csv are both given; keep one");
    }
    if ((json || csv) && file != null && RowWriter.isWorkbook(file)) {
      throw Checks.invalid(
          "%s would be a workbook, and %s asks for text; keep one",
          file, json ? "--json" : "--csv");
    }
    return Optional.ofNullable(file);
  }

  /**
   * Prints one of the forms.
   *
   * @param rows the objects that make up a CSV file or a workbook
   */
  void print(
      Supplier<JsonText> asJson,
      Supplier<List<JsonText>> rows,
      Supplier<String> asTable,
      List<String> warnings) {
    print(asJson, rows, Map::of, asTable, warnings);
  }

  /** The same, where a workbook has further sheets. An empty one is left out. */
  void print(
      Supplier<JsonText> asJson,
      Supplier<List<JsonText>> rows,
      Supplier<Map<String, List<JsonText>>> sheets,
      Supplier<String> asTable,
      List<String> warnings) {
    boolean wantsJson = isJson();
    if (file != null && RowWriter.isWorkbook(file)) {
      writeWorkbook(file, rows.get(), sheets.get());
    } else if (wantsJson) {
      writeText(asJson.get().putWarnings(warnings).toString());
    } else if (csv || isNamed(".csv")) {
      CsvText text = new CsvText();
      JsonText.rows(rows.get()).forEach(text::row);
      writeText(text.toString());
    } else {
      writeText(asTable.get());
    }
    if (!wantsJson || file != null) {
      warnings.forEach(warning -> command.commandLine().getErr().println("warning: " + warning));
    }
  }

  /** Whether the answer is the table for people. */
  boolean isTable() {
    return !isJson() && !csv && !isNamed(".csv") && (file == null || !RowWriter.isWorkbook(file));
  }

  boolean isJson() {
    return json || isNamed(".json");
  }

  private boolean isNamed(String suffix) {
    return file != null
        && !json
        && !csv
        && file.toString().toLowerCase(Locale.ROOT).endsWith(suffix);
  }

  private void writeText(String text) {
    if (file == null) {
      command.commandLine().getOut().print(text);
      command.commandLine().getOut().flush();
    } else {
      new Destination(file).write(text);
    }
  }

  private void writeWorkbook(
      Path workbook, List<JsonText> first, Map<String, List<JsonText>> further) {
    Map<String, List<List<?>>> sheets =
        new LinkedHashMap<>(Map.of(command.name(), JsonText.rows(first)));
    further.entrySet().stream()
        .filter(sheet -> !sheet.getValue().isEmpty())
        .forEach(sheet -> sheets.put(sheet.getKey(), JsonText.rows(sheet.getValue())));
    sheets.values().forEach(rows -> RowWriter.checkFits(workbook, rows.size()));
    new Destination(workbook).write(out -> RowWriter.workbook(out, sheets));
  }
}
