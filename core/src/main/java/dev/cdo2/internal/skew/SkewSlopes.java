package dev.cdo2.internal.skew;

import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.LawSlopes;
import dev.cdo2.internal.model.PoolTransform;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Carries a tranche's slopes in the pools' two laws back to the names, without allocating. The
 * copula's law moves with the names directly. The implied law moves with that one, through its fit,
 * and with the calls that it reprices, each under its own correlation. The laws must be the precise
 * ones.
 */
public final class SkewSlopes implements LawSlopes {
  private final QuantileMaps maps;
  private final OnePool[] pools;

  private SkewSlopes(QuantileMaps maps) {
    this.maps = maps;
    pools =
        IntStream.range(0, maps.skew.payoff.pools)
            .mapToObj(j -> new OnePool(maps.skew.laws(j, true)))
            .toArray(OnePool[]::new);
  }

  /** Null unless the transform is that of a skew in which each pool has a curve. */
  public static @Nullable SkewSlopes of(@Nullable PoolTransform transform) {
    return transform instanceof QuantileMaps maps && maps.skew.indexLaws == null
        ? new SkewSlopes(maps)
        : null;
  }

  @Override
  public double addStrike(int pool, int date, double strike, double width, double slope) {
    LossLaw law = maps.laws(pool).model(date);
    double mass = 0;
    for (int point = 0;
        point < law.probability().length && point * law.step() <= strike + width;
        point++) {
      mass += point * law.step() > strike ? law.probability()[point] : 0;
    }
    double byChance = mass < 1e-12 ? 0 : -slope * width / mass;
    pools[pool].onModel[date].add(strike, -byChance / width);
    pools[pool].onModel[date].add(strike + width, byChance / width);
    return byChance;
  }

  @Override
  public void addCall(int pool, int date, double strike, double slope) {
    pools[pool].onImplied[date].add(strike, slope);
  }

  /**
   * Adds what the laws' moves are worth, once a tranche's slopes are all in, and forgets those.
   * False if some call has no slope.
   */
  public boolean moveTo(Gradient out) {
    boolean whole = true;
    for (OnePool pool : pools) {
      whole &= pool.moveTo(out);
    }
    return whole;
  }

  private final class OnePool {
    final Hinges[] onModel;
    final Hinges[] onImplied;
    private final ImpliedLaws laws;
    private final SinglePool pool;
    private final Gradient own;
    private final CallConstraints known;
    private final CallConstraints bumped;
    private final MinimumEntropyFit fit;
    private final double nudge;
    private final DoubleUnaryOperator calls;
    private final DoubleUnaryOperator onCopula;
    private @Nullable LossLaw fitted;

    /**
     * By date and constraint: its call's slopes in each name's hazard, loss and beta, and the
     * pool's version that they are of. Every tranche needs them.
     */
    private final double[][][] callSlopes;

    private final long[][] callSlopesAt;
    private final Gradient ofCall;

    private int date;

    /** The strike whose call is nudged; NaN for none. */
    private double moved;

    OnePool(ImpliedLaws laws) {
      this.laws = laws;
      pool = laws.pool;
      onModel = Stream.generate(Hinges::new).limit(pool.times.length).toArray(Hinges[]::new);
      onImplied = Stream.generate(Hinges::new).limit(pool.times.length).toArray(Hinges[]::new);
      own = pool.newGradient();
      known = laws.newConstraints();
      bumped = laws.newConstraints();
      fit = new MinimumEntropyFit(known.capacity());
      nudge = 1e-9 * pool.gross;
      ofCall = pool.newGradient();
      callSlopes = new double[pool.times.length][known.capacity()][3 * pool.names.length];
      callSlopesAt = new long[pool.times.length][known.capacity()];
      calls = strike -> laws.call(strike) + (strike == moved ? nudge : 0);
      onCopula =
          loss ->
              onModel[date].applyAsDouble(loss)
                  + fit.onPrior(loss, onImplied[date].applyAsDouble(loss));
    }

    boolean moveTo(Gradient out) {
      own.clear();
      boolean whole = true;
      int dates = pool.times.length;
      for (date = 0; date < dates; date++) {
        whole = whole && addDate();
        onModel[date].clear();
        onImplied[date].clear();
      }
      for (int i = 0; i < pool.names.length; i++) {
        int name = pool.names[i];
        for (int d = 0; d < dates; d++) {
          out.cumulativeHazard[name * dates + d] += own.cumulativeHazard[i * dates + d];
        }
        out.beta[name] += own.beta[i];
        out.loss[name] += own.loss[i] * pool.shares[i];
      }
      return whole;
    }

    private boolean addDate() {
      laws.prepare(date);
      laws.turnTo(date);
      moved = Double.NaN;
      laws.constrain(known, pool.greatest, calls);
      fitted = pool.onGrid(fitted);
      fit.fit(laws.model(date), known, fitted);
      fit.regress(onImplied[date]);
      boolean whole = true;
      for (int a = 0; a < known.tranches(); a++) {
        moved = known.strike(a);
        whole &= addCall(a, worth(pool.greatest));
      }
      moved = Double.NaN;
      double byGreatest = worth(pool.greatest + nudge);
      for (int i = 0; i < own.loss.length; i++) {
        own.loss[i] += pool.state.isMarkedDown(i) ? 0 : byGreatest;
      }
      pool.addGradient(maps.skew.copula, date, onCopula, own);
      return whole;
    }

    private boolean addCall(int a, double weight) {
      double[] slopes = callSlopes[date][a];
      int dates = pool.times.length;
      if (weight != 0 && callSlopesAt[date][a] != pool.version) {
        ofCall.clear();
        if (!pool.addCallGradient(known.strike(a), laws.curve, date, ofCall)) {
          return false;
        }
        for (int i = 0; i < pool.names.length; i++) {
          slopes[3 * i] = ofCall.cumulativeHazard[i * dates + date];
          slopes[3 * i + 1] = ofCall.loss[i];
          slopes[3 * i + 2] = ofCall.beta[i];
        }
        callSlopesAt[date][a] = pool.version;
      }
      for (int i = 0; i < pool.names.length; i++) {
        own.cumulativeHazard[i * dates + date] += weight * slopes[3 * i];
        own.loss[i] += weight * slopes[3 * i + 1];
        own.beta[i] += weight * slopes[3 * i + 2];
      }
      return true;
    }

    /**
     * The payoff's slope in what is nudged. One call may move those that are held free of arbitrage
     * after it.
     */
    private double worth(double greatest) {
      laws.constrain(bumped, greatest, calls);
      double sum = 0;
      for (int a = 0; a < known.tranches() && known.tranches() == bumped.tranches(); a++) {
        sum += fit.byCall(a) * (bumped.call(a) - known.call(a));
      }
      return sum / nudge;
    }
  }
}
