package dev.cdo2.book;

import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.math.LinearCurve;
import dev.cdo2.market.CreditCurve;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a scenario does to one name, or to all: spreads are scaled and then shifted, and the
 * recovery shifted.
 *
 * @param byTenor by months, the further move of that one quote
 */
record Move(double scale, double bp, double recovery, boolean defaults, Map<Integer, Move> byTenor)
    implements Serializable {
  static final Move NONE = new Move(1, 0, 0, false);

  Move(double scale, double bp, double recovery, boolean defaults) {
    this(scale, bp, recovery, defaults, Map.of());
  }

  /** The same, with its spreads' move at one tenor alone. */
  Move at(int months) {
    return new Move(1, 0, recovery, defaults, Map.of(months, new Move(scale, bp, 0, false)));
  }

  Move and(Move other) {
    Map<Integer, Move> both = new HashMap<>(byTenor);
    other.byTenor.forEach((months, move) -> both.merge(months, move, Move::and));
    return new Move(
        scale * other.scale,
        bp + other.bp,
        recovery + other.recovery,
        defaults || other.defaults,
        Map.copyOf(both));
  }

  /** The months of a curve's quotes. */
  static List<Integer> tenors(CreditCurve curve) {
    return Arrays.stream(curve.times()).mapToObj(years -> (int) Math.round(12 * years)).toList();
  }

  /**
   * This move of every name's curve as that of an index's level, which may lie between the curve's
   * tenors.
   */
  Move between(CreditCurve curve, double years) {
    if (byTenor.isEmpty() || curve.times().length == 0) {
      return new Move(scale, bp, 0, false);
    }
    Shock shock = into(new Shock(), curve);
    return new Move(
        scale * LinearCurve.at(years, curve.times(), shock.scaleAt),
        bp + LinearCurve.at(years, curve.times(), shock.bpAt),
        0,
        false);
  }

  /** Writes this into a shock of a curve, and returns that. */
  Shock into(Shock shock, CreditCurve curve) {
    shock.spread(bp, Shock.EVERY_QUOTE);
    shock.scale = scale;
    shock.recovery = recovery;
    shock.defaults = defaults;
    if (!byTenor.isEmpty()) {
      List<Move> moves =
          tenors(curve).stream().map(months -> byTenor.getOrDefault(months, NONE)).toList();
      shock.scaleAt = moves.stream().mapToDouble(Move::scale).toArray();
      shock.bpAt = moves.stream().mapToDouble(Move::bp).toArray();
    }
    return shock;
  }
}
