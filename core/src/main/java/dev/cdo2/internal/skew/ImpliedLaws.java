package dev.cdo2.internal.skew;

import dev.cdo2.internal.input.Cancellation;
import dev.cdo2.internal.model.Mix;
import dev.cdo2.internal.payoff.Layer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One pool's laws by date, under the copula and as a skew implies them (Li and Liang 4.1). A date
 * is worked out when it is first wanted on a market, in place. The implied law reprices some
 * tranches of the pool, and the curve's points.
 */
final class ImpliedLaws {
  /**
   * A point of the curve only shapes the law between the tranches' strikes, so its call may be this
   * many times as far off.
   */
  private static final double BETWEEN_TRANCHES = 10;

  /**
   * A point that a mapping moves towards another strike gives way to it smoothly, between these
   * shares of the pool's largest notional.
   */
  private static final double FADES_FROM = 0.9;

  private static final double GONE_AT = 0.3;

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
   * The strikes whose calls constrain the law, in order of precedence: 0, the tranches', and the
   * curve's points.
   */
  final double[] strikes;

  final int firstPoint;
  private final double[] weights;

  final PoolCall[] callAt;

  /** By date and strike. */
  final double[][] calls;

  final WholeLaw.Strikes wanted;
  private final boolean precise;
  private final @Nullable LossLaw[] model;
  private final @Nullable LossLaw[] implied;

  /** By date: the pool's version for which its laws stand. */
  private final long[] builtAt;

  private final CallConstraints constraints;
  private final MinimumEntropyFit fit;
  private final DoubleUnaryOperator callInHand = this::call;
  private CallArbitrage arbitrage;
  private int date;

  /**
   * With an index's laws, the pool's own are distorted as those are, and the curve is not used.
   *
   * @param precise whether each date's calls are held to their own size, and not to that at
   *     maturity
   */
  ImpliedLaws(
      CallArbitrage.Concern concern,
      SinglePool pool,
      Mix copula,
      PoolCurve curve,
      List<Layer> slices,
      double highest,
      @Nullable ImpliedLaws index,
      boolean precise) {
    this.precise = precise;
    this.concern = concern;
    this.pool = pool;
    this.copula = copula;
    this.curve = curve;
    this.slices = slices;
    wanted =
        new WholeLaw.Strikes(
            slices.stream().mapToDouble(Layer::attach).min().orElse(highest), highest);
    this.index = index;
    List<Double> chosen = new ArrayList<>(List.of(0.0));
    for (int i = 0; index == null && i < slices.size(); i++) {
      choose(slices.get(i).attach(), chosen);
      choose(slices.get(i).detach(), chosen);
    }
    firstPoint = chosen.size();
    strikes =
        Arrays.copyOf(
            chosen.stream().mapToDouble(strike -> strike).toArray(),
            firstPoint + (index == null ? curve.capacity : 0));
    weights = new double[strikes.length];
    callAt =
        IntStream.range(0, strikes.length)
            .mapToObj(
                k ->
                    new PoolCall(
                        pool, k < firstPoint || slices.isEmpty() ? 1 : BETWEEN_TRANCHES, precise))
            .toArray(PoolCall[]::new);
    calls = new double[pool.times.length][strikes.length];
    model = new LossLaw[pool.times.length];
    implied = new LossLaw[model.length];
    builtAt = new long[model.length];
    tailsAt = new long[model.length];
    modelTails = new double[model.length][0];
    impliedTails = new double[model.length][0];
    constraints = new CallConstraints(strikes.length);
    fit = newFit();
    arbitrage = new CallArbitrage(concern, pool, slices);
  }

  private void choose(double strike, List<Double> chosen) {
    if (chosen.stream().allMatch(other -> Math.abs(other - strike) > 1e-6 * pool.gross)) {
      chosen.add(strike);
    }
  }

  /** Brings a date's laws up to the market as it stands. */
  void prepare(int date) {
    pool.follow();
    if (builtAt[date] == pool.version) {
      return;
    }
    if (!precise && date < builtAt.length - 1) {
      prepare(builtAt.length - 1);
    }
    Cancellation.check();
    LossLaw own = pool.onGrid(model[date]);
    LossLaw fitted = pool.onGrid(implied[date]);
    model[date] = own;
    implied[date] = fitted;
    pool.law(copula, date, wanted, own);
    this.date = date;
    for (int k = firstPoint; k < strikes.length; k++) {
      strikes[k] = curve.strike(k - firstPoint) * pool.gross;
    }
    weigh(strikes);
    for (int k = 0; k < strikes.length; k++) {
      calls[date][k] =
          weights[k] == 0 ? Double.NaN : callAt[k].at(strikes[k], correlation(k), date);
    }
    constrain(constraints, pool.greatest, strikes, calls[date]);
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

  /** The curve's, at one of the strikes. */
  double correlation(int k) {
    return curve.at(strikes[k] / pool.gross);
  }

  /** Under the skew, on the date in hand. */
  private double call(double strike) {
    for (int k = 0; k < strikes.length; k++) {
      if (k < firstPoint && Math.abs(strikes[k] - strike) <= 1e-12 * pool.gross) {
        return calls[date][k];
      }
    }
    return pool.call(strike, curve, date);
  }

  CallConstraints newConstraints() {
    return new CallConstraints(strikes.length);
  }

  MinimumEntropyFit newFit() {
    return new MinimumEntropyFit(strikes.length + 1, (FADES_FROM + GONE_AT) / 2 * pool.largest);
  }

  /** Writes how much each of some strikes counts. */
  private void weigh(double[] at) {
    double unit = slices.isEmpty() ? 1e-6 * pool.gross : pool.largest;
    for (int k = 0; k < at.length; k++) {
      weights[k] = 1;
      for (int before = 0; k >= firstPoint && before < k; before++) {
        double way =
            Math.clamp(
                (Math.abs(at[k] - at[before]) / unit - GONE_AT) / (FADES_FROM - GONE_AT), 0, 1);
        weights[k] *= 1 - weights[before] * (1 - way * way * (3 - 2 * way));
      }
      weights[k] = weights[k] < 1e-5 ? 0 : weights[k];
    }
  }

  /** Writes one date's constraints, from the pool's greatest loss, the strikes and their calls. */
  void constrain(CallConstraints out, double greatest, double[] at, double[] given) {
    weigh(at);
    out.start(given[0], greatest);
    for (int k = 1; k < at.length; k++) {
      out.add(at[k], given[k], Double.isNaN(given[k]) ? 0 : weights[k]);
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
