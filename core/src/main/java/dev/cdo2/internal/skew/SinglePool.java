package dev.cdo2.internal.skew;

import dev.cdo2.internal.integral.FactorRule;
import dev.cdo2.internal.integral.FactorSlopes;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Mix;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.pool.PoolTranches;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.spi.EngineBackend;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pool alone, which follows the market and has calls and a law under any correlation. It
 * allocates only when first asked, and when a recovery moves its grid.
 */
final class SinglePool implements AutoCloseable {
  private static final int MOST_CELLS = 1024;

  /**
   * A date before maturity moves a spread only through discounting and premium, so its calls may be
   * this much further off.
   */
  private static final double BEFORE_MATURITY = 3;

  final double gross;
  final double[] times;

  /** The payoff's names that it holds, and its share of each. */
  final int[] names;

  final double[] shares;
  final CreditState state;

  /** The loss if every name defaults, and the largest of one name. */
  double greatest;

  double largestLoss;

  /** Rises when one of its names moves. */
  long version;

  private final double tolerance;
  private final EngineBackend backend;
  private final CreditState market;
  private final ResolvedTrade whole;
  private final FactorModel flat;

  private final PoolTranches call;
  private final FactorRule rule;
  private final FactorSlopes slopes;
  private final CallGrid grid = new CallGrid(MOST_CELLS);
  private @Nullable WholeLaw flatLaw;
  private @Nullable Mixed mixed;
  private long mixedAt;
  private long marketVersion;
  private long lossVersion = -1;
  private int cells;
  private double correlation;
  private double lost;
  private double surviving;

  private record Mixed(FactorModel model, WholeLaw law) {}

  SinglePool(
      ResolvedTrade payoff, int pool, LiveMarket market, EngineBackend backend, double tolerance) {
    this.tolerance = tolerance;
    this.backend = backend;
    this.market = market.state;
    double[] all = payoff.shares(pool);
    names = IntStream.range(0, all.length).filter(name -> all[name] != 0).toArray();
    shares = Arrays.stream(names).mapToDouble(name -> all[name]).toArray();
    times = market.schedule.times;
    gross = payoff.gross[pool];
    state = market.state.emptyCopy(names);
    follow();
    double[] size =
        Arrays.stream(names).mapToDouble(name -> all[name] * payoff.size[name]).toArray();
    whole = new ResolvedTrade(size, new double[] {0}, new double[] {gross});
    flat = market.model.flat(state, 0);
    call = PoolTranches.movingCall(backend, whole, flat, tolerance);
    rule = new FactorRule(call, flat, whole.width, tolerance);
    slopes = new FactorSlopes(call, rule, flat);
  }

  /** Takes in the moves of its names. */
  void follow() {
    if (marketVersion == market.version()) {
      return;
    }
    for (int i = 0; i < names.length; i++) {
      if (market.movedAt[names[i]] > marketVersion) {
        state.follow(i, market, names[i], shares[i]);
        version++;
      }
    }
    marketVersion = market.version();
    if (lossVersion != state.lossVersion()) {
      lossVersion = state.lossVersion();
      greatest = Math.max(1e-9 * gross, state.greatestTotal());
      cells = state.cells(MOST_CELLS);
      largestLoss = 0;
      lost = 0;
      surviving = 0;
      for (int name = 0; name < names.length; name++) {
        largestLoss = Math.max(largestLoss, state.loss[name]);
        lost += state.defaulted.get(name) ? state.loss[name] : 0;
        surviving += state.defaulted.get(name) ? 0 : state.loss[name] + state.recovered[name];
      }
    }
  }

  double mean(int date) {
    return flat.loss.expected(date) + lost();
  }

  /** What defaults so far have cost. */
  double lost() {
    return lost;
  }

  /** The notional of the names that have not defaulted. */
  double surviving() {
    return surviving;
  }

  private void correlate(double wanted) {
    if (wanted != correlation) {
      correlation = wanted;
      flat.setFlat(wanted);
    }
  }

  /** E[(L - strike)+] under a flat correlation. */
  double call(double strike, double correlation, int date) {
    return call(strike, correlation, date, 1);
  }

  /** The same to so many times the tolerance. */
  double call(double strike, double correlation, int date, double slack) {
    if (strike <= 0 || strike >= greatest) {
      return Math.max(0, mean(date) - strike);
    }
    correlate(correlation);
    call.attachAt(strike);
    rule.start(true, false, slack * (date == times.length - 1 ? 1 : BEFORE_MATURITY));
    var _ = rule.integrate(date, true);
    return rule.total(0);
  }

  /** The same at a curve's correlation for that strike. */
  double call(double strike, PoolCurve curve, int date) {
    return call(strike, curve.at(strike / gross), date);
  }

  /** A law on its grid as that now stands: the one given, if it is on it. */
  LossLaw onGrid(@Nullable LossLaw law) {
    return law != null && law.probability().length == cells + 1 && law.step() == greatest / cells
        ? law
        : new LossLaw(greatest / cells, new double[cells + 1]);
  }

  /**
   * Writes the loss's law under a copula.
   *
   * @param highest the loss above which only the law's rough shape matters
   */
  void law(Mix copula, int date, double highest, LossLaw out) {
    grid.start(out);
    for (int c = 0; c < parts(copula); c++) {
      part(copula, c).add(date, weight(copula, c), highest, grid);
    }
    grid.finish(out);
  }

  /** The same as {@code amc} has it, normal given the factor. */
  LossLaw normalLaw(Mix copula, int date) {
    LossLaw law = new LossLaw(greatest / MOST_CELLS, new double[MOST_CELLS + 1]);
    grid.start(law);
    for (int c = 0; c < parts(copula); c++) {
      part(copula, c).addNormal(date, weight(copula, c), grid);
    }
    grid.finish(law);
    return law;
  }

  Gradient newGradient() {
    return new Gradient(flat);
  }

  /** Adds the gradient of a payoff's mean at a date under a copula, in its own names. */
  void addGradient(Mix copula, int date, DoubleUnaryOperator payoff, Gradient out) {

    for (int c = 0; c < parts(copula); c++) {
      part(copula, c).addGradient(date, weight(copula, c), greatest / cells, payoff, out);
    }
  }

  /** Likewise that of a call at a curve's correlation; false if it has none. */
  boolean addCallGradient(double strike, PoolCurve curve, int date, Gradient out) {
    if (strike <= 0 || strike >= greatest) {
      flat.loss.addExpected(date, strike <= 0 ? 1 : 0, out);
      return true;
    }
    var _ = call(strike, curve, date);
    boolean has = slopes.differentiate(0);
    if (has) {
      slopes.addGradient(date, true, 1, out);
    }
    return has;
  }

  /** The laws that are averaged: one for each correlation, unless each name draws its own. */
  private static int parts(Mix copula) {
    return copula.byName ? 1 : copula.weights.length;
  }

  private static double weight(Mix copula, int part) {
    return copula.byName ? 1 : copula.weights[part];
  }

  /** A pool only ever meets one mixture by name. */
  private WholeLaw part(Mix copula, int part) {
    if (copula.byName) {
      if (mixed == null) {
        FactorModel model = flat.mixedByName(state, copula.correlations, copula.weights);
        mixed = new Mixed(model, new WholeLaw(backend, whole, model, tolerance));
      }
      if (mixedAt != version) {
        mixedAt = version;
        mixed.model.setRegimes(copula.correlations, copula.weights);
      }
      return mixed.law;
    }
    if (flatLaw == null) {
      flatLaw = new WholeLaw(backend, whole, flat, tolerance);
    }
    correlate(copula.correlations[part]);
    return flatLaw;
  }

  @Override
  public void close() {
    call.close();
    Stream.of(flatLaw, mixed == null ? null : mixed.law)
        .filter(Objects::nonNull)
        .forEach(WholeLaw::close);
  }
}
