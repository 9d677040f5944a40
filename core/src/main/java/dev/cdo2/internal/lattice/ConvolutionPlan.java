package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.FixedLoss;
import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the convolution engine does for a payoff: its leaves, the order in which they are merged,
 * and the lattice of each merge. It depends on the trade alone, so a price depends on the market
 * alone. docs/methods.md has the method.
 *
 * <p>A part is a leaf or a merge, numbered in that order. The last part is the whole.
 */
public final class ConvolutionPlan {

  /** The cells of the whole lattice, and the fewest of the average leaf. */
  private static final int CELLS = 90;

  private static final int FEWEST_IN_LEAF = 4;

  /**
   * A parent tranche thinner than this share of the lattice makes the cells finer in proportion, up
   * to so many times.
   */
  private static final double THIN = 0.04;

  private static final int MOST_REFINEMENT = 4;

  /**
   * A merge doubles its cell until its two parts have no more pairs of cells than this. The last is
   * read only at the strikes, so it may have more.
   */
  private static final int MOST_PAIRS = 1000;

  private static final int MOST_PAIRS_LAST = 20_000;

  /** The most terms of Mehler's series. */
  public static final int TERMS = 5;

  /**
   * The comonotone law stands in for the rest of the series, with the correlation to this power as
   * its weight.
   */
  public static final int REST_POWER = 20;

  /**
   * The weights of the Edgeworth terms in the leaves' covariances and in the merges. First-order
   * theory gives 1 for both. These halved the worst errors on the shared cases, and
   * docs/accuracy.md tests them on other deals.
   */
  public static final double EXCESS_IN_PAIRS = 0.75;

  public static final double EXCESS_IN_MERGES = 1.55;

  /**
   * The largest excess cumulant that is used. A pool that all but never defaults has far larger
   * ones.
   */
  public static final double MOST_EXCESS = 1;

  /** Keeps divisions and logarithms finite where an outcome is certain. */
  public static final double TINY = 1e-13;

  /** A merge's correlation takes this many of Newton's steps, and is at least this. */
  public static final int NEWTON_STEPS = 2;

  public static final double LEAST_CORRELATION = -0.25;

  /** The terms that two parts take. More than three gained nothing unless their pools are close. */
  public static int terms(boolean close) {
    return close ? TERMS : 3;
  }

  public static double factorial(int n) {
    return n < 2 ? 1 : n * factorial(n - 1);
  }

  /** Pools that overlap less than this leave that rest out. */
  private static final double CLOSE_OVERLAP = 0.6;

  /** How much the order prefers small parts to overlapping ones, for a tree that stays shallow. */
  private static final double SIZE_PENALTY = 0.05;

  /**
   * Two parts joined by a copula. If {@code second} is short and {@code first} is not, the result
   * is their difference.
   *
   * @param cell in the leaves' cells
   * @param close whether the series needs its rest
   */
  public record Merge(int first, int second, int cell, boolean close) {}

  public final ResolvedTrade payoff;
  public final FactorModel model;

  /** If so, each count of steps has a least loss. */
  public final boolean fixedLosses;

  public final List<Leaf> leaves;
  public final List<Merge> merges = new ArrayList<>();

  /** The leaves' cell, in money. */
  public final double cell;

  /** By part: its leaves. */
  public final List<int[]> members = new ArrayList<>();

  /** By pair of leaves: their pools' correlation if all names were alike. */
  private final double[][] overlap;

  public final @Nullable PoolTransform transform;

  /** Its pools are the leaves', and its strikes each leaf's lowest and highest. */
  public final Survey survey;

  /** What past defaults have cost each sum of the payoff. */
  private final double[] realised;

  /** By date: the transform's version for which the leaves' strikes are current. */
  private final long[] followed;

  private long lossVersion = -1;
  private final int refinement;

  /** The payoff has one layer of children. */
  public ConvolutionPlan(
      ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform) {
    this.payoff = payoff;
    this.model = model;
    fixedLosses = model.loss instanceof FixedLoss;
    this.transform = transform;
    Collection<List<Layer>> groups =
        Arrays.stream(payoff.layers)
            .collect(
                Collectors.groupingBy(
                    layer -> 2 * layer.source() + (layer.weight() < 0 ? 1 : 0),
                    TreeMap::new,
                    Collectors.toList()))
            .values();
    double most =
        IntStream.range(0, payoff.tranches)
                .mapToDouble(t -> payoff.attach[t] + payoff.width[t])
                .max()
                .orElseThrow()
            - payoff.lowestLoss();
    double mean =
        groups.stream()
            .mapToDouble(layers -> Math.min(most, Leaf.width(layers)))
            .average()
            .orElseThrow();
    double span = Math.min(most, mean * groups.size());
    refinement =
        (int)
            Math.clamp(
                Math.ceil(THIN * span / Arrays.stream(payoff.width).min().orElseThrow() - 1e-9),
                1,
                MOST_REFINEMENT);
    cell = mean / Math.max(FEWEST_IN_LEAF, Math.ceilDiv(CELLS, groups.size())) / refinement;
    leaves =
        groups.stream()
            .map(
                layers ->
                    new Leaf(
                        payoff,
                        layers,
                        cell,
                        layers.getFirst().weight() < 0 ? Double.POSITIVE_INFINITY : most,
                        model.dates,
                        transform))
            .toList();
    overlap = overlaps();
    survey = new Survey(leaves.size(), 2 * leaves.size(), payoff.tranches);
    Arrays.setAll(survey.pool, k -> k / 2);
    Arrays.setAll(survey.atWorst, t -> payoff.width[t]);
    realised = new double[payoff.sums];
    followed = new long[model.dates];
    IntStream.range(0, leaves.size()).forEach(leaf -> members.add(new int[] {leaf}));
    int longs = mergeAll(false);
    if (leaves.stream().anyMatch(leaf -> leaf.isShort)) {
      merge(longs, mergeAll(true));
    }
  }

  private double[][] overlaps() {
    double[][] shared = new double[payoff.pools][payoff.pools];
    for (NameGroup group : payoff.nameGroups) {
      double squares =
          Arrays.stream(payoff.size, group.from, group.to).map(size -> size * size).sum();
      for (int j = 0; j < group.pools.length; j++) {
        for (int k = 0; k < group.pools.length; k++) {
          shared[group.pools[j]][group.pools[k]] += group.shares[j] * group.shares[k] * squares;
        }
      }
    }
    return leaves.stream()
        .map(
            a ->
                leaves.stream()
                    .mapToDouble(
                        b ->
                            shared[a.pool][b.pool]
                                / Math.sqrt(shared[a.pool][a.pool])
                                / Math.sqrt(shared[b.pool][b.pool]))
                    .toArray())
        .toArray(double[][]::new);
  }

  /**
   * Merges the leaves of one sign, the most overlapping and the smallest first; returns the last
   * part.
   */
  private int mergeAll(boolean shorts) {
    List<Integer> open =
        IntStream.range(0, leaves.size())
            .filter(leaf -> leaves.get(leaf).isShort == shorts)
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    while (open.size() > 1) {
      int first = 0;
      int second = 0;
      double best = Double.NEGATIVE_INFINITY;
      for (int a : open) {
        for (int b : open) {
          double merit =
              b >= a
                  ? best
                  : sumOfOverlaps(a, b) / size(a) / size(b) - SIZE_PENALTY * (size(a) + size(b));
          if (merit > best + 1e-9) {
            best = merit;
            first = a;
            second = b;
          }
        }
      }
      open.removeAll(List.of(first, second));
      open.add(merge(first, second));
    }
    return open.getFirst();
  }

  private int merge(int first, int second) {
    int coarse = Math.max(cellOf(first), cellOf(second));
    int allowed = size(first) + size(second) == leaves.size() ? MOST_PAIRS_LAST : MOST_PAIRS;
    while (cells(first, coarse) * cells(second, coarse) > allowed * refinement * refinement) {
      coarse *= 2;
    }
    double correlation =
        sumOfOverlaps(first, second)
            / Math.sqrt(sumOfOverlaps(first, first) * sumOfOverlaps(second, second));
    merges.add(new Merge(first, second, coarse, isClose(correlation)));
    members.add(
        IntStream.concat(Arrays.stream(members.get(first)), Arrays.stream(members.get(second)))
            .toArray());
    return members.size() - 1;
  }

  private int size(int part) {
    return members.get(part).length;
  }

  private double sumOfOverlaps(int first, int second) {
    double sum = 0;
    for (int a : members.get(first)) {
      for (int b : members.get(second)) {
        sum += overlap[a][b];
      }
    }
    return sum;
  }

  /** The cell on which a part was made, in the leaves' cells. */
  public int cellOf(int part) {
    return part < leaves.size() ? 1 : merges.get(part - leaves.size()).cell;
  }

  /** The cells that a part fills on a lattice at least as coarse as its own. */
  public int cells(int part, int coarse) {
    if (part < leaves.size()) {
      return Math.ceilDiv(leaves.get(part).cells, coarse);
    }
    Merge merge = merges.get(part - leaves.size());
    return Math.ceilDiv(
        cells(merge.first, merge.cell) + cells(merge.second, merge.cell), coarse / merge.cell);
  }

  public boolean isDifference(Merge merge) {
    return leaves.get(members.get(merge.first)[0]).isShort
        != leaves.get(members.get(merge.second)[0]).isShort;
  }

  /** Whether two leaves' pools share any name. */
  public boolean overlap(int a, int b) {
    return overlap[a][b] != 0;
  }

  /** Whether two leaves' series needs its rest. */
  public boolean areClose(int a, int b) {
    return isClose(overlap[a][b]);
  }

  /** Sectors bring even pools that share no name close. */
  private boolean isClose(double correlation) {
    return correlation > CLOSE_OVERLAP || model.state.sectors != null;
  }

  /** For each group of names: a part's summed shares of it. */
  public double[] shares(int part) {
    double[] byPool = new double[payoff.pools];
    Arrays.stream(members.get(part)).forEach(leaf -> byPool[leaves.get(leaf).pool]++);
    return Arrays.stream(payoff.nameGroups)
        .mapToDouble(
            group ->
                IntStream.range(0, group.pools.length)
                    .mapToDouble(j -> byPool[group.pools[j]] * group.shares[j])
                    .sum())
        .toArray();
  }

  /** Takes in new recoveries and defaults. */
  public void refresh() {
    if (lossVersion != model.state.lossVersion()) {
      lossVersion = model.state.lossVersion();
      for (int leaf = 0; leaf < leaves.size(); leaf++) {
        leaves.get(leaf).refresh(model.greatestSeverity, fixedLosses);
      }
      payoff.lossesFrom(model.state.defaulted, model.severity, realised, survey.atBest);
    }
  }

  /** Under a skew, brings the leaves' strikes on one date up to date. */
  public void follow(int date) {
    if (transform != null && followed[date] != transform.version()) {
      followed[date] = transform.version();
      for (int leaf = 0; leaf < leaves.size(); leaf++) {
        leaves.get(leaf).follow(date, fixedLosses);
      }
    }
  }

  /** Writes a date's strikes into the {@link #survey}. */
  public void describe(int date) {
    follow(date);
    for (int leaf = 0; leaf < leaves.size(); leaf++) {
      double[] strikes = leaves.get(leaf).strikes(date);
      double gone = realised[leaves.get(leaf).pool];
      // A child that the next default touches turns as one whose strike is a part of that loss.
      survey.strike[2 * leaf] = Math.max(strikes[0] - gone, leaves.get(leaf).plan.step / 4);
      survey.strike[2 * leaf + 1] = strikes[strikes.length - 1] - gone;
    }
  }

  /** Writes the moments of a leaf's whole pool at one node into the {@link #survey}. */
  public void surveyed(int leaf, int node, double mean, double variance) {
    survey.mean[leaf * Panel.NODES + node] = mean - realised[leaves.get(leaf).pool];
    survey.variance[leaf * Panel.NODES + node] = variance;
  }

  /**
   * The intermediate values at one factor node, from the leaves' means and covariances in cells.
   */
  public List<Step> steps(
      IntToDoubleFunction mean,
      ToDoubleBiFunction<Integer, Integer> covariance,
      double[] trancheLoss) {
    double widest = cell * leaves.stream().mapToInt(leaf -> leaf.cells).max().orElseThrow();
    return List.of(
        new Step(
            "child means",
            widest,
            IntStream.range(0, leaves.size())
                .mapToDouble(a -> cell * mean.applyAsDouble(a))
                .toArray()),
        new Step(
            "child covariances",
            widest * widest,
            IntStream.range(0, leaves.size())
                .boxed()
                .flatMapToDouble(
                    a ->
                        IntStream.range(0, a)
                            .mapToDouble(b -> cell * cell * covariance.applyAsDouble(a, b)))
                .toArray()),
        new Step(
            "conditional tranche losses",
            Arrays.stream(payoff.width).min().orElseThrow(),
            trancheLoss.clone()));
  }

  /**
   * Whether the whole can lose more than a strike. A lattice can, by a little, when the whole
   * cannot.
   */
  public boolean reaches(double strike) {
    return strike < payoff.highestLoss() * (1 - 1e-9);
  }
}
