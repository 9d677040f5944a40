package dev.cdo2.internal.skew;

import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.LawSlopes;
import dev.cdo2.internal.model.PoolTransform;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries a tranche's slopes in the pools' two laws back to the names, one date at a time and
 * without allocating. The copula's law moves with the names directly. The implied law moves with
 * that one, through its fit, and with the calls that it reprices, each under its own correlation.
 */
public final class SkewSlopes implements LawSlopes {
  private final Skew skew;
  private final OnePool[] pools;

  /**
   * Among a gradient's parts: the copula's laws, after which come the pools' calls. Each has its
   * beta, and then its strike.
   */
  private final int firstPart;

  private int parts;

  private SkewSlopes(Skew skew, int terms) {
    this.skew = skew;
    firstPart = terms;
    parts = terms + 1;
    pools =
        IntStream.range(0, skew.payoff.pools)
            .mapToObj(j -> new OnePool(skew.laws(j, false)))
            .toArray(OnePool[]::new);
  }

  /**
   * For a plan of so many terms. Null unless the transform is that of a skew in which each pool has
   * a curve.
   */
  public static @Nullable SkewSlopes of(@Nullable PoolTransform transform, int terms) {
    return transform instanceof QuantileMaps maps && maps.skew.indexLaws == null
        ? new SkewSlopes(maps.skew, terms)
        : null;
  }

  /** How many parts a gradient needs, the terms included. */
  public int parts() {
    return parts;
  }

  @Override
  public double addStrike(int pool, int date, double attach, double given, double slope) {
    double width = pools[pool].pool.asRead(given);
    double strike = attach - (width - given) / 2;
    LossLaw law = pools[pool].turnTo(date).laws.model(date);
    double mass = 0;
    for (int point = (int) Math.max(0, strike / law.step());
        point < law.probability().length && point * law.step() <= strike + width;
        point++) {
      mass += point * law.step() > strike ? law.probability()[point] : 0;
    }
    double byChance = mass < 1e-12 ? 0 : -slope * width / mass;
    GridPayoff payoff = pools[pool].onModel;
    payoff.addCall(strike, -byChance / width);
    payoff.addCall(strike + width, byChance / width);
    payoff.firstTurn = Math.min(payoff.firstTurn, strike + width);
    return byChance;
  }

  @Override
  public void addCall(int pool, int date, double strike, double slope) {
    pools[pool].turnTo(date).onImplied.addCall(strike, slope);
  }

  @Override
  public boolean moveTo(int date, Gradient out) {
    boolean whole = true;
    for (OnePool pool : pools) {
      whole &= !pool.started || pool.moveTo(date, out);
    }
    return whole;
  }

  /** Passes a gradient's slopes in the correlations on to the curves that they are read from. */
  public void addCorrelations(Gradient gradient, MappingSlopes out) {
    double inCopula = 0;
    for (int part = 0; part <= firstPart; part++) {
      inCopula += gradient.betaByPart[part];
    }
    out.addCopula(inCopula);
    for (int j = 0; j < pools.length; j++) {
      ImpliedLaws laws = pools[j].laws;
      for (int k = 1; k < laws.strikes.length; k++) {
        double byBeta = gradient.betaByPart[pools[j].firstCall + 2 * k];
        if (k < laws.firstPoint) {
          out.add(j, laws.strikes[k] / laws.pool.gross, byBeta);
        } else {
          out.addAtPoint(
              j,
              k - laws.firstPoint,
              byBeta,
              gradient.betaByPart[pools[j].firstCall + 2 * k + 1] * laws.pool.gross);
        }
      }
    }
  }

  private final class OnePool {
    final ImpliedLaws laws;
    final GridPayoff onModel = new GridPayoff(SinglePool.MOST_CELLS + 1);
    final GridPayoff onImplied = new GridPayoff(SinglePool.MOST_CELLS + 1);
    final int firstCall = parts;

    /** Whether the payoffs hold a date's slopes. */
    boolean started;

    final SinglePool pool;
    private final CallConstraints known;
    private final CallConstraints bumped;
    private final MinimumEntropyFit fit;
    private final double nudge;
    private final double[] nudged;
    private final double[] weights;
    private final double[] strikes;
    private double unmoved;

    /** By date and strike. */
    private final CallGradient[][] calls;

    private @Nullable LossLaw fitted;

    OnePool(ImpliedLaws laws) {
      this.laws = laws;
      pool = laws.pool;
      parts += 2 * laws.strikes.length;
      known = laws.newConstraints();
      bumped = laws.newConstraints();
      fit = laws.newFit();
      nudge = 1e-8 * pool.gross;
      nudged = new double[laws.strikes.length];
      weights = new double[nudged.length];
      strikes = new double[nudged.length];
      calls =
          IntStream.range(0, pool.times.length)
              .mapToObj(
                  date ->
                      Arrays.stream(laws.callAt)
                          .map(call -> new CallGradient(call, date))
                          .toArray(CallGradient[]::new))
              .toArray(CallGradient[][]::new);
    }

    OnePool turnTo(int date) {
      if (!started) {
        laws.prepare(date);
        onModel.start(laws.model(date));
        onImplied.start(laws.model(date));
        onModel.firstTurn = Double.MAX_VALUE;
        started = true;
      }
      return this;
    }

    boolean moveTo(int date, Gradient out) {
      started = false;
      onModel.finish();
      onImplied.finish();
      laws.constrain(known, pool.greatest, laws.strikes, laws.calls[date]);
      fitted = pool.onGrid(fitted);
      fit.fit(laws.model(date), known, fitted);
      fit.regress(onImplied.values, onModel.values);
      unmoved = fit.meanUnder(known, onImplied.values);
      System.arraycopy(laws.calls[date], 0, nudged, 0, nudged.length);
      System.arraycopy(laws.strikes, 0, strikes, 0, strikes.length);
      for (int k = 0; k < nudged.length; k++) {
        weights[k] = Double.isNaN(nudged[k]) ? 0 : worth(nudged, k);
        if (weights[k] != 0 && !calls[date][k].take(strikes[k], laws.correlation(k))) {
          return false;
        }
        if (weights[k] != 0 && k >= laws.firstPoint && skew.isMapped()) {
          out.betaByPart[firstCall + 2 * k + 1] +=
              worth(strikes, k) - weights[k] * calls[date][k].passed();
        }
      }
      Gradient own = pool.emptyGradient();
      pool.addGradient(skew.copula, date, laws.wanted, onModel, own);
      out.betaByPart[firstPart] += own.allBetas();
      for (int k = 0; k < nudged.length; k++) {
        addCall(calls[date][k], weights[k], date, own);
        out.betaByPart[firstCall + 2 * k] += weights[k] * calls[date][k].allBetas;
      }
      double byGreatest = worth(pool.greatest + nudge);
      for (int i = 0; i < pool.names.length; i++) {
        own.loss[i] += pool.state.isMarkedDown(i) ? 0 : byGreatest;
      }
      pool.held.addDate(own, date, out);
      return true;
    }

    private void addCall(CallGradient call, double weight, int date, Gradient own) {
      for (int i = 0; i < pool.names.length; i++) {
        own.cumulativeHazard[i * pool.times.length + date] += weight * call.byHazard[i];
        own.loss[i] += weight * call.byLoss[i];
        own.beta[i] += weight * call.byBeta[i];
      }
    }

    /** The payoff's slope in one call or one strike. */
    private double worth(double[] values, int k) {
      double value = values[k];
      values[k] += nudge;
      double slope = worth(pool.greatest);
      values[k] = value;
      return slope;
    }

    /**
     * Its slope in what is nudged. One call may move those that are held free of arbitrage after
     * it.
     */
    private double worth(double greatest) {
      laws.constrain(bumped, greatest, strikes, nudged);
      return known.tranches() == bumped.tranches()
          ? (fit.meanUnder(bumped, onImplied.values) - unmoved) / nudge
          : 0;
    }
  }
}
