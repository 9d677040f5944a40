package dev.cdo2.book;

import dev.cdo2.internal.curve.Shock;
import java.io.Serializable;

/**
 * What a scenario does to one name, or to all: spreads are scaled and then shifted, and the
 * recovery shifted.
 */
record Move(double scale, double bp, double recovery, boolean defaults) implements Serializable {
  static final Move NONE = new Move(1, 0, 0, false);

  Move and(Move other) {
    return new Move(
        scale * other.scale, bp + other.bp, recovery + other.recovery, defaults || other.defaults);
  }

  /** Writes this into a shock, and returns that. */
  Shock into(Shock shock) {
    shock.spread(bp, Shock.EVERY_QUOTE);
    shock.scale = scale;
    shock.recovery = recovery;
    shock.defaults = defaults;
    return shock;
  }
}
