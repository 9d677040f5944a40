package dev.cdo2.internal.skew;

import dev.cdo2.internal.input.Cancellation;
import dev.cdo2.internal.model.Mix;
import dev.cdo2.internal.payoff.Layer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One pool's laws by date, under the copula and as a skew implies them (Li and Liang 4.1). A date
 * is worked out when it is first wanted on a market, in place. The implied law reprices the curve's
 * points and some tranches of the pool.
 */
final class ImpliedLaws {
  /**
   * A point of the curve only shapes the law between the tranches' strikes, so its call may be this
   * many times as far off.
   */
  private static final double BETWEEN_TRANCHES = 10;

  final SinglePool pool;
  final PoolCurve curve;

  private final CallArbitrage.Concern concern;
  private final Mix copula;
  private final List<Layer> slices;

  /** Under the quantile mapping, the index's laws. */
  private final @Nullable ImpliedLaws index;

  /**
   * By date, once another pool has been mapped from this one: its tails under the copula, and as
   * implied.
   */
  private final double[][] modelTails;

  private final double[][] impliedTails;
  private final long[] tailsAt;

  /**
   * The strikes whose calls constrain the law, in order of precedence, and on the date in hand
   * those calls; NaN until worked out.
   */
  private final double[] strikes;

  private final double[] calls;
  private final double highest;
  private final @Nullable LossLaw[] model;
  private final @Nullable LossLaw[] implied;

  /** By date: the pool's version for which its laws stand. */
  private final long[] builtAt;

  private final CallConstraints constraints;
  private final MinimumEntropyFit fit;
  private final DoubleUnaryOperator callInHand = this::call;
  private CallArbitrage arbitrage;
  private int date;

  /** With an index's laws, the pool's own are distorted as those are, and the curve is not used. */
  ImpliedLaws(
      CallArbitrage.Concern concern,
      SinglePool pool,
      Mix copula,
      PoolCurve curve,
      List<Layer> slices,
      double highest,
      @Nullable ImpliedLaws index) {
    this.concern = concern;
    this.pool = pool;
    this.copula = copula;
    this.curve = curve;
    this.slices = slices;
    this.highest = highest;
    this.index = index;
    strikes =
        index != null
            ? new double[0]
            : DoubleStream.concat(
                    slices.stream()
                        .flatMapToDouble(slice -> DoubleStream.of(slice.attach(), slice.detach())),
                    Arrays.stream(curve.strikes).map(share -> share * pool.gross))
                .toArray();
    calls = new double[strikes.length];
    model = new LossLaw[pool.times.length];
    implied = new LossLaw[model.length];
    builtAt = new long[model.length];
    tailsAt = new long[model.length];
    modelTails = new double[model.length][0];
    impliedTails = new double[model.length][0];
    constraints = new CallConstraints(strikes.length);
    fit = new MinimumEntropyFit(constraints.capacity());
    arbitrage = new CallArbitrage(concern, pool, slices);
  }

  /** Brings a date's laws up to the market as it stands. */
  void prepare(int date) {
    pool.follow();
    if (builtAt[date] == pool.version) {
      return;
    }
    Cancellation.check();
    LossLaw own = pool.onGrid(model[date]);
    LossLaw fitted = pool.onGrid(implied[date]);
    model[date] = own;
    implied[date] = fitted;
    pool.law(copula, date, highest, own);
    turnTo(date);
    for (int i = 0; index == null && i < curve.strikes.length; i++) {
      strikes[2 * slices.size() + i] = curve.strikes[i] * pool.gross;
    }
    constrain(constraints, pool.greatest, callInHand);
    if (index == null) {
      arbitrage =
          arbitrage.greatest == pool.greatest
              ? arbitrage
              : new CallArbitrage(concern, pool, slices);
      arbitrage.set(date, callInHand);
      fit.fit(own, constraints, fitted);
    } else {
      // The paper's map does not keep the pool's expected loss, so a fit restores it.
      index.distort(date, own, fitted);
      fit.fit(fitted, constraints, fitted);
    }
    builtAt[date] = pool.version;
  }

  /** Makes a date the one in hand. */
  void turnTo(int date) {
    this.date = date;
    Arrays.fill(calls, Double.NaN);
  }

  /** Under the skew, on the date in hand. */
  double call(double strike) {
    for (int k = 0; k < strikes.length; k++) {
      if (strikes[k] == strike) {
        if (Double.isNaN(calls[k])) {
          calls[k] =
              pool.call(
                  strike,
                  curve.at(strike / pool.gross),
                  date,
                  k < 2 * slices.size() || slices.isEmpty() ? 1 : BETWEEN_TRANCHES);
        }
        return calls[k];
      }
    }
    return pool.call(strike, curve, date);
  }

  CallConstraints newConstraints() {
    return new CallConstraints(strikes.length);
  }

  /**
   * Writes one date's constraints, from the pool's greatest loss and its calls by strike. A point
   * of the curve gives way to a tranche's strike within one loss of it.
   */
  void constrain(CallConstraints out, double greatest, DoubleUnaryOperator call) {
    out.start(call.applyAsDouble(0), greatest);
    for (int k = 0; k < strikes.length; k++) {
      double gap =
          k < 2 * slices.size() ? 1e-6 * pool.gross : slices.isEmpty() ? 0 : pool.largestLoss;
      if (out.wants(strikes[k], gap)) {
        out.add(strikes[k], call.applyAsDouble(strikes[k]));
      }
    }
  }

  /** Of a date that has been prepared. */
  LossLaw model(int date) {
    return Objects.requireNonNull(model[date]);
  }

  LossLaw implied(int date) {
    return Objects.requireNonNull(implied[date]);
  }

  /** What was taken out of the skew to make the laws of some dates, which have been prepared. */
  List<String> arbitrage(boolean[] dates) {
    return index == null ? arbitrage.on(dates) : List.of();
  }

  /** Distorts another pool's law at a date as the skew distorts this one's. */
  private void distort(int date, LossLaw law, LossLaw out) {
    prepare(date);
    if (tailsAt[date] != pool.version) {
      tailsAt[date] = pool.version;
      modelTails[date] = model(date).tails(MinimumEntropyFit.LEAST_PROBABILITY, modelTails[date]);
      impliedTails[date] = implied(date).tails(0, impliedTails[date]);
    }
    out.distort(law, MinimumEntropyFit.LEAST_PROBABILITY, modelTails[date], impliedTails[date]);
  }
}
