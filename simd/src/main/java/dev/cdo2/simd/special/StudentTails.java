package dev.cdo2.simd.special;

import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.model.Law;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The distribution function of Student's t with variance 1, for any degrees of freedom. A tail is
 * the density times a ratio like Mills's. For a knee k, that ratio over |z| + k is a polynomial in
 * k / (|z| + k), which is fitted to the scalar law. A tail above 1e-12 has a relative error of
 * 1e-7.
 */
public final class StudentTails {
  private static final int TERMS = 20;
  private static final double FURTHEST = 1e20;

  /** What the density is written as a multiple of. */
  private static final double UNIT = Normal.density(0);

  private final MemorySegment distance;
  private final MemorySegment bell;
  private final MemorySegment out;
  private final double degrees;
  private final double knee;
  private final double logAtZero;

  /** Of Chebyshev's polynomials. */
  private final double[] series;

  private final Kernel[] passes;

  /** From z it writes the density over that of the normal law at 0, and the probability. */
  public StudentTails(Law law, MemorySegment distance, MemorySegment bell, MemorySegment out) {
    this.distance = distance;
    this.bell = bell;
    this.out = out;
    degrees = law.degrees();
    knee = Math.sqrt(degrees - 2) * Math.min(1, Math.pow(4 / degrees, 0.25));
    logAtZero = Math.log(law.density(0) / UNIT);
    double[] angles =
        IntStream.range(0, TERMS).mapToDouble(j -> Math.PI * (j + 0.5) / TERMS).toArray();
    double[] ratios =
        Arrays.stream(angles).map(angle -> ratio(law, (1 + Math.cos(angle)) / 2)).toArray();
    series =
        IntStream.range(0, TERMS)
            .mapToDouble(
                k ->
                    (k == 0 ? 1.0 : 2.0)
                        / TERMS
                        * IntStream.range(0, TERMS)
                            .mapToDouble(j -> ratios[j] * Math.cos(k * angles[j]))
                            .sum())
            .toArray();
    passes =
        new Kernel[] {
          new Bases(),
          new Logarithm(bell, bell),
          new Powers(),
          new Exponential(bell, bell),
          new Ratios(),
          new Sides()
        };
  }

  /**
   * Far out, where the tail might underflow, the ratio is a hypergeometric series that soon ends.
   */
  private double ratio(Law law, double s) {
    double z = knee * (1 / s - 1);
    double x = 1 / (1 + z * z / (degrees - 2));
    double sum = 0;
    double term = z / degrees;
    for (int n = 0; n < 200; n++) {
      sum += term;
      term *= x * (degrees + 1 + 2 * n) / (degrees + 2 + 2 * n);
    }
    return UNIT * (x < 0.8 ? sum : law.cdf(-z) / law.density(z)) / (z + knee);
  }

  /** For so many elements, in whole rows. */
  public void run(int count) {
    for (Kernel pass : passes) {
      pass.run(0, count);
    }
  }

  private final class Bases extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector scale = splat(1 / (degrees - 2));
      for (int i = from; i < to; i += step) {
        DoubleVector size = min(load(distance, i).abs(), splat(FURTHEST));
        store(bell, i, fma(size.mul(size), scale, splat(1)));
      }
    }
  }

  private final class Powers extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        store(bell, i, fma(load(bell, i), splat(-(degrees + 1) / 2), splat(logAtZero)));
      }
    }
  }

  /** Clenshaw's sum, on two vectors at once to hide its latency. */
  private final class Ratios extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (long i = from; i < to; i += 2L * step) {
        DoubleVector u =
            splat(4 * knee).div(load(distance, i).abs().add(splat(knee))).sub(splat(2));
        DoubleVector v =
            splat(4 * knee).div(load(distance, i + STEP).abs().add(splat(knee))).sub(splat(2));
        DoubleVector u1 = splat(0);
        DoubleVector u2 = u1;
        DoubleVector v1 = u1;
        DoubleVector v2 = u1;
        for (int k = TERMS - 1; k > 0; k -= one) {
          DoubleVector term = splat(series[k]);
          DoubleVector nextU = fma(u, u1, term.sub(u2));
          DoubleVector nextV = fma(v, v1, term.sub(v2));
          u2 = u1;
          u1 = nextU;
          v2 = v1;
          v1 = nextV;
        }
        store(out, i, fma(u.mul(splat(0.5)), u1, splat(series[0]).sub(u2)));
        store(out, i + STEP, fma(v.mul(splat(0.5)), v1, splat(series[0]).sub(v2)));
      }
    }
  }

  /** Makes each ratio a tail, and takes the right side of the law. */
  private final class Sides extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector z = load(distance, i);
        DoubleVector tail =
            load(out, i).mul(load(bell, i)).mul(min(z.abs(), splat(FURTHEST)).add(splat(knee)));
        store(out, i, tail.blend(splat(1).sub(tail), z.compare(VectorOperators.GT, splat(0))));
      }
    }
  }
}
