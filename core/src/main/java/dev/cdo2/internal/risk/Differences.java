package dev.cdo2.internal.risk;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Cancellation;
import dev.cdo2.internal.valuation.Valuation;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/**
 * Sums a trade's values on several markets. It moves a copy of the deal, which it owns, and puts
 * that back each time.
 */
final class Differences implements AutoCloseable {
  /** How a moved market is valued. A simulation always runs the same paths again. */
  enum Way {
    /** As after a tick. */
    AFRESH,
    /** On the same nodes and on every date, so that a tiny move has little noise. */
    REPEATED,
    /** From the adjoints. */
    FIRST_ORDER
  }

  final Valuation copy;
  private final AdjointRisk adjoint;
  private final Jackknife samples;

  /** The values after no move, worked out as moved ones are. */
  private final Map<Way, double[][]> unmoved = new EnumMap<>(Way.class);

  Differences(Valuation copy, AdjointRisk adjoint) {
    this.copy = copy;
    this.adjoint = adjoint;
    Position position = new Position(copy);
    position.fixCoupons();
    samples = new Jackknife(position);
    unmoved.put(Way.AFRESH, samples.values(copy));
  }

  boolean isSampled() {
    return samples.isSampled();
  }

  /**
   * The slope between a move down and a move up, of the given sizes. If one cannot be bootstrapped,
   * the other does alone.
   */
  Estimate slope(Way way, DoubleConsumer move, double down, double up) {
    try {
      return sum(way, move, new double[] {-down, up}, -1 / (up + down), 1 / (up + down));
    } catch (InvalidInputException refused) {
      if (up == 0 || down == 0) {
        throw refused;
      }
      try {
        return slope(way, move, 0, up);
      } catch (InvalidInputException alsoUp) {
        return slope(way, move, down, 0);
      }
    }
  }

  /**
   * The weighted sum of the values after moves of the given sizes. A move of 0 is the market as it
   * stands.
   */
  Estimate sum(Way asked, DoubleConsumer move, double[] sizes, double... weights) {
    Way way = isSampled() ? Way.AFRESH : asked;
    List<double[][]> values = new ArrayList<>();
    copy.repeatPaths(isSampled() || way == Way.REPEATED);
    try {
      for (double size : sizes) {
        values.add(
            size == 0
                ? unmoved.computeIfAbsent(way, _ -> after(way, move, 0))
                : after(way, move, size));
      }
    } finally {
      move.accept(0);
      // A tick that is taken in later would undo the next shock.
      var _ = copy.revision();
    }
    return Jackknife.sum(values, weights);
  }

  private double[][] after(Way way, DoubleConsumer move, double size) {
    Cancellation.check();
    move.accept(size);
    if (size == 0) {
      // The losses in hand may have been worked out another way.
      copy.market().state.moveAll();
    }
    return way == Way.FIRST_ORDER ? new double[][] {adjoint.valuesOn(copy)} : samples.values(copy);
  }

  @Override
  public void close() {
    copy.close();
  }
}
