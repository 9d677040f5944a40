package dev.cdo2.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Opens several things that must be closed. */
public final class Resources {
  private Resources() {}

  /** Opens one for each item; if one fails, closes the others. */
  public static <I, T> List<T> openAll(List<I> items, Function<I, T> open, Consumer<T> close) {
    List<T> opened = new ArrayList<>();
    try {
      items.forEach(item -> opened.add(open.apply(item)));
      return opened;
    } catch (RuntimeException e) {
      opened.forEach(close);
      throw e;
    }
  }
}
