package dev.cdo2.internal.lattice;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.math.LossUnit;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The joint losses that overlapping pools can reach, and how each name's default moves between
 * them.
 *
 * <p>Only reachable states are kept, numbered as they are first reached, so the states before a
 * name are a prefix of those after it. A pool without shorts stops at its highest strike.
 */
public final class JointLattice {
  /** The most moves that the exact engine takes on: some seconds a price. */
  public static final int MOST_MOVES = 3_000_000;

  public final ResolvedTrade payoff;
  public final FactorModel model;

  /** For each name and each state before it, the state that its default leads to. */
  public int[][] next = new int[0][];

  /** Each state's top sum. State 0 is no loss. */
  public double[] topLoss = new double[0];

  /** The count of all those moves. */
  public long moves;

  /** By state: each pool's loss. */
  private double[][] poolLosses = new double[0][];

  private final int mostMoves;
  private double[] planned = new double[0];

  /** Losses in units of each pool, as a key. */
  private static final class State {
    final long[] units;

    State(long[] units) {
      this.units = units;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof State state && Arrays.equals(units, state.units);
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (long each : units) {
        hash = (hash + each) * 0x9E3779B97F4A7C15L;
      }
      return Long.hashCode(hash);
    }
  }

  /** Refuses, as soon as that is certain, a payoff that needs more moves than given. */
  public JointLattice(ResolvedTrade payoff, FactorModel model, int mostMoves) {
    this.payoff = payoff;
    this.model = model;
    this.mostMoves = mostMoves;
    refresh();
  }

  /** Builds the lattice again if a recovery has moved. */
  public void refresh() {
    if (Arrays.equals(planned, model.severity)) {
      return;
    }
    double[] unit = units();
    long[] cap = caps(unit);
    List<State> states = new ArrayList<>(List.of(new State(new long[payoff.pools])));
    Map<State, Integer> numbers = new HashMap<>(Map.of(states.getFirst(), 0));
    int[][] found = new int[payoff.names][];
    long made = 0;
    for (NameGroup nameGroup : payoff.nameGroups) {
      for (int name = nameGroup.from; name < nameGroup.to; name++) {
        if (made + (long) states.size() * (payoff.names - name) > mostMoves
            || (long) states.size() * payoff.pools > 2L * MOST_MOVES) {
          throw Checks.invalid(
              "the deal is too large for the exact engine: %,d of its %,d names already give %,d joint losses of its %d pools, and the limit is %,d moves between them; use mc",
              name, payoff.names, states.size(), payoff.pools, mostMoves);
        }
        found[name] = new int[states.size()];
        for (int s = 0; s < found[name].length; s++) {
          long[] units = states.get(s).units.clone();
          for (int j = 0; j < nameGroup.pools.length; j++) {
            int pool = nameGroup.pools[j];
            units[pool] =
                Math.min(
                    cap[pool],
                    units[pool]
                        + Math.round(nameGroup.shares[j] * model.severity[name] / unit[pool]));
          }
          found[name][s] =
              numbers.computeIfAbsent(
                  new State(units),
                  state -> {
                    states.add(state);
                    return states.size() - 1;
                  });
        }
        made += found[name].length;
      }
    }
    next = found;
    moves = made;
    poolLosses =
        states.stream()
            .map(
                state ->
                    IntStream.range(0, unit.length)
                        .mapToDouble(pool -> state.units[pool] * unit[pool])
                        .toArray())
            .toArray(double[][]::new);
    topLoss = topLoss(new double[payoff.pools]);
    planned = model.severity.clone();
  }

  /** Each state's top sum if the pools lost so much more. */
  public double[] topLoss(double[] more) {
    double[] sums = new double[payoff.sums];
    double[] top = new double[poolLosses.length];
    for (int state = 0; state < top.length; state++) {
      for (int pool = 0; pool < more.length; pool++) {
        sums[pool] = poolLosses[state][pool] + more[pool];
      }
      top[state] = payoff.topLoss(sums);
    }
    return top;
  }

  /**
   * Each pool's common unit; where there is none, a grid so fine that rounding to it is harmless.
   */
  private double[] units() {
    double[] unit = new double[payoff.pools];
    double[] total = new double[payoff.pools];
    forEachLoss(
        (pool, loss) -> {
          unit[pool] = LossUnit.common(unit[pool], Math.abs(loss));
          total[pool] += Math.abs(loss);
        });
    double[] misfit = new double[payoff.pools];
    forEachLoss(
        (pool, loss) ->
            misfit[pool] += loss == 0 ? 0 : Math.abs(Math.IEEEremainder(loss, unit[pool])));
    Arrays.setAll(
        unit,
        pool ->
            total[pool] == 0
                ? 1
                : misfit[pool] < 1e-13 * total[pool] ? unit[pool] : total[pool] * 0x1p-56);
    return unit;
  }

  private long[] caps(double[] unit) {
    long[] cap = new long[payoff.pools];
    for (Layer layer : payoff.layers) {
      if (layer.source() < payoff.pools) {
        cap[layer.source()] =
            Math.max(cap[layer.source()], (long) Math.ceil(layer.detach() / unit[layer.source()]));
      }
    }
    forEachLoss((pool, loss) -> cap[pool] = loss < 0 ? Long.MAX_VALUE : cap[pool]);
    return cap;
  }

  private void forEachLoss(BiConsumer<Integer, Double> visitor) {
    for (NameGroup nameGroup : payoff.nameGroups) {
      for (int name = nameGroup.from; name < nameGroup.to; name++) {
        for (int j = 0; j < nameGroup.pools.length; j++) {
          visitor.accept(nameGroup.pools[j], nameGroup.shares[j] * model.severity[name]);
        }
      }
    }
  }
}
