package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.special.Coefficients.EXP2_FAST;
import static dev.cdo2.simd.special.Coefficients.ROUNDER;
import static dev.cdo2.simd.special.Coefficients.TAIL_FAST_BOTTOM;
import static dev.cdo2.simd.special.Coefficients.TAIL_FAST_TOP;

import dev.cdo2.internal.spi.Panel;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The default probabilities of one batch's groups on a panel of the factor: N(z) with z =
 * (threshold - beta x) / residual, as exp(-z^2 / 2) times a rational function. The smaller of p and
 * 1 - p has a relative error of 1e-10 for |z| up to 5. Under Student t laws the last step is
 * scalar.
 */
public final class ConditionalProbabilities {
  /** A row for each group of the batch last run. */
  public final MemorySegment probability;

  public final LossFactors losses;
  private final NameColumns names;

  /**
   * A row of the factor's values; and for each group z and exp(-z^2 / 2), in the regime last run.
   */
  final MemorySegment factor;

  final MemorySegment distance;
  final MemorySegment bell;

  /** Where one regime's probabilities go: straight to the answer if there is no other. */
  private final MemorySegment inRegime;

  private final Kernel distances = new Distances();
  private final Kernel gaussians = new Gaussians();
  private final Kernel tails = new Tails();
  private final Kernel mix = new Mix();
  private int date;
  private int regime;

  public ConditionalProbabilities(Columns columns, NameColumns names) {
    this.names = names;
    factor = columns.rows(1);
    distance = columns.rows(Batches.SIZE);
    probability = columns.rows(Batches.SIZE);
    bell = columns.rows(Batches.SIZE);
    inRegime = names.model.regimes.length == 1 ? probability : columns.rows(Batches.SIZE);
    losses = new LossFactors(columns, names, probability);
  }

  /** Chooses the date and the panel. */
  public void place(int date, double low, double high) {
    this.date = date;
    for (int node = 0; node < ROW; node++) {
      set(factor, node, names.model.copula.factor.fromNormal(Panel.node(node, low, high)));
    }
    if (losses.marked != null) {
      losses.marked.place(date, low, high);
    }
  }

  /** Chooses the date and any row of standard normal factors. */
  void place(int date, double[] normals) {
    this.date = date;
    for (int node = 0; node < ROW; node++) {
      set(factor, node, names.model.copula.factor.fromNormal(normals[node]));
    }
    if (losses.marked != null) {
      losses.marked.place(date, normals);
    }
  }

  public void run(int batch) {
    int regimes = names.model.regimes.length;
    for (int each = 0; each < regimes; each++) {
      run(batch, each);
      if (regimes > 1) {
        mix.run(0, (names.end(batch) - names.batches.start(batch)) * ROW);
      }
    }
    losses.follow(batch);
  }

  void run(int batch, int regime) {
    this.regime = regime;
    int from = names.batches.start(batch);
    int to = names.end(batch);
    distances.run(from, to);
    if (names.model.copula.normalLaws) {
      gaussians.run(0, (to - from) * ROW);
      tails.run(0, (to - from) * ROW);
    } else {
      for (int i = 0; i < (to - from) * ROW; i++) {
        set(probability, i, names.model.copula.own.cdf(get(distance, i)));
      }
    }
  }

  /** z for a range of groups, held within the range of the fits. */
  private final class Distances extends Kernel {
    @Override
    protected void pass(int from, int to) {
      int first = regime * names.model.names;
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        DoubleVector x0 = load(factor, lane);
        DoubleVector x1 = load(factor, lane + STEP);
        for (int g = from; g < to; g++) {
          DoubleVector level =
              splat(get(names.threshold, g * names.dates + date) * get(names.scale, first + g));
          DoubleVector slope = splat(-get(names.slope, first + g));
          int at = (g - from) * ROW + lane;
          store(distance, at, fma(slope, x0, level));
          store(distance, at + STEP, fma(slope, x1, level));
        }
      }
    }
  }

  /** exp(-z^2 / 2), as 2^k times a polynomial in the rest. */
  private final class Gaussians extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector z = load(distance, i);
        DoubleVector power = min(z.mul(z), splat(196)).mul(splat(-0.7213475204444817));
        DoubleVector rounded = power.add(splat(ROUNDER));
        DoubleVector rest = power.sub(rounded.sub(splat(ROUNDER)));
        DoubleVector sum = splat(EXP2_FAST[7]);
        for (int n = 6; n >= 0; n--) {
          sum = fma(sum, rest, splat(EXP2_FAST[n]));
        }
        store(
            bell,
            i,
            sum.mul(
                rounded
                    .reinterpretAsLongs()
                    .lanewise(VectorOperators.LSHL, 52)
                    .reinterpretAsDoubles()));
      }
    }
  }

  /** Multiplies by the rational function and takes the right side of the law. */
  private final class Tails extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector z = load(distance, i);
        DoubleVector size = z.abs();
        DoubleVector top = splat(TAIL_FAST_TOP[5]);
        DoubleVector bottom = fma(splat(TAIL_FAST_BOTTOM[6]), size, splat(TAIL_FAST_BOTTOM[5]));
        for (int n = 4; n >= 0; n--) {
          top = fma(top, size, splat(TAIL_FAST_TOP[n]));
          bottom = fma(bottom, size, splat(TAIL_FAST_BOTTOM[n]));
        }
        DoubleVector tail = load(bell, i).mul(top).div(bottom);
        store(inRegime, i, tail.blend(splat(1).sub(tail), z.compare(VectorOperators.GT, splat(0))));
      }
    }
  }

  /**
   * Li and Liang 2.5: adds a regime's probabilities, with its weight, to those of the regimes
   * before it.
   */
  private final class Mix extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector kept = splat(regime == 0 ? 0 : 1);
      DoubleVector weight = splat(names.model.regimes[regime]);
      for (int i = from; i < to; i += step) {
        store(
            probability,
            i,
            min(fma(load(inRegime, i), weight, load(probability, i).mul(kept)), splat(1)));
      }
    }
  }
}
