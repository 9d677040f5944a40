package dev.cdo2.cli;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.golden.GoldenFiles;
import dev.cdo2.golden.Recording;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "golden",
    description = "Record and check golden files.",
    subcommands = {GoldenCommand.Writing.class, GoldenCommand.Checking.class})
final class GoldenCommand {
  private GoldenCommand() {}

  @Command(
      name = "record",
      description = "Price deals on the scalar reference and write a golden file beside each.")
  static final class Writing implements Runnable {
    @Spec CommandSpec command;

    @Parameters(
        arity = "1..*",
        paramLabel = "PATH",
        description = "A deal or a book; or a golden file or a folder of them, to record again.")
    List<Path> paths;

    @Option(
        names = "--engine",
        paramLabel = "E",
        description = "The engine for a deal (default auto, as for price).")
    Engine engine = Engine.AUTO;

    @Option(names = "--risk", description = "Hold each tranche's risk too.")
    boolean risk;

    @Option(
        names = {"-o", "--output"},
        paramLabel = "FILE",
        description = "Where to write, for one deal.")
    @Nullable Path output;

    @Option(names = "--force", description = "Replace golden files that exist.")
    boolean force;

    @Override
    public void run() {
      new Recording()
          .engine(engine)
          .risk(risk)
          .replace(force)
          .output(output)
          .write(paths)
          .forEach(file -> command.commandLine().getOut().println("recorded " + file));
    }
  }

  @Command(
      name = "check",
      description = "Check prices against golden files; exit status 1 if any differs.")
  static final class Checking implements Callable<Integer> {
    @Spec CommandSpec command;

    @Parameters(
        paramLabel = "PATH",
        defaultValue = ".",
        description =
            "A golden file, a deal or a book that has some beside it, or a folder (default: this one).")
    List<Path> paths;

    @Option(names = "--backend", paramLabel = "B", description = "One of ${COMPLETION-CANDIDATES}.")
    Backend backend = Backend.AUTO;

    @Override
    public Integer call() {
      PrintWriter out = command.commandLine().getOut();
      List<Path> failed = new ArrayList<>();
      GoldenFiles.check(
          paths.stream().flatMap(path -> GoldenFiles.under(path).stream()).toList(),
          backend,
          (file, verdict) -> {
            out.println((verdict.passed() ? "ok    " : "FAIL  ") + file + ": " + verdict);
            if (!verdict.passed()) {
              failed.add(file);
            }
          });
      return failed.isEmpty() ? 0 : 1;
    }
  }
}
