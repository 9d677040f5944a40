package dev.cdo2.cli;

import dev.cdo2.input.Checks;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.text.Inputs;
import dev.cdo2.io.text.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * Where a command's answer goes: the result alone to standard output or a file, warnings to
 * standard error.
 */
final class Output {
  private static final ScopedValue<Set<String>> READ = ScopedValue.newInstance();

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(names = "--json", description = "Print JSON in place of a table.")
  boolean json;

  @Option(names = "--csv", description = "Print CSV in place of a table.")
  boolean csv;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to a file; one named .json or .csv gets that form.")
  @Nullable Path file;

  /**
   * Prints one of the three forms.
   *
   * @param rows the objects that make up the CSV
   */
  void print(
      Supplier<JsonText> asJson,
      Supplier<List<JsonText>> rows,
      Supplier<String> asTable,
      List<String> warnings) {
    if (json && csv) {
      throw Checks.invalid("--json and --csv are both given; keep one");
    }
    String suffix = file == null || json || csv ? "" : file.toString().toLowerCase(Locale.ROOT);
    boolean wantsJson = json || suffix.endsWith(".json");
    String text =
        wantsJson
            ? asJson.get().put("warnings", warnings).toString()
            : csv || suffix.endsWith(".csv") ? JsonText.csv(rows.get()).toString() : asTable.get();
    if (file == null) {
      command.commandLine().getOut().print(text);
      command.commandLine().getOut().flush();
    } else {
      checkWritable(file);
      TextFiles.write(file, text);
    }
    if (!wantsJson || file != null) {
      warnings.forEach(warning -> command.commandLine().getErr().println("warning: " + warning));
    }
  }

  /** Runs a command, remembering the files that it reads so that none is written over. */
  static int guarding(Supplier<Integer> command) {
    Set<String> read = new HashSet<>();
    return ScopedValue.where(READ, read)
        .call(() -> Inputs.watching((key, _) -> read.add(key), command));
  }

  /** Refuses, before any long work, a file that has no folder or that this run has read. */
  static void checkWritable(Path file) {
    if (Files.isDirectory(file) || !Files.isDirectory(file.toAbsolutePath().resolveSibling("."))) {
      throw Checks.invalid(
          "%s cannot be written; give the path of a file in a folder that exists", file);
    }
    if (READ.isBound() && READ.get().contains(Inputs.key(file))) {
      throw Checks.invalid("%s is an input of this command; write to another file", file);
    }
  }
}
