package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.special.Logarithm;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/** The beta law on [0, 1] that has the parent's mean and variance, as rows. */
final class BetaShape {
  /** Past this a + b the law is normal to 1e-9 of its range. */
  private static final double NEARLY_NORMAL = 1e9;

  /** Stirling's series is used this far above the argument. */
  private static final int SHIFT = 8;

  private static final double[] STIRLING = {
    1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360
  };
  private static final double LOG_ROOT_2_PI = 0.5 * Math.log(2 * Math.PI);

  /** Three rows: a, b and a + b. */
  final MemorySegment shape;

  /** The log of the gamma function of each. */
  final MemorySegment logGamma;

  /** 1 at the nodes where the law is taken as normal; the shape there is a placeholder. */
  final MemorySegment normal;

  boolean anyNormal;

  private final MemorySegment moments;
  private final double lowest;
  private final double range;
  private final MemorySegment logs;
  private final Kernel fit = new Fit();
  private final Kernel shift = new Shift();
  private final Kernel logarithm;
  private final Kernel stirling = new Stirling();

  BetaShape(Columns columns, MemorySegment moments, double lowest, double range) {
    this.moments = moments;
    this.lowest = lowest;
    this.range = range;
    shape = columns.rows(3);
    logGamma = columns.rows(3);
    normal = columns.rows(1);
    logs = columns.rows(6);
    logarithm = new Logarithm(logs, logs);
  }

  void run() {
    fit.run(0, ROW);
    shift.run(0, 3 * ROW);
    logarithm.run(0, 6 * ROW);
    stirling.run(0, 3 * ROW);
  }

  private final class Fit extends Kernel {
    @Override
    protected void pass(int from, int to) {
      boolean any = false;
      for (int i = from; i < to; i += step) {
        DoubleVector mean =
            max(load(moments, i).sub(splat(lowest)).mul(splat(1 / range)), splat(1e-40));
        DoubleVector rest = max(splat(1).sub(mean), splat(1e-40));
        DoubleVector variance =
            fma(load(moments, ROW + i), splat(1 / (range * range)), splat(1e-100));
        DoubleVector total = max(mean.mul(rest).div(variance).sub(splat(1)), splat(1e-12));
        VectorMask<Double> narrow = total.compare(VectorOperators.GT, splat(NEARLY_NORMAL));
        total = total.blend(splat(1), narrow);
        store(shape, i, mean.mul(total));
        store(shape, ROW + i, rest.mul(total));
        store(shape, 2 * ROW + i, total);
        store(normal, i, splat(0).blend(splat(1), narrow));
        any |= narrow.anyTrue();
      }
      anyNormal = any;
    }
  }

  /** Gamma(z) = Gamma(z + 8) / (z (z + 1) ... (z + 7)). */
  private final class Shift extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector z = load(shape, i);
        DoubleVector product = z;
        for (int k = 1; k < SHIFT; k++) {
          product = product.mul(z.add(splat(k)));
        }
        store(logs, i, z.add(splat(SHIFT)));
        store(logs, 3 * ROW + i, product);
      }
    }
  }

  private final class Stirling extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector z = load(shape, i).add(splat(SHIFT));
        DoubleVector inverse = splat(1).div(z);
        DoubleVector square = inverse.mul(inverse);
        DoubleVector series = splat(STIRLING[5]);
        for (int n = 4; n >= 0; n--) {
          series = fma(series, square, splat(STIRLING[n]));
        }
        DoubleVector leading = fma(z.sub(splat(0.5)), load(logs, i), splat(LOG_ROOT_2_PI).sub(z));
        store(logGamma, i, fma(series, inverse, leading).sub(load(logs, 3 * ROW + i)));
      }
    }
  }
}
