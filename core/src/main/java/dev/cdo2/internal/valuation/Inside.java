package dev.cdo2.internal.valuation;

import java.util.function.Function;

/**
 * How the project's other modules reach the valuation of a pricer, which has no public way to it.
 */
public final class Inside {
  private static volatile Function<Object, Valuation> door =
      _ -> {
        throw new IllegalStateException("no pricer has been built");
      };

  private Inside() {}

  /** The pricer's class calls this once. */
  public static void open(Function<Object, Valuation> way) {
    door = way;
  }

  public static Valuation of(Object pricer) {
    return door.apply(pricer);
  }
}
