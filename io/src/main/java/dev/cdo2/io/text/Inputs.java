package dev.cdo2.io.text;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What the current thread's work has read, and copies of files for it to read where the files are
 * not.
 */
public final class Inputs {
  private static final ScopedValue<BiConsumer<Path, byte[]>> WATCHER = ScopedValue.newInstance();
  private static final ScopedValue<Map<String, byte[]>> COPIES = ScopedValue.newInstance();

  private Inputs() {}

  /** What a file is known by. */
  public static String key(Path file) {
    return file.toAbsolutePath().normalize().toString();
  }

  /** Runs work, and tells the watcher of each file that it reads. */
  public static <T> T watching(BiConsumer<Path, byte[]> watcher, Supplier<T> work) {
    return ScopedValue.where(WATCHER, watcher).call(work::get);
  }

  /** Runs work that reads the copies, in place of the files that they are of. */
  public static <T> T from(Map<String, byte[]> copies, Supplier<T> work) {
    return ScopedValue.where(COPIES, copies).call(work::get);
  }

  static byte[] read(Path file, Function<Path, byte[]> reader) {
    byte[] copy = COPIES.isBound() ? COPIES.get().get(key(file)) : null;
    byte[] bytes = copy != null ? copy : reader.apply(file);
    if (WATCHER.isBound()) {
      WATCHER.get().accept(file, bytes);
    }
    return bytes;
  }
}
