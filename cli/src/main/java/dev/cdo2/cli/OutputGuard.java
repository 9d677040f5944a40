package dev.cdo2.cli;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.text.Destination;
import dev.cdo2.io.text.Inputs;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Runs a command only if its file can be written, and stops it if it reads that very file. */
final class OutputGuard implements CommandLine.IExecutionStrategy {
  /** Not an {@link InvalidInputException}, which a reader would take for a fault of one trade. */
  private static final class ReadsItsOutput extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  @Override
  public int execute(CommandLine.ParseResult parsed) {
    CommandLine command = parsed.asCommandLineList().getLast();
    CommandSpec spec = command.getCommandSpec();
    CommandLine.RunLast run = new CommandLine.RunLast();
    Optional<Path> file = Optional.empty();
    try {
      if (!command.isUsageHelpRequested() && !command.isVersionHelpRequested()) {
        file =
            Stream.concat(Stream.of(spec), spec.mixins().values().stream())
                .flatMap(
                    part ->
                        part.userObject() instanceof Writes writes
                            ? writes.outputFile().stream()
                            : Stream.empty())
                .findFirst();
      }
      Optional<Destination> destination = file.map(Destination::new);
      return Inputs.watching(
          (input, _) -> {
            if (destination.filter(out -> out.overwrites(input)).isPresent()) {
              throw new ReadsItsOutput();
            }
          },
          () -> run.execute(parsed));
    } catch (InvalidInputException e) {
      throw new CommandLine.ExecutionException(command, e.getMessage(), e);
    } catch (CommandLine.ExecutionException e) {
      if (!(e.getCause() instanceof ReadsItsOutput)) {
        throw e;
      }
      InvalidInputException refusal =
          Checks.invalid(
              "%s is an input of this command; write to another file", file.orElseThrow());
      throw new CommandLine.ExecutionException(command, refusal.getMessage(), refusal);
    }
  }
}
