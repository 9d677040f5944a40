package dev.cdo2.internal.lattice;

import dev.cdo2.internal.model.LawSlopes;
import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All the long children of one pool, or all its short ones, as one rising function of the pool's
 * loss. Its law on a lattice is the mean chance of passing through each cell, which keeps its
 * expected loss. Each such chance is a weighted sum of the pool's capped losses.
 */
public final class Leaf {
  /**
   * Under a skew, a strike is blurred over this share of a small name, so that it can split an
   * atom. Among the first few defaults the blur must also bridge the gaps between the atoms, or the
   * strike would leap across them.
   */
  private static final double BLUR = 0.5;

  private static final double BLUR_OF_GAPS = 0.7;

  /** In small names: the lowest strike from which the gaps no longer matter. */
  private static final double PAST_THE_GAPS = 2.5;

  public final int pool;
  public final boolean isShort;
  public final int cells;
  public final PoolPlan plan;

  /** By cell and strike: the weight of the capped loss at that strike. */
  public final double[][] weights;

  private final List<Layer> layers;
  private final double cell;
  private final double most;
  private final double blur;
  private final @Nullable PoolTransform transform;

  /** By date, the strikes on the pool's loss. Without a skew all dates share them. */
  private final double[][] strikes;

  private final int[] mostSteps;

  /** The pool's loss at each edge of a cell. */
  private final double[] edges;

  /** Losses beyond {@code most} matter to no parent tranche. */
  Leaf(
      ResolvedTrade payoff,
      List<Layer> layers,
      double cell,
      double most,
      int dates,
      @Nullable PoolTransform transform) {
    this.layers = layers;
    this.cell = cell;
    this.most = Math.min(most, width(layers));
    this.transform = transform;
    pool = layers.getFirst().source();
    isShort = layers.getFirst().weight() < 0;
    cells = (int) Math.ceil(this.most / cell * (1 - 1e-9));
    edges =
        IntStream.rangeClosed(0, cells)
            .mapToDouble(s -> poolLoss(Math.min(this.most, s * cell)))
            .toArray();
    double[] fixed =
        DoubleStream.concat(Arrays.stream(edges), kinks().filter(k -> k < edges[cells]))
            .sorted()
            .distinct()
            .toArray();
    plan = new PoolPlan(payoff, pool, transform == null ? fixed[0] : 0, edges[cells]);
    double small = plan.step * plan.parts;
    blur = small * (fixed[0] < PAST_THE_GAPS * small ? BLUR_OF_GAPS : BLUR);
    weights = new double[cells][transform == null ? fixed.length : 2 * cells];
    strikes = new double[dates][];
    mostSteps = new int[dates];
    Arrays.setAll(strikes, _ -> transform == null ? fixed : new double[2 * cells]);
    for (int s = 0; s < cells; s++) {
      if (transform == null) {
        weighPieces(fixed, edges[s], edges[s + 1], weights[s]);
      } else {
        weights[s][2 * s] = -1 / blur;
        weights[s][2 * s + 1] = 1 / blur;
      }
    }
  }

  static double width(List<Layer> layers) {
    return layers.stream().mapToDouble(layer -> Math.abs(layer.weight()) * layer.width()).sum();
  }

  private DoubleStream kinks() {
    return layers.stream()
        .flatMapToDouble(layer -> DoubleStream.of(layer.attach(), layer.detach()));
  }

  private double payout(double poolLoss) {
    return layers.stream()
        .mapToDouble(
            layer ->
                Math.abs(layer.weight()) * Math.clamp(poolLoss - layer.attach(), 0, layer.width()))
        .sum();
  }

  /** A pool loss, from the lowest strike to the highest, that pays an amount. */
  private double poolLoss(double amount) {
    double[] at = kinks().sorted().toArray();
    for (int k = 1; k < at.length; k++) {
      double low = payout(at[k - 1]);
      double high = payout(at[k]);
      if (high > low && amount <= high) {
        return amount > high - 1e-9 * cell
            ? at[k]
            : at[k - 1] + (amount - low) / (high - low) * (at[k] - at[k - 1]);
      }
    }
    return at[at.length - 1];
  }

  /**
   * Between two strikes the payout is a line, so it loses its slope times the rise in capped loss.
   */
  private void weighPieces(double[] at, double from, double to, double[] out) {
    for (int k = 1; k < at.length; k++) {
      if (at[k - 1] >= from && at[k] <= to) {
        double middle = (at[k - 1] + at[k]) / 2;
        double slope =
            layers.stream()
                .filter(layer -> layer.attach() < middle && middle < layer.detach())
                .mapToDouble(layer -> Math.abs(layer.weight()))
                .sum();
        out[k] += slope / cell;
        out[k - 1] -= slope / cell;
      }
    }
  }

  public double[] strikes(int date) {
    return strikes[date];
  }

  /** The highest count of the plan's steps that a date's capped losses need. */
  public int mostSteps(int date) {
    return mostSteps[date];
  }

  /** The most of those on any date. Under a skew a strike can lie anywhere. */
  public int mostStepsEver() {
    return transform == null ? mostSteps[0] : plan.allSteps();
  }

  /**
   * Unless they are fixed, these are the greatest losses, and any count of steps may lose less than
   * a strike.
   */
  void refresh(double[] severity, boolean fixed) {
    plan.refresh(severity);
    if (transform == null) {
      Arrays.fill(mostSteps, mostSteps(strikes[0], fixed));
    }
  }

  private int mostSteps(double[] at, boolean fixed) {
    double highest = 0;
    for (double strike : at) {
      highest = plan.reaches(strike) ? Math.max(highest, strike) : highest;
    }
    return fixed ? plan.mostSteps(highest) : plan.allSteps();
  }

  /**
   * Puts each cell at the pool loss that the copula passes as often as the skew passes that cell.
   */
  void follow(int date, boolean fixed) {
    PoolTransform skew = Objects.requireNonNull(transform);
    skew.prepare(date);

    double before = 0;
    for (int s = 0; s < cells; s++) {
      double paid = 0;
      for (int l = 0; l < layers.size(); l++) {
        Layer layer = layers.get(l);
        paid +=
            Math.abs(layer.weight())
                * (skew.call(pool, date, Math.min(edges[s + 1], layer.attach()))
                    - skew.call(pool, date, Math.min(edges[s + 1], layer.detach())));
      }
      strikes[date][2 * s] = skew.strikePassed(pool, date, (paid - before) / cell, blur);
      strikes[date][2 * s + 1] = strikes[date][2 * s] + blur;
      before = paid;
    }
    mostSteps[date] = mostSteps(strikes[date], fixed);
  }

  /** Passes on the slopes in a date's {@link #strikes}, if they follow a skew. */
  public void addSlopes(int date, double[] byStrike, LawSlopes out) {
    for (int s = 0; s < cells && transform != null; s++) {
      double slope =
          out.addStrike(
                  pool, date, strikes[date][2 * s], blur, byStrike[2 * s] + byStrike[2 * s + 1])
              / cell;
      for (int side = 0; side < 2; side++) {
        double edge = s + side == 0 ? 0 : edges[s + side];
        for (int l = 0; l < layers.size(); l++) {
          Layer layer = layers.get(l);
          double weight = (2 * side - 1) * slope * Math.abs(layer.weight());
          out.addCall(pool, date, Math.min(edge, layer.attach()), weight);
          out.addCall(pool, date, Math.min(edge, layer.detach()), -weight);
        }
      }
    }
  }
}
