package dev.cdo2.internal.quotes;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Work that the trades on one market share, and that may own memory. */
public final class SharedWork {
  private final Map<List<?>, Piece> pieces = new HashMap<>();
  private final IdentityHashMap<Piece, Integer> users = new IdentityHashMap<>();

  public interface Piece extends AutoCloseable {
    @Override
    void close();
  }

  /** The one piece with a key. It is closed with the market, or once all have released it. */
  public <T extends Piece> T get(Class<T> kind, List<?> key, Supplier<T> open) {
    Piece piece = pieces.computeIfAbsent(key, _ -> open.get());
    users.merge(piece, 1, Integer::sum);
    return kind.cast(piece);
  }

  public void release(Piece piece) {
    if (users.computeIfPresent(piece, (_, count) -> count == 1 ? null : count - 1) == null
        && pieces.values().remove(piece)) {
      piece.close();
    }
  }

  void close() {
    pieces.values().forEach(Piece::close);
    pieces.clear();
    users.clear();
  }
}
