package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.FOUR;
import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.SPAN;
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

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.Law;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.special.StudentTails;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import org.jspecify.annotations.Nullable;

/**
 * The default probabilities of one batch's groups on a panel of the factor: N(z) with z =
 * (threshold - beta x) / residual, as exp(-z^2 / 2) times a rational function. The smaller of p and
 * 1 - p has a relative error of 1e-10 for |z| up to 5. Where the names' own law is Student's t,
 * {@link StudentTails} takes the place of N.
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
  private final @Nullable StudentTails student;
  private int date;
  private int regime;

  public ConditionalProbabilities(Columns columns, NameColumns names) {
    this.names = names;
    factor = columns.rows(1);
    distance = columns.rows(Batches.SIZE);
    probability = columns.rows(Batches.SIZE);
    bell = columns.rows(Batches.SIZE);
    inRegime = names.model.regimes.length == 1 ? probability : columns.rows(Batches.SIZE);
    Law own = names.model.copula.own;
    student =
        Double.isInfinite(own.degrees()) ? null : new StudentTails(own, distance, bell, inRegime);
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
  public void place(int date, double[] normals) {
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
    names.prepare(batch, date);
    distances.run(from, to);
    if (student == null) {
      gaussians.run(0, (to - from) * ROW);
      tails.run(0, (to - from) * ROW);
    } else {
      student.run((to - from) * ROW);
    }
  }

  /** z for a range of groups, held within the range of the fits. */
  private final class Distances extends Kernel {
    @Override
    protected void pass(int from, int to) {
      int first = regime * names.model.names;
      long thresholds = (long) date * names.model.names;
      for (int lane = 0; lane < ROW; lane += SPAN) {
        DoubleVector x0 = load(factor, lane);
        DoubleVector x1 = load(factor, lane + STEP);
        DoubleVector x2 = FOUR ? load(factor, lane + 2L * STEP) : x0;
        DoubleVector x3 = FOUR ? load(factor, lane + 3L * STEP) : x0;
        for (int g = from; g < to; g += one) {
          DoubleVector level =
              splat(get(names.threshold, thresholds + g) * get(names.scale, first + g));
          DoubleVector slope = splat(-get(names.slope, first + g));
          long at = (long) (g - from) * ROW + lane;
          store(distance, at, fma(slope, x0, level));
          store(distance, at + STEP, fma(slope, x1, level));
          if (FOUR) {
            store(distance, at + 2L * STEP, fma(slope, x2, level));
            store(distance, at + 3L * STEP, fma(slope, x3, level));
          }
        }
      }
    }
  }

  /** exp(-z^2 / 2), as 2^k times a polynomial in the rest. */
  private final class Gaussians extends Kernel {
    // Constants cost nothing in the loop, where an array would be read again after every store.
    private static final double E0 = EXP2_FAST[0];
    private static final double E1 = EXP2_FAST[1];
    private static final double E2 = EXP2_FAST[2];
    private static final double E3 = EXP2_FAST[3];
    private static final double E4 = EXP2_FAST[4];
    private static final double E5 = EXP2_FAST[5];
    private static final double E6 = EXP2_FAST[6];
    private static final double E7 = EXP2_FAST[7];

    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector z = load(distance, i);
        DoubleVector power = min(z.mul(z), splat(196)).mul(splat(-0.7213475204444817));
        DoubleVector rounded = power.add(splat(ROUNDER));
        DoubleVector rest = power.sub(rounded.sub(splat(ROUNDER)));
        // Estrin's scheme, whose chains are half as long as Horner's.
        DoubleVector square = rest.mul(rest);
        DoubleVector low =
            fma(fma(rest, splat(E3), splat(E2)), square, fma(rest, splat(E1), splat(E0)));
        DoubleVector high =
            fma(fma(rest, splat(E7), splat(E6)), square, fma(rest, splat(E5), splat(E4)));
        DoubleVector sum = fma(high, square.mul(square), low);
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
    private static final double T0 = TAIL_FAST_TOP[0];
    private static final double T1 = TAIL_FAST_TOP[1];
    private static final double T2 = TAIL_FAST_TOP[2];
    private static final double T3 = TAIL_FAST_TOP[3];
    private static final double T4 = TAIL_FAST_TOP[4];
    private static final double T5 = TAIL_FAST_TOP[5];
    private static final double B0 = TAIL_FAST_BOTTOM[0];
    private static final double B1 = TAIL_FAST_BOTTOM[1];
    private static final double B2 = TAIL_FAST_BOTTOM[2];
    private static final double B3 = TAIL_FAST_BOTTOM[3];
    private static final double B4 = TAIL_FAST_BOTTOM[4];
    private static final double B5 = TAIL_FAST_BOTTOM[5];
    private static final double B6 = TAIL_FAST_BOTTOM[6];

    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector z = load(distance, i);
        DoubleVector size = z.abs();
        DoubleVector square = size.mul(size);
        DoubleVector top =
            fma(
                fma(fma(size, splat(T5), splat(T4)), square, fma(size, splat(T3), splat(T2))),
                square,
                fma(size, splat(T1), splat(T0)));
        DoubleVector upper = fma(square, splat(B6), fma(size, splat(B5), splat(B4)));
        DoubleVector bottom =
            fma(
                fma(upper, square, fma(size, splat(B3), splat(B2))),
                square,
                fma(size, splat(B1), splat(B0)));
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
