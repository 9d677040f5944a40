package dev.cdo2.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs the usual commands once and prints nothing, so that the launcher can list the classes that
 * they load.
 */
final class Training {
  private Training() {}

  /** Takes the folder of examples. */
  public static void main(String[] arguments) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    for (String line :
        List.of(
            "price plain-cdo.json",
            "price plain-cdo.json --backend simd --json",
            "price cdo-squared.json --tolerance 10% --csv",
            "price cdo-squared.json --engine nap-beta",
            "check skew/index.json",
            "risk basket.json")) {
      String[] words = line.split(" ", -1);
      words[1] = Path.of(arguments[0], words[1]).toString();
      Main.run(nowhere, nowhere, true, words);
    }
  }
}
