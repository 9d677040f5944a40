package dev.cdo2.bench;

import dev.cdo2.InvalidInputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The measurements behind the docs. Start it with {@code bench/run}. */
@Command(
    name = "bench/run",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    subcommands = {
      Track.class,
      AgainstC.class,
      AgainstRelease.class,
      AgainstLatency.class,
      AgainstBook.class,
      LiveTicks.class,
      StepLosses.class,
      LoanCommands.class,
      Scaling.class,
      AccuracyMap.class,
      Anchors.class,
      AgainstFinancePy.class,
      AgainstCommands.class,
      AgainstQuantLib.class,
      Efficiency.class,
      BookRate.class,
      Soak.class,
      BookSoak.class,
      Net.class,
      SweepRun.class,
      Unwarmed.class,
      StreamExample.class
    })
public final class Bench {
  private Bench() {}

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Bench())
            .setExecutionExceptionHandler(
                (error, command, _) -> {
                  if (!(error instanceof InvalidInputException)) {
                    throw error;
                  }
                  command.getErr().println("error: " + error.getMessage());
                  return 2;
                })
            .execute(arguments));
  }
}
