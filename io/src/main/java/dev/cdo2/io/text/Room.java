package dev.cdo2.io.text;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import java.nio.file.Path;

/** Counts what a file's contents take on the heap, so that a huge one is refused in time. */
public final class Room {
  public static final int MOST_ROWS = 5_000_000;

  /** What a short string or a small object takes beside its characters. */
  private static final int OVERHEAD = 56;

  private final Path file;
  private double taken;

  public Room(Path file) {
    this.file = file;
  }

  /** Counts some objects, which hold so many bytes between them. */
  public void take(int objects, long bytes) {
    taken += (double) OVERHEAD * objects + (double) bytes;
    long heap = Runtime.getRuntime().maxMemory();
    if (taken > 0.6 * (double) heap) {
      throw Checks.invalid(
          "%s is too large for a heap of %,d MB, and a table has a limit of %,d names and %,d rows; use fewer, or raise the heap with CDO2_JAVA_OPTS=-Xmx8g",
          file, heap >> 20, Limits.NAMES, MOST_ROWS);
    }
  }
}
