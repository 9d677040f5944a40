package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An approximation's error bound, and the market on which it was found. It follows the market
 * without allocating.
 */
final class Accuracy {
  /**
   * The bound is stale after a default; once the average name has moved by about this share of its
   * hazard, this share of its notional in recovery, or this much in beta; or once a tranche's loss
   * at maturity has changed by this factor.
   */
  private static final double HAZARD = 0.3;

  private static final double RECOVERY = 0.1;
  private static final double BETA = 0.05;
  private static final double LOSS = 1.5;

  /** A loss below this share of the width counts as that much. */
  private static final double SMALL_LOSS = 1e-4;

  /** On the market on which it was found. */
  final double found;

  private final @Nullable Drift drift;
  private final BitSet defaulted;
  private final double[] hazard;
  private final double[] loss;
  private final double[] beta;
  private final CorrelationMove correlations;
  private final double[] trancheLoss;

  /**
   * The version of that market while its losses are still to come, and of the market last followed.
   */
  private final long awaited;

  private long checkedAt;
  private boolean stale;
  private double bound;

  /** On the market as it stands, which need not have been priced. */
  Accuracy(double bound, Resolved deal) {
    this(bound, deal, null, null);
  }

  /**
   * The same with its losses, and with what the bound grows by. It can then follow any copy of the
   * deal.
   */
  Accuracy(double bound, Resolved deal, double @Nullable [] table, @Nullable Drift drift) {
    found = bound;
    this.bound = bound;
    this.drift = drift;
    FactorModel model = deal.market.model;
    defaulted = (BitSet) model.state.defaulted.clone();
    hazard = IntStream.range(0, model.names).mapToDouble(name -> hazardNow(model, name)).toArray();
    loss = model.severity.clone();
    beta = model.beta.clone();
    correlations = new CorrelationMove(deal);
    trancheLoss = new double[deal.payoff.tranches];
    Arrays.setAll(
        trancheLoss,
        t -> table == null ? Double.NaN : table[(model.dates - 1) * trancheLoss.length + t]);
    awaited = table == null ? model.state.version() : 0;
  }

  /** Capped, as a default's is infinite. */
  private static double hazardNow(FactorModel model, int name) {
    return Math.min(10, model.cumulativeHazard[(name + 1) * model.dates - 1]);
  }

  /** On the market last followed. */
  double bound() {
    return bound;
  }

  /**
   * Whether that market is too far off for the bound to be trusted, or to be within the tolerance.
   */
  boolean isStale() {
    return stale;
  }

  /** Takes in the market as it stands, and the losses on it. */
  void follow(Resolved deal, double[] table) {
    FactorModel model = deal.market.model;
    if ((found > 0 || drift != null) && checkedAt != model.state.version()) {
      checkedAt = model.state.version();
      int last = (model.dates - 1) * trancheLoss.length;
      if (checkedAt == awaited) {
        System.arraycopy(table, last, trancheLoss, 0, trancheLoss.length);
      }
      stale =
          namesMoved(deal.payoff, model)
              || correlations.on(deal) > BETA
              || !defaulted.equals(model.state.defaulted);
      for (int t = 0; t < trancheLoss.length; t++) {
        double floor = SMALL_LOSS * deal.payoff.width[t];
        double ratio = (table[last + t] + floor) / (trancheLoss[t] + floor);
        stale |= ratio > LOSS || ratio < 1 / LOSS;
      }
      if (drift != null) {
        bound = found + drift.on(deal, table);
        stale |= bound > drift.limit(found);
      }
    }
  }

  private boolean namesMoved(ResolvedTrade payoff, FactorModel model) {
    double moved = 0;
    double size = 0;
    for (int name = 0; name < hazard.length; name++) {
      double now = hazardNow(model, name);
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
  List<String> warnings(Engine engine, Settings settings) {
    String remedy = settings.engine() == Engine.AUTO ? "price it with mc" : "price it with auto";
    return found <= settings.tolerance() || drift != null
        ? List.of()
        : List.of(
            Warning.APPROXIMATION.of(
                engine
                    + " is an approximation, and on this deal it could be off by up to "
                    + percent(found)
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
