package dev.cdo2.cli;

import dev.cdo2.io.json.JsonText;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * Where a command's answer goes: the result alone to standard output, warnings to standard error.
 */
final class Output {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(names = "--json", description = "Print JSON in place of a table.")
  boolean json;

  /** Prints one of the two forms. The JSON is expected to carry the warnings itself. */
  void print(Supplier<JsonText> asJson, Supplier<String> asTable, List<String> warnings) {
    PrintWriter out = command.commandLine().getOut();
    out.print(json ? asJson.get().toString() : asTable.get());
    out.flush();
    if (!json) {
      warnings.forEach(warning -> command.commandLine().getErr().println("warning: " + warning));
    }
  }
}
