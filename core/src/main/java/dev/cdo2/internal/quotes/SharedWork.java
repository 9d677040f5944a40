package dev.cdo2.internal.quotes;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Work that the trades on one market share, and that may own memory. */
public final class SharedWork {
  private final Map<List<?>, Piece> pieces = new HashMap<>();

  public interface Piece extends AutoCloseable {
    @Override
    void close();
  }

  /** The one piece with a key. It is closed with the market. */
  public <T extends Piece> T get(Class<T> kind, List<?> key, Supplier<T> open) {
    return kind.cast(pieces.computeIfAbsent(key, _ -> open.get()));
  }

  void close() {
    pieces.values().forEach(Piece::close);
    pieces.clear();
  }
}
