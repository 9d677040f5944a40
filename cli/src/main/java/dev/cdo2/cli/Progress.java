package dev.cdo2.cli;

import java.io.PrintWriter;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Shows on standard error how far a long job is: on one line in a terminal, and otherwise by
 * tenths.
 */
final class Progress implements DoubleConsumer {
  private static final boolean TERMINAL =
      Optional.ofNullable(System.console()).filter(java.io.Console::isTerminal).isPresent();

  private final PrintWriter err;
  private final String job;
  private volatile int shown;

  Progress(CommandSpec command, String job) {
    err = command.commandLine().getErr();
    this.job = job;
  }

  @Override
  public void accept(double share) {
    int percent = Math.min(100, TERMINAL ? (int) (100 * share) : 10 * (int) (10 * share));
    if (percent > shown) {
      show(percent);
    }
  }

  private synchronized void show(int percent) {
    if (percent > shown) {
      shown = percent;
      err.print(job + ": " + percent + "%" + (TERMINAL && percent < 100 ? "\r" : "\n"));
      err.flush();
    }
  }
}
