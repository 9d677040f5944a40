package dev.cdo2.cli;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.text.Destination;
import dev.cdo2.io.text.Inputs;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Runs a command only if its file can be written, and stops it if it reads that very file. */
final class OutputGuard implements CommandLine.IExecutionStrategy {
  /** Not an {@link InvalidInputException}, which a reader would take for a fault of one trade. */
  private static final class ReadsItsOutput extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ReadsItsOutput(Path file) {
      super(file.toString());
    }
  }

  @Override
  public int execute(CommandLine.ParseResult parsed) {
    CommandLine command = parsed.asCommandLineList().getLast();
    CommandSpec spec = command.getCommandSpec();
    CommandLine.RunLast run = new CommandLine.RunLast();
    try {
      List<Path> files =
          command.isUsageHelpRequested() || command.isVersionHelpRequested()
              ? List.of()
              : Stream.concat(Stream.of(spec), spec.mixins().values().stream())
                  .flatMap(
                      part ->
                          part.userObject() instanceof Writes writes
                              ? writes.outputFile().stream()
                              : Stream.empty())
                  .toList();
      if (files.stream().map(file -> file.toAbsolutePath().normalize()).distinct().count()
          < files.size()) {
        throw Checks.invalid(
            "%s is named for two outputs; give each its own file", files.getFirst());
      }
      List<Destination> destinations = files.stream().map(Destination::new).toList();
      return Inputs.watching(
          (input, _) -> {
            for (int i = 0; i < files.size(); i++) {
              if (destinations.get(i).overwrites(input)) {
                throw new ReadsItsOutput(files.get(i));
              }
            }
          },
          () -> run.execute(parsed));
    } catch (InvalidInputException e) {
      throw new CommandLine.ExecutionException(command, e.getMessage(), e);
    } catch (CommandLine.ExecutionException e) {
      if (!(e.getCause() instanceof ReadsItsOutput reads)) {
        throw e;
      }
      InvalidInputException refusal =
          Checks.invalid(
              "%s is an input of this command; write to another file",
              String.valueOf(reads.getMessage()));
      throw new CommandLine.ExecutionException(command, refusal.getMessage(), refusal);
    }
  }
}
