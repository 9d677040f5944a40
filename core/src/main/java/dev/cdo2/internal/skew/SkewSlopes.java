package dev.cdo2.internal.skew;

import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.LawSlopes;
import dev.cdo2.internal.model.Mix;
import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.paths.PathSlopes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries tranches' slopes in the pools' two laws back to the names. The copula's law moves with
 * the names directly. The implied law moves with that one, through its fit, and with the calls that
 * it reprices, each under its own correlation.
 */
public final class SkewSlopes {
  private final QuantileMaps maps;
  private final Skew skew;
  private final List<Hinges> tranches = new ArrayList<>();

  /**
   * One tranche's slopes: for each pool and date, a payoff on each law, as the weights of calls by
   * strike.
   */
  private final class Hinges implements LawSlopes {
    private final Map<List<Integer>, NavigableMap<Double, Double>> weights = new HashMap<>();

    private NavigableMap<Double, Double> on(boolean implied, int pool, int date) {
      return weights.computeIfAbsent(List.of(implied ? 1 : 0, pool, date), _ -> new TreeMap<>());
    }

    @Override
    public double addStrike(int pool, int date, double strike, double width, double slope) {
      LossLaw law = maps.laws(pool).model(date);
      double mass =
          IntStream.range(0, law.probability().length)
              .filter(point -> point * law.step() > strike && point * law.step() <= strike + width)
              .mapToDouble(point -> law.probability()[point])
              .sum();
      double byChance = mass < 1e-12 ? 0 : -slope * width / mass;
      on(false, pool, date).merge(strike, -byChance / width, Double::sum);
      on(false, pool, date).merge(strike + width, byChance / width, Double::sum);
      return byChance;
    }

    @Override
    public void addCall(int pool, int date, double strike, double slope) {
      on(true, pool, date).merge(strike, slope, Double::sum);
    }

    DoubleUnaryOperator payoff(boolean implied, int pool, int date) {
      double[] strikes =
          on(implied, pool, date).keySet().stream().mapToDouble(strike -> strike).toArray();
      double[] sizes =
          on(implied, pool, date).values().stream().mapToDouble(weight -> weight).toArray();
      return loss -> {
        double sum = 0;
        for (int k = 0; k < strikes.length && strikes[k] < loss; k++) {
          sum += sizes[k] * (loss - strikes[k]);
        }
        return sum;
      };
    }
  }

  private SkewSlopes(QuantileMaps maps) {
    this.maps = maps;
    skew = maps.skew;
  }

  /** Empty unless the transform is that of a skew in which each pool has a curve. */
  public static Optional<SkewSlopes> of(@Nullable PoolTransform transform) {
    return transform instanceof QuantileMaps maps && maps.skew.indexLaws == null
        ? Optional.of(new SkewSlopes(maps))
        : Optional.empty();
  }

  /** What takes the next tranche's slopes. */
  public LawSlopes nextTranche() {
    tranches.add(new Hinges());
    return tranches.getLast();
  }

  /** Adds what the laws' moves are worth, once every tranche's slopes are in. */
  public void addTo(PathSlopes out) {
    IntStream.range(0, skew.payoff.pools).forEach(pool -> new OnePool(pool, out).addEveryDate());
  }

  private final class OnePool {
    private final int j;
    private final PathSlopes out;
    private final ImpliedLaws laws;
    private final SinglePool pool;

    OnePool(int j, PathSlopes out) {
      this.j = j;
      this.out = out;
      laws = maps.laws(j);
      pool = laws.pool;
    }

    void addEveryDate() {
      IntStream.range(0, pool.times.length).forEach(this::addDate);
    }

    private void addDate(int date) {
      Map<Double, Double> calls = new TreeMap<>();
      DoubleUnaryOperator call =
          strike -> calls.computeIfAbsent(strike, _ -> pool.call(strike, laws.curve, date));
      CallConstraints known = constraints(pool.greatest, call);
      MinimumEntropyFit fit = new MinimumEntropyFit(known.capacity());
      fit.fit(laws.model(date), known, pool.onGrid(null));
      List<MinimumEntropyFit.Slopes> slopes =
          tranches.stream().map(each -> fit.slopes(each.payoff(true, j, date))).toList();
      double nudge = 1e-9 * pool.gross;
      for (double moved : List.copyOf(calls.keySet())) {
        CallConstraints bumped =
            constraints(
                pool.greatest,
                strike -> call.applyAsDouble(strike) + (strike == moved ? nudge : 0));
        double[] worth =
            slopes.stream().mapToDouble(each -> change(each, known, bumped) / nudge).toArray();
        if (Arrays.stream(worth).anyMatch(value -> value != 0)) {
          Gradient ofCall =
              pool.gradient(
                  new Mix(moved == 0 ? 0 : laws.curve.at(moved / pool.gross)),
                  date,
                  loss -> Math.max(0, loss - moved));
          IntStream.range(0, worth.length).forEach(t -> pass(ofCall, worth[t], t, date));
        }
      }
      CallConstraints wider = constraints(pool.greatest + nudge, call);
      for (int t = 0; t < slopes.size(); t++) {
        DoubleUnaryOperator direct = tranches.get(t).payoff(false, j, date);
        DoubleUnaryOperator onPrior = slopes.get(t).onPrior();
        Gradient own =
            pool.gradient(
                skew.copula,
                date,
                loss -> direct.applyAsDouble(loss) + onPrior.applyAsDouble(loss));
        double byGreatest = change(slopes.get(t), known, wider) / nudge;
        Arrays.setAll(own.loss, i -> own.loss[i] + byGreatest);
        pass(own, 1, t, date);
      }
    }

    private CallConstraints constraints(double greatest, DoubleUnaryOperator call) {
      CallConstraints constraints = laws.newConstraints();
      laws.constrain(constraints, greatest, call);
      return constraints;
    }

    private static double change(
        MinimumEntropyFit.Slopes slopes, CallConstraints from, CallConstraints to) {
      return from.tranches() != to.tranches()
          ? 0
          : IntStream.range(0, from.tranches())
              .mapToDouble(a -> slopes.byCall()[a] * (to.call(a) - from.call(a)))
              .sum();
    }

    /** Adds a gradient in the pool's own names, with a weight, to a tranche's. */
    private void pass(Gradient from, double weight, int t, int date) {
      int dates = pool.times.length;
      for (int i = 0; i < pool.names.length; i++) {
        int name = pool.names[i];
        out.gradients[t].cumulativeHazard[name * dates + date] +=
            weight * from.cumulativeHazard[i * dates + date];
        out.gradients[t].beta[name] += weight * from.beta[i];
        out.gradients[t].loss[name] += weight * from.loss[i] * pool.shares[i];
      }
    }
  }
}
