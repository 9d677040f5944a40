package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.special.Exponential;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/**
 * The parent tranches' means under a {@link BetaShape}, from a call at each distinct strike k.
 *
 * <p>With D = k^a (1 - k)^b / B(a, b), the call is (mean - k) P(L &gt; k) + D / (a + b). The
 * smaller tail is a continued fraction, taken from whichever end of the law makes it converge fast.
 */
final class BetaTranches {
  private static final int MOST_STEPS = 20_000;

  final MemorySegment mean;

  private final MemorySegment moments;
  private final double range;
  private final BetaShape law;
  private final NormalTranches normal;

  /** The elements that the strikes inside (0, 1) take. */
  private final int size;

  /** By strike: k, ln k, ln(1 - k) and D. */
  private final MemorySegment strike;

  private final MemorySegment logStrike;
  private final MemorySegment logRest;
  private final MemorySegment front;

  /** By strike, seen from the nearer end: the two shapes, the strike, and the tail. */
  private final MemorySegment near;

  private final MemorySegment far;
  private final MemorySegment distance;
  private final MemorySegment smallerTail;

  /**
   * In money: a row for each strike inside, one for the mean less the lowest loss, one of zeros.
   */
  private final MemorySegment call;

  private final int[] attachAt;
  private final int[] detachAt;
  private final Kernel[] byStrike;
  private final Kernel spreads = new Spreads();

  BetaTranches(
      Columns columns,
      ResolvedTrade payoff,
      MemorySegment moments,
      NormalTranches normal,
      double[] starts,
      double[] widths) {
    this.moments = moments;
    this.normal = normal;
    double lowest = payoff.lowestLoss();
    range = payoff.highestLoss() - lowest;
    law = new BetaShape(columns, moments, lowest, range);
    double[] attach = Arrays.stream(starts).map(a -> (a - lowest) / range).toArray();
    double[] detach =
        IntStream.range(0, attach.length)
            .mapToDouble(t -> (starts[t] + widths[t] - lowest) / range)
            .toArray();
    double[] inside =
        DoubleStream.concat(Arrays.stream(attach), Arrays.stream(detach))
            .filter(k -> k > 0 && k < 1)
            .sorted()
            .distinct()
            .toArray();
    attachAt = Arrays.stream(attach).mapToInt(k -> callRow(inside, k) * ROW).toArray();
    detachAt = Arrays.stream(detach).mapToInt(k -> callRow(inside, k) * ROW).toArray();
    size = inside.length * ROW;
    strike = columns.constantRows(inside);
    logStrike = columns.constantRows(Arrays.stream(inside).map(StrictMath::log).toArray());
    logRest = columns.constantRows(Arrays.stream(inside).map(k -> StrictMath.log1p(-k)).toArray());
    front = columns.elements(size);
    near = columns.elements(size);
    far = columns.elements(size);
    distance = columns.elements(size);
    smallerTail = columns.elements(size);
    call = columns.rows(inside.length + 2L);
    mean = columns.rows(attach.length);
    byStrike =
        new Kernel[] {new Orient(), new Exponential(front, front), new Fraction(), new Calls()};
  }

  /** A strike is 0 only when the lowest loss is, so its call is the mean. */
  private static int callRow(double[] inside, double k) {
    return k <= 0 ? inside.length : k >= 1 ? inside.length + 1 : Arrays.binarySearch(inside, k);
  }

  void run() {
    law.run();
    if (law.anyNormal) {
      normal.run();
    }
    for (Kernel pass : byStrike) {
      pass.run(0, size);
    }
    MemorySegment.copy(moments, 0, call, 8L * size, 8L * ROW);
    spreads.run(0, attachAt.length * ROW);
  }

  private final class Orient extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        int lane = i & (ROW - 1);
        DoubleVector a = load(law.shape, lane);
        DoubleVector b = load(law.shape, ROW + lane);
        DoubleVector k = load(strike, i);
        DoubleVector logBeta =
            load(law.logGamma, lane)
                .add(load(law.logGamma, ROW + lane))
                .sub(load(law.logGamma, 2 * ROW + lane));
        store(front, i, fma(a, load(logStrike, i), b.mul(load(logRest, i))).sub(logBeta));
        VectorMask<Double> upper =
            k.mul(a.add(b).add(splat(2))).compare(VectorOperators.GT, a.add(splat(1)));
        store(near, i, a.blend(b, upper));
        store(far, i, b.blend(a, upper));
        // The sign records the end from which the strike is seen.
        store(distance, i, k.blend(k.sub(splat(1)), upper));
      }
    }
  }

  /**
   * Steed's sum of 1 / (1 + d1 / (1 + d2 / ...)), with d(2m) = m (b - m) x / ((a + 2m - 1)(a + 2m))
   * and d(2m + 1) = -(a + m)(a + b + m) x / ((a + 2m)(a + 2m + 1)). It sums the tail itself, D / a
   * times the fraction, and stops when that has settled to 1e-10.
   */
  private final class Fraction extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector unit = splat(1);
      for (int i = from; i < to; i += step) {
        DoubleVector a = load(near, i);
        DoubleVector x = load(distance, i).abs();
        DoubleVector bx = load(far, i).mul(x);
        DoubleVector totalX = fma(a, x, bx);
        DoubleVector change = load(front, i).div(a);
        DoubleVector sum = change;
        DoubleVector ratio = unit;
        DoubleVector m = splat(0);
        DoubleVector r = a;
        for (int n = 0; n < MOST_STEPS; n += one) {
          DoubleVector next = r.add(unit);
          DoubleVector top = a.add(m).mul(fma(m, x, totalX)).mul(ratio);
          DoubleVector gain = top.div(r.mul(next).sub(top));
          change = change.mul(gain);
          sum = sum.add(change);
          // Stored here and not after the loop, where C2 has run out of room to inline it.
          store(smallerTail, i, sum);
          if (!Lanes.anyAbove(change.abs(), 1e-10)) {
            break;
          }
          m = m.add(unit);
          r = next.add(unit);
          top = m.mul(m.mul(x).sub(bx)).mul(gain.add(unit));
          gain = top.div(r.mul(next).sub(top));
          ratio = gain.add(unit);
          change = change.mul(gain);
          sum = sum.add(change);
        }
      }
    }
  }

  private final class Calls extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        int lane = i & (ROW - 1);
        DoubleVector inverse = splat(1).div(load(law.shape, 2 * ROW + lane));
        DoubleVector d = load(front, i);
        DoubleVector tail = load(smallerTail, i);
        DoubleVector beyond =
            splat(1).sub(tail).blend(tail, load(distance, i).compare(VectorOperators.LT, splat(0)));
        DoubleVector excess = load(law.shape, lane).mul(inverse).sub(load(strike, i));
        store(call, i, fma(excess, beyond, d.mul(inverse)).mul(splat(range)));
      }
    }
  }

  private final class Spreads extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector spread =
            load(call, Lanes.through(attachAt, i)).sub(load(call, Lanes.through(detachAt, i)));
        store(
            mean,
            i,
            spread.blend(
                load(normal.mean, i),
                load(law.normal, i & (ROW - 1)).compare(VectorOperators.GT, splat(0))));
      }
    }
  }
}
