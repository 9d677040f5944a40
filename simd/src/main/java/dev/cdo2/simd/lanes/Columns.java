package dev.cdo2.simd.lanes;

import dev.cdo2.internal.input.Limits;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.ref.Cleaner;
import java.util.function.Function;

/** An engine's off-heap memory: zeroed columns of doubles, aligned and padded to whole rows. */
public final class Columns implements AutoCloseable {
  private static final int CACHE_LINE = 64;

  private static final Cleaner CLEANER = Cleaner.create();

  /** Shared, so that a pricer can pass between threads. Once it is closed, every access throws. */
  private final Arena arena = Arena.ofShared();

  private final Cleaner.Cleanable freeing = CLEANER.register(this, arena::close);

  /**
   * Any thread may use or close them. Keep them while their columns are in use, for the first
   * garbage collection that finds them dropped frees the columns.
   */
  public Columns() {}

  /** Builds something that will close its columns, and closes them if the building fails. */
  public static <T> T owning(Function<Columns, T> constructor) {
    Columns columns = new Columns();
    try {
      return constructor.apply(columns);
    } catch (RuntimeException | Error e) {
      columns.close();
      throw e;
    }
  }

  public MemorySegment elements(long count) {
    Limits.memory(
        "a table of the vector engine", 8.0 * count, "use a smaller deal, or the scalar back end");
    return arena.allocate(8L * Lanes.padded((int) Math.max(1, count)), CACHE_LINE);
  }

  public MemorySegment rows(long count) {
    return elements(count * Lanes.ROW);
  }

  /** A row for each value, with that value at every node. */
  public MemorySegment constantRows(double[] values) {
    MemorySegment column = rows(values.length);
    for (int i = 0; i < values.length * Lanes.ROW; i++) {
      Lanes.set(column, i, values[i / Lanes.ROW]);
    }
    return column;
  }

  public MemorySegment copyOf(double[] values) {
    MemorySegment column = elements(values.length);
    write(values, column);
    return column;
  }

  /** Copies an array over the start of a column. */
  public static void write(double[] values, MemorySegment column) {
    MemorySegment.copy(values, 0, column, ValueLayout.JAVA_DOUBLE, 0, values.length);
  }

  /** Copies the start of a column to the heap. */
  public static void read(MemorySegment column, double[] out, int count) {
    MemorySegment.copy(column, ValueLayout.JAVA_DOUBLE, 0, out, 0, count);
  }

  @Override
  public void close() {
    freeing.clean();
  }
}
