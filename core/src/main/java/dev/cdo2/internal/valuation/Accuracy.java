package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An approximation's error bound, and the market on which it was found. It follows the market
 * without allocating.
 */
final class Accuracy {
  /**
   * The bound is stale once the average name has moved by about this share of its hazard, this
   * share of its notional in recovery, or this much in beta; or once a tranche's loss at maturity
   * has changed by this factor.
   */
  private static final double HAZARD = 0.3;

  private static final double RECOVERY = 0.1;
  private static final double BETA = 0.05;
  private static final double LOSS = 1.5;

  /** A loss below this share of the width counts as that much. */
  private static final double SMALL_LOSS = 1e-4;

  final double bound;
  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final double[] hazard;
  private final double[] loss;
  private final double[] beta;
  private final double[] trancheLoss;
  private final long foundAt;
  private long checkedAt;
  private boolean stale;

  /** On the market as it stands. */
  Accuracy(double bound, Resolved deal) {
    this.bound = bound;
    payoff = deal.payoff;
    model = deal.market.model;
    hazard = IntStream.range(0, model.names).mapToDouble(this::hazardNow).toArray();
    loss = model.severity.clone();
    beta = model.beta.clone();
    trancheLoss = new double[payoff.tranches];
    Arrays.fill(trancheLoss, Double.NaN);
    foundAt = model.state.version();
  }

  /** Capped, as a default's is infinite. */
  private double hazardNow(int name) {
    return Math.min(10, model.cumulativeHazard[(name + 1) * model.dates - 1]);
  }

  /** Whether the market has moved too far for the bound to be trusted, given the losses on it. */
  boolean isStale(double[] table) {
    if (bound > 0 && checkedAt != model.state.version()) {
      checkedAt = model.state.version();
      int last = (model.dates - 1) * payoff.tranches;
      if (checkedAt == foundAt) {
        System.arraycopy(table, last, trancheLoss, 0, trancheLoss.length);
      }
      stale = namesMoved();
      for (int t = 0; t < trancheLoss.length; t++) {
        double floor = SMALL_LOSS * payoff.width[t];
        double ratio = (table[last + t] + floor) / (trancheLoss[t] + floor);
        stale |= ratio > LOSS || ratio < 1 / LOSS;
      }
    }
    return stale;
  }

  private boolean namesMoved() {
    double moved = 0;
    double size = 0;
    for (int name = 0; name < hazard.length; name++) {
      double now = hazardNow(name);
      size += payoff.size[name];
      moved +=
          payoff.size[name]
                  * (Math.abs(now - hazard[name])
                          * (2 / HAZARD)
                          / (now + hazard[name] + Double.MIN_NORMAL)
                      + Math.abs(model.beta[name] - beta[name]) * (1 / BETA))
              + Math.abs(model.severity[name] - loss[name]) * (1 / RECOVERY);
    }
    return moved > size;
  }

  /** The warning for an engine that cannot be trusted to the tolerance, if it is one. */
  List<Warning> warnings(Engine engine, Settings settings) {
    String remedy = settings.engine() == Engine.AUTO ? "price it with mc" : "price it with auto";
    return bound <= settings.tolerance()
        ? List.of()
        : List.of(
            new Warning(
                Warning.Kind.ACCURACY,
                engine
                    + " is an approximation, and on this deal it could be off by up to "
                    + percent(bound)
                    + ", past the tolerance of "
                    + percent(settings.tolerance())
                    + "; "
                    + remedy
                    + ", or see the error with cdo2 compare"));
  }

  static String percent(double share) {
    return share >= 1
        ? "100%"
        : new BigDecimal(100 * share, new MathContext(2)).stripTrailingZeros().toPlainString()
            + "%";
  }
}
