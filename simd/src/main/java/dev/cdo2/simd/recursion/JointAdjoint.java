package dev.cdo2.simd.recursion;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.JointLattice;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameAdjoints;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/**
 * The reverse pass over one {@link JointLattice} as it stands. It keeps the law before each name,
 * and takes a payoff back through the names. That gives each name the payoff's mean if it survives,
 * and what its default adds. A recovery's slope takes one more pass for each pool, and a default
 * with no recovery one for each loss that it can bring.
 */
final class JointAdjoint implements AutoCloseable {
  /** The most moves whose laws are kept, and the most passes for defaults with no recovery. */
  static final int MOST_MOVES = 500_000;

  private static final int MOST_AT_ZERO = 32;

  /** The lattice's moves that it was built for. */
  final int[][] next;

  private final Columns columns = new Columns();
  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final NameProbabilities names;

  /**
   * By state: the top sum; that if each pool lost a little more; and that after each kind of
   * default with no recovery.
   */
  private final double[] top;

  private final double[][] stepped;
  private final double nudge;
  private final List<AtZero> atZero;

  @SuppressWarnings("ArrayRecordComponent")
  private record AtZero(int[] names, double[] top) {}

  /** By name, and one more: where the law before it starts. */
  private final long[] lawAt;

  private final MemorySegment laws;

  /** Two rows for each state: the payoff's mean after the name in hand, and before it. */
  private final MemorySegment values;

  /**
   * A row for each name, from the last pass: the payoff's mean if it survives, and what its default
   * adds.
   */
  private final MemorySegment alive;

  private final MemorySegment rise;
  private final MemorySegment byChance;
  private final NameAdjoints nameAdjoints;
  private final double[] byLoss;
  private final double[] paid;
  private final Kernel forward = new Forward();
  private final Kernel back = new Back();
  private final Kernel start = new Start();
  private final Kernel clear;

  JointAdjoint(JointLattice lattice, NameProbabilities names) {
    this.names = names;
    payoff = lattice.payoff;
    model = lattice.model;
    next = lattice.next;
    top = lattice.topLoss;
    nudge = 1e-7 * Arrays.stream(payoff.size).max().orElseThrow();
    stepped =
        IntStream.range(0, payoff.pools)
            .mapToObj(
                pool ->
                    lattice.topLoss(
                        IntStream.range(0, payoff.pools)
                            .mapToDouble(j -> j == pool ? nudge : 0)
                            .toArray()))
            .toArray(double[][]::new);
    Map<List<Double>, List<Integer>> kinds =
        IntStream.range(0, payoff.names)
            .boxed()
            .collect(
                Collectors.groupingBy(this::lostAtZero, LinkedHashMap::new, Collectors.toList()));
    atZero =
        kinds.entrySet().stream()
            .filter(_ -> kinds.size() <= MOST_AT_ZERO)
            .map(
                kind ->
                    new AtZero(
                        kind.getValue().stream().mapToInt(name -> name).toArray(),
                        lattice.topLoss(
                            kind.getKey().stream().mapToDouble(loss -> loss).toArray())))
            .toList();
    lawAt = new long[payoff.names + 1];
    Arrays.setAll(
        lawAt, name -> name == 0 ? 0 : lawAt[name - 1] + (long) next[name - 1].length * ROW);
    laws = columns.elements(lawAt[payoff.names]);
    values = columns.rows(2L * top.length);
    alive = columns.rows(payoff.names);
    rise = columns.rows(payoff.names);
    byChance = columns.rows(payoff.names);
    nameAdjoints = new NameAdjoints(columns, names, byChance);
    byLoss = new double[payoff.names];
    paid = new double[top.length];
    clear = new Fill(laws, 0);
  }

  /** By pool. */
  private List<Double> lostAtZero(int name) {
    return IntStream.range(0, payoff.pools)
        .mapToObj(pool -> share(name, pool) * (float) model.severityAtZero(name))
        .toList();
  }

  private double share(int name, int pool) {
    NameGroup group = payoff.groupOf(name);
    int j = Arrays.binarySearch(group.pools, pool);
    return j < 0 ? 0 : group.shares[j];
  }

  boolean holdsZeroRecoveries() {
    return !atZero.isEmpty();
  }

  /** Keeps the laws, on the panel of the names' probabilities. */
  void build() {
    for (int lane = 0; lane < ROW; lane++) {
      set(laws, lane, 1);
    }
    for (int name = 0; name < payoff.names - 1; name++) {
      clear.run((int) lawAt[name + 1], (int) lawAt[name + 2]);
      forward.runOn(name, 0);
    }
  }

  /**
   * Takes a tranche's loss at some top sums, less a multiple of that at the lattice's own, back as
   * far as a name.
   */
  private void pass(int tranche, double[] sums, double less, int first) {
    for (int state = 0; state < paid.length; state++) {
      paid[state] =
          payoff.trancheLoss(tranche, sums[state]) - less * payoff.trancheLoss(tranche, top[state]);
    }
    start.run(0, paid.length * ROW);
    for (int name = payoff.names - 1, side = 0; name >= first; name--, side = 1 - side) {
      back.runOn(name, side);
    }
  }

  private double chance(int name, int node) {
    return get(names.rows, (long) names.rowAt[name] + node);
  }

  void addGradient(int tranche, double[] weights) {
    pass(tranche, top, 0, 0);
    for (int at = 0; at < payoff.names * ROW; at++) {
      set(byChance, at, weights[at % ROW] * get(rise, at));
    }
    nameAdjoints.addAll();
    for (int pool = 0; pool < payoff.pools; pool++) {
      pass(tranche, stepped[pool], 1, 0);
      for (int name = 0; name < payoff.names; name++) {
        double scale = share(name, pool) / nudge;
        for (int node = 0, at = name * ROW; node < ROW; node++, at++) {
          byLoss[name] +=
              scale * weights[node] * chance(name, node) * (get(alive, at) + get(rise, at));
        }
      }
    }
  }

  void finishDate(int date, Gradient out) {
    nameAdjoints.finishDate(date, out);
    for (int name = 0; name < byLoss.length; name++) {
      out.loss[name] += model.severityPerLoss * byLoss[name];
      byLoss[name] = 0;
    }
  }

  void addJumps(int date, double[] weights, Jumps out) {
    for (int t = 0; t < payoff.tranches; t++) {
      int entry = date * payoff.tranches + t;
      pass(t, top, 0, 0);
      double mean = 0;
      for (int node = 0; node < ROW; node++) {
        mean += weights[node] * (get(alive, node) + chance(0, node) * get(rise, node));
        for (int name = 0; name < payoff.names; name++) {
          out.change[name][entry] +=
              weights[node] * (1 - chance(name, node)) * get(rise, (long) name * ROW + node);
        }
      }
      for (AtZero kind : atZero) {
        pass(t, kind.top, 0, kind.names[0]);
        for (int name : kind.names) {
          out.atZero[name][entry] -= mean;
          for (int node = 0; node < ROW; node++) {
            out.atZero[name][entry] += weights[node] * get(alive, (long) name * ROW + node);
          }
        }
      }
    }
  }

  /** Adds one name to the law before it, which gives the next. */
  private final class Forward extends Kernel {
    @Override
    protected void pass(int name, int unused) {
      int[] moves = next[name];
      long after = lawAt[name + 1];
      for (int i = 0; i < moves.length * ROW; i += step) {
        int lane = i & (ROW - 1);
        DoubleVector mass = load(laws, lawAt[name] + i);
        DoubleVector leaving = mass.mul(load(names.rows, (long) names.rowAt[name] + lane));
        long target = after + (long) moves[i / ROW] * ROW + lane;
        store(laws, after + i, load(laws, after + i).add(mass.sub(leaving)));
        store(laws, target, load(laws, target).add(leaving));
      }
    }
  }

  private final class Start extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        store(values, i, splat(paid[i / ROW]));
      }
    }
  }

  /** Takes the payoff back through one name, from one side of the values to the other. */
  private final class Back extends Kernel {
    @Override
    protected void pass(int name, int side) {
      int[] moves = next[name];
      for (long lane = 0; lane < ROW; lane += step) {
        long after = (long) side * paid.length * ROW + lane;
        long before = (1L - side) * paid.length * ROW + lane;
        long law = lawAt[name] + lane;
        DoubleVector p = load(names.rows, names.rowAt[name] + lane);
        DoubleVector stays = splat(0);
        DoubleVector adds = stays;
        for (int state = 0; state < moves.length; state += one) {
          DoubleVector here = load(values, after + (long) state * ROW);
          DoubleVector added = load(values, after + (long) moves[state] * ROW).sub(here);
          DoubleVector mass = load(laws, law + (long) state * ROW);
          stays = fma(mass, here, stays);
          adds = fma(mass, added, adds);
          store(values, before + (long) state * ROW, fma(p, added, here));
        }
        store(alive, (long) name * ROW + lane, stays);
        store(rise, (long) name * ROW + lane, adds);
      }
    }
  }

  @Override
  public void close() {
    columns.close();
  }
}
