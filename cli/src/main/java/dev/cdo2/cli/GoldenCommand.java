package dev.cdo2.cli;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.golden.Checker;
import dev.cdo2.golden.Golden;
import dev.cdo2.golden.GoldenFiles;
import dev.cdo2.golden.Recorder;
import dev.cdo2.golden.Verdict;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.text.Destination;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "golden",
    description = "Record and check golden files.",
    subcommands = {GoldenCommand.Recording.class, GoldenCommand.Checking.class})
final class GoldenCommand {
  private GoldenCommand() {}

  @Command(
      name = "record",
      description = "Price deals on the scalar reference and write a golden file beside each.")
  static final class Recording implements Runnable {
    @Spec CommandSpec command;

    @Parameters(
        arity = "1..*",
        paramLabel = "PATH",
        description = "A deal; or a golden file or a folder of them, to record again.")
    List<Path> paths;

    @Option(
        names = "--engine",
        paramLabel = "E",
        description = "The engine for a deal (default nap).")
    Engine engine = Engine.NAP;

    @Option(
        names = {"-o", "--output"},
        paramLabel = "FILE",
        description = "Where to write, for one deal.")
    @Nullable Path output;

    @Option(names = "--force", description = "Replace golden files that exist.")
    boolean force;

    private record Job(Path deal, Engine engine, Path file) {}

    @Override
    public void run() {
      List<Job> jobs = paths.stream().flatMap(this::jobs).toList();
      if (output != null && (jobs.size() > 1 || !jobs.getFirst().file.equals(output))) {
        throw Checks.invalid("--output takes one deal; give one, or leave it out");
      }
      for (Job job : jobs) {
        var _ = new Destination(job.file);
        if (Files.exists(job.file) && !(force && GoldenFiles.isGolden(job.file))) {
          throw Checks.invalid(
              "%s exists; %s",
              job.file,
              GoldenFiles.isGolden(job.file)
                  ? "add --force to replace it on purpose"
                  : "choose another name");
        }
      }
      for (Job job : jobs) {
        Recorder.record(job.deal, job.engine).write(job.file);
        command.commandLine().getOut().println("recorded " + job.file);
      }
    }

    private Stream<Job> jobs(Path path) {
      if (Files.isDirectory(path) || GoldenFiles.isGolden(path)) {
        return GoldenFiles.under(path).stream()
            .map(
                file -> {
                  Golden golden = Golden.read(file);
                  return new Job(golden.deal(), golden.engine(), file);
                });
      }
      return Stream.of(
          new Job(path, engine, output != null ? output : GoldenFiles.beside(path, engine)));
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
            "A golden file, a deal that has some beside it, or a folder (default: this one).")
    List<Path> paths;

    @Option(names = "--backend", paramLabel = "B", description = "One of ${COMPLETION-CANDIDATES}.")
    Backend backend = Backend.AUTO;

    @Override
    public Integer call() {
      PrintWriter out = command.commandLine().getOut();
      int status = 0;
      for (Path file : paths.stream().flatMap(path -> GoldenFiles.under(path).stream()).toList()) {
        Verdict verdict = Checker.check(Golden.read(file), backend);
        out.println((verdict.passed() ? "ok    " : "FAIL  ") + file + ": " + verdict);
        status = verdict.passed() ? status : 1;
      }
      return status;
    }
  }
}
