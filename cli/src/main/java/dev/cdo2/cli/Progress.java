package dev.cdo2.cli;

import java.io.PrintWriter;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Shows how far a long job is: on a terminal's status line, and otherwise by tenths on standard
 * error.
 */
final class Progress implements DoubleConsumer {
  private final Optional<StatusLine> status;

  private final PrintWriter err;
  private final String job;
  private volatile int shown;

  Progress(CommandSpec command, String job) {
    err = command.commandLine().getErr();
    status = ((Main) command.root().userObject()).status;
    this.job = job;
  }

  @Override
  public void accept(double share) {
    int percent = Math.min(100, status.isPresent() ? (int) (100 * share) : 10 * (int) (10 * share));
    if (percent > shown) {
      show(percent);
    }
  }

  private synchronized void show(int percent) {
    if (percent > shown) {
      shown = percent;
      String text = job + ": " + percent + "%";
      status.ifPresentOrElse(line -> line.say(text), () -> err.println(text));
    }
  }
}
