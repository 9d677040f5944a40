package dev.cdo2.internal.skew;

import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.FixedLoss;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.HeldNames;
import dev.cdo2.internal.model.Mix;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.pool.PoolTranches;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.spi.EngineBackend;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pool alone, which follows the market and has calls and a law under any correlation. It
 * allocates only when first asked, and when a recovery moves its grid.
 */
final class SinglePool implements AutoCloseable {
  static final int MOST_CELLS = 1024;

  final double gross;
  final double[] times;

  final HeldNames held;

  /** Those names' positions in the payoff, and their state. */
  final int[] names;

  final CreditState state;

  /** The loss if every name defaults. */
  double greatest;

  /** Rises when one of its names moves. */
  long version;

  final double tolerance;

  /** Its names under one correlation, and its tranche from a strike to the top. */
  final FactorModel flat;

  final PoolTranches tranche;

  /** For any strike and date, each on its own. */
  final PoolCall call;

  /** The largest notional of one name. */
  final double largest;

  private final EngineBackend backend;

  private final ResolvedTrade whole;
  private @Nullable Gradient gradient;
  private final CallGrid grid = new CallGrid(MOST_CELLS);
  private @Nullable WholeLaw flatLaw;
  private @Nullable Mixed mixed;
  private long mixedAt;

  private long lossVersion = -1;
  private int cells;
  private double correlation;
  private double lost;
  private double surviving;

  private record Mixed(FactorModel model, WholeLaw law) {}

  /**
   * How closely a pool's calls are worked out. Rough ones serve an engine that has an error of its
   * own.
   */
  record Precision(double tolerance, boolean rough) {
    static Precision checked(double tolerance) {
      return new Precision(tolerance, false);
    }
  }

  SinglePool(
      ResolvedTrade payoff,
      int pool,
      LiveMarket market,
      EngineBackend backend,
      Precision precision) {
    tolerance = precision.tolerance;
    this.backend = backend;
    held = new HeldNames(payoff, pool, market.state);
    names = held.names;
    times = market.schedule.times;
    gross = payoff.gross[pool];
    state = held.state;
    follow();
    double[] size = held.size;
    whole = new ResolvedTrade(size, new double[] {0}, new double[] {gross});
    flat = market.model.flat(state, 0);
    largest = Arrays.stream(size).max().orElseThrow();
    tranche = PoolTranches.movingCall(backend, whole, flat, tolerance, precision.rough);
    call = new PoolCall(this, 1, true);
  }

  /** Takes in the moves of its names. */
  void follow() {
    version += held.follow() ? 1 : 0;
    if (lossVersion != state.lossVersion()) {
      lossVersion = state.lossVersion();
      greatest = Math.max(1e-9 * gross, state.greatestTotal());
      cells = state.cells(MOST_CELLS);

      lost = 0;
      surviving = 0;
      for (int name = 0; name < names.length; name++) {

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

  void correlate(double wanted) {
    if (wanted != correlation) {
      correlation = wanted;
      flat.setFlat(wanted);
    }
  }

  /** E[(L - strike)+] at a curve's correlation for that strike. */
  double call(double strike, PoolCurve curve, int date) {
    return call.at(strike, curve.at(strike / gross), date);
  }

  /**
   * The width at which a thin tranche is read from its laws. Unless the grid's points are atoms,
   * that is a whole number of cells, so the tranche always spans as many points.
   */
  double asRead(double width) {
    double step = greatest / cells;
    return flat.loss instanceof FixedLoss || width < step ? width : step * Math.rint(width / step);
  }

  /** A law on its grid as that now stands: the one given, if it is on it. */
  LossLaw onGrid(@Nullable LossLaw law) {
    return law != null && law.probability().length == cells + 1 && law.step() == greatest / cells
        ? law
        : new LossLaw(greatest / cells, new double[cells + 1]);
  }

  /** Writes the loss's law under a copula. */
  void law(Mix copula, int date, WholeLaw.Strikes strikes, LossLaw out) {
    grid.start(out);
    for (int c = 0; c < parts(copula); c++) {
      part(copula, c).add(date, weight(copula, c), strikes, grid);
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

  /** A gradient in its own names, which the next call empties again. */
  Gradient emptyGradient() {
    if (gradient == null) {
      gradient = new Gradient(flat);
    }
    gradient.clear();
    return gradient;
  }

  /** Adds the gradient of the mean of a payoff under a {@link #law}. */
  void addGradient(
      Mix copula, int date, WholeLaw.Strikes strikes, GridPayoff payoff, Gradient out) {
    for (int c = 0; c < parts(copula); c++) {
      part(copula, c).addGradient(date, weight(copula, c), strikes, payoff, out);
    }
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
    tranche.close();
    Stream.of(flatLaw, mixed == null ? null : mixed.law)
        .filter(Objects::nonNull)
        .forEach(WholeLaw::close);
  }
}
