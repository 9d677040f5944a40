package dev.cdo2.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/** Runs other programs. */
final class Processes {
  private Processes() {}

  /**
   * Returns what a program prints for some input, and throws if it fails. Its errors pass through.
   */
  static String run(String input, String... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try (Writer in = process.outputWriter()) {
      in.write(input);
    }
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IllegalStateException(command[0] + " failed");
    }
    return output;
  }
}
