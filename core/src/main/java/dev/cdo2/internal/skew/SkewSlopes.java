package dev.cdo2.internal.skew;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.LawSlopes;
import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.paths.PathSlopes;
import dev.cdo2.internal.paths.Thresholds;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.plan.Components;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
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
      LossLaw law = maps.laws[pool].model().get(date);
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
    return transform instanceof QuantileMaps maps && maps.skew.indexLaws.isEmpty()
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
    private final SinglePool pool;
    private final BaseCurve curve;
    private final List<Layer> slices;
    private final Function<Double, double[]> calls;
    private final double[] shares;
    private final int[] names;
    private final Map<Double, FactorModel> flat = new HashMap<>();
    private final IdentityHashMap<FactorModel, Thresholds> thresholds = new IdentityHashMap<>();

    OnePool(int j, PathSlopes out) {
      this.j = j;
      this.out = out;
      pool = skew.pool(j);
      curve = skew.curves.get(j);
      slices = ImpliedLaws.slices(skew, j);
      calls = pool.calls(curve);
      shares = skew.payoff.shares(j);
      names = IntStream.range(0, shares.length).filter(name -> shares[name] != 0).toArray();
    }

    void addEveryDate() {
      Components copula = Components.of(pool.laws, pool.state, skew.copula);
      IntStream.range(0, pool.times.length).forEach(date -> addDate(date, copula));
    }

    private void addDate(int date, Components copula) {
      Set<Double> strikes = new TreeSet<>();
      CallConstraints known =
          constraints(
              pool.greatest,
              strike -> {
                strikes.add(strike);
                return calls.apply(strike)[date];
              });
      LossLaw law = maps.laws[j].model().get(date);
      MinimumEntropyFit fit = new MinimumEntropyFit(law, known);
      List<MinimumEntropyFit.Slopes> slopes =
          tranches.stream().map(each -> fit.slopes(each.payoff(true, j, date))).toList();
      PayoffGradient own =
          new PayoffGradient(
              IntStream.range(0, slopes.size())
                  .mapToObj(
                      t -> {
                        DoubleUnaryOperator direct = tranches.get(t).payoff(false, j, date);
                        return (DoubleUnaryOperator)
                            loss ->
                                direct.applyAsDouble(loss)
                                    + slopes.get(t).onPrior().applyAsDouble(loss);
                      })
                  .toList(),
              names.length,
              law.step(),
              law.probability().length);
      IntStream.range(0, copula.weights().length)
          .forEach(c -> add(own, copula.models().get(c), date, copula.weights()[c]));

      double nudge = 1e-9 * pool.gross;
      for (double moved : strikes.stream().filter(strike -> strike < pool.greatest).toList()) {
        CallConstraints bumped =
            constraints(
                pool.greatest, strike -> calls.apply(strike)[date] + (strike == moved ? nudge : 0));
        double[] worth =
            slopes.stream().mapToDouble(each -> change(each, known, bumped) / nudge).toArray();
        if (Arrays.stream(worth).anyMatch(value -> value != 0)) {
          PayoffGradient call =
              new PayoffGradient(
                  List.of(loss -> Math.max(0, loss - moved) + (moved == 0 ? Math.min(0, loss) : 0)),
                  names.length,
                  law.step(),
                  law.probability().length);
          add(
              call,
              flat.computeIfAbsent(
                  moved == 0 ? 0 : curve.at(moved / pool.gross),
                  rho -> pool.laws.flat(pool.state, rho)),
              date,
              1);
          IntStream.range(0, worth.length).forEach(t -> pass(call, 0, worth[t], t, date));
        }
      }
      CallConstraints wider =
          constraints(pool.greatest + nudge, strike -> calls.apply(strike)[date]);
      for (int t = 0; t < slopes.size(); t++) {
        double byGreatest = change(slopes.get(t), known, wider) / nudge;
        double[] byLoss = own.byLoss[t];
        Arrays.setAll(byLoss, i -> byLoss[i] + byGreatest);
        pass(own, t, 1, t, date);
      }
    }

    private CallConstraints constraints(double greatest, DoubleUnaryOperator call) {
      return ImpliedLaws.constraints(pool, curve, slices, greatest, call);
    }

    private static double change(
        MinimumEntropyFit.Slopes slopes, CallConstraints from, CallConstraints to) {
      double[] before = from.strikes();
      double[] after = to.strikes();
      return before.length != after.length
          ? 0
          : IntStream.range(0, before.length - 1)
              .mapToDouble(a -> slopes.byCall()[a] * (to.call(after[a]) - from.call(before[a])))
              .sum();
    }

    private void add(PayoffGradient gradient, FactorModel model, int date, double weight) {
      gradient.add(
          thresholds.computeIfAbsent(model, _ -> new Thresholds(model, 1)), model, date, weight);
    }

    /** Adds one payoff's derivatives, with a weight, to a tranche's. */
    private void pass(PayoffGradient from, int payoff, double weight, int t, int date) {

      for (int i = 0; i < names.length; i++) {
        out.gradients[t].cumulativeHazard[names[i] * pool.times.length + date] +=
            weight * from.byHazard[payoff][i];
        out.gradients[t].beta[names[i]] += weight * from.byBeta[payoff][i];
        out.gradients[t].loss[names[i]] += weight * from.byLoss[payoff][i] * shares[names[i]];
      }
    }
  }
}
