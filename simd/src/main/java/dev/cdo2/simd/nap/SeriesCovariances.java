package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/**
 * Child covariances by Mehler's series: the sum over n of rho^n e1[n] e2[n].
 *
 * <p>With h the orthonormal Hermite polynomials and f the normal density, e[1] = P(a &lt; Z &lt; b)
 * and e[n] = (h[n - 2](a) f(a) - h[n - 2](b) f(b)) / sqrt(n (n - 1)). These belong to the child, so
 * a pair costs only multiply-adds.
 */
final class SeriesCovariances {
  private static final int TERMS = ChildPairs.MOST_BLOCKS * ChildPairs.BLOCK;

  /** Rows for each child; the odd one keeps children from sharing cache sets. */
  private static final int STRIDE = TERMS + 1;

  private static final double[] NORM = table(k -> 1 / Math.sqrt((k + 2.0) * (k + 1)));
  private static final double[] RISE = table(k -> 1 / Math.sqrt(k + 1.0));
  private static final double[] FALL = table(k -> -Math.sqrt(k / (k + 1.0)));

  private final ChildMoments children;
  private final ChildPairs pairs;
  private final MemorySegment coefficients;
  private final Kernel expand = new Expand();
  private final Kernel sum = new Sum();

  SeriesCovariances(Columns columns, ChildMoments children, ChildPairs pairs) {
    this.children = children;
    this.pairs = pairs;
    coefficients = columns.elements((long) children.tranches.size * STRIDE);
  }

  private static double[] table(IntToDoubleFunction entry) {
    return IntStream.range(0, TERMS).mapToDouble(entry).toArray();
  }

  void run() {
    if (pairs.seriesCount > 0) {
      expand.run(0, children.tranches.size);
      sum.run(0, pairs.seriesCount);
    }
  }

  private final class Expand extends Kernel {
    @Override
    protected void pass(int from, int to) {
      NormalTranches t = children.tranches;
      int terms = pairs.mostBlocks * ChildPairs.BLOCK;
      for (int i = from; i < to; i += STEP) {
        int at = i / ROW * ROW * STRIDE + i % ROW;
        DoubleVector scale = load(children.scale, i);
        DoubleVector a = load(t.strike, i);
        DoubleVector b = load(t.strike, t.size + i);
        DoubleVector atA = load(t.density, i).mul(scale);
        DoubleVector atB = load(t.density, t.size + i).mul(scale);
        DoubleVector beforeA = splat(0);
        DoubleVector beforeB = splat(0);
        store(coefficients, at, load(children.inside, i).mul(scale));
        for (int k = 0; k < terms - 1; k++) {
          store(coefficients, at + (k + 1) * ROW, atA.sub(atB).mul(splat(NORM[k])));
          DoubleVector rise = splat(RISE[k]);
          DoubleVector fall = splat(FALL[k]);
          DoubleVector nextA = fma(a.mul(rise), atA, beforeA.mul(fall));
          DoubleVector nextB = fma(b.mul(rise), atB, beforeB.mul(fall));
          beforeA = atA;
          beforeB = atB;
          atA = nextA;
          atB = nextB;
        }
      }
    }
  }

  /** The J^2 loop, over a range of the series' rows: Horner's rule on two vectors at once. */
  private final class Sum extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        for (int r = from; r < to; r++) {
          int row = pairs.seriesRows[r];
          int j = pairs.first[pairs.pair[row]] * STRIDE + lane;
          int k = pairs.second[pairs.pair[row]] * STRIDE + lane;
          DoubleVector rho0 = load(pairs.value, row * ROW + lane);
          DoubleVector rho1 = load(pairs.value, row * ROW + lane + STEP);
          DoubleVector sum0 = splat(0);
          DoubleVector sum1 = splat(0);
          for (int n = (pairs.blocks[row] * ChildPairs.BLOCK - 1) * ROW; n >= 0; n -= ROW) {
            sum0 = fma(sum0, rho0, load(coefficients, j + n).mul(load(coefficients, k + n)));
            sum1 =
                fma(
                    sum1,
                    rho1,
                    load(coefficients, j + n + STEP).mul(load(coefficients, k + n + STEP)));
          }
          store(pairs.value, row * ROW + lane, sum0.mul(rho0));
          store(pairs.value, row * ROW + lane + STEP, sum1.mul(rho1));
        }
      }
    }
  }
}
