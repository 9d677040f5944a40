package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.SPECIES;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.splat;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import jdk.incubator.vector.DoubleVector;

/**
 * Arithmetic for names with several outcomes, on rows that lie end to end in arrays. Counts and
 * shifts are in rows, and offsets in elements.
 */
public final class OutcomeKernels {
  /** The outcomes of each name that {@link #addNames} takes. */
  public static final int FEW_OUTCOMES = 3;

  /** The rows whose chances are worked out at once. */
  private static final int ROWS = 128;

  /** Stands in for a chance of 0, so that no number is ever subnormal, which is slow. */
  static final double FLOOR = 1e-100;

  /** Taps are taken so many at once, where they all reach at least so many rows. */
  private static final int AT_ONCE = 4;

  private static final int LONG_ENOUGH = 12;

  private static final double[] NONE = {};

  private final MemorySegment levels;
  private final MemorySegment slopes;
  private final MemorySegment factor;
  private final MemorySegment rows;
  private final Kernel normal;
  private final LatticeSum lattice;
  private final Kernel moments = new Moments();
  private final Kernel cumulants = new Cumulants();
  private final Kernel first = new First();
  private final Kernel further = new Further();
  private final Kernel four = new Four();
  private final Kernel dot = new Dot();
  private final Kernel combination = new Combination();

  /** One name's first four moments, a row each. */
  private final double[] raw = new double[4 * ROW];

  /** The operands of the kernel in hand, and their offsets. */
  private double[] a = NONE;

  private double[] b = NONE;
  private double[] c = NONE;
  private int aAt;
  private int bAt;
  private int cAt;
  private final int[] fourAt = new int[AT_ONCE];
  private int[] rowAt = new int[0];

  public OutcomeKernels(Columns columns) {

    lattice = new LatticeSum(columns);
    levels = columns.elements(ROWS);
    slopes = columns.elements(ROWS);
    factor = columns.rows(1);
    rows = columns.rows(ROWS);
    normal =
        new DirectProbabilities(
            levels,
            columns.copyOf(DoubleStream.generate(() -> 1).limit(ROWS).toArray()),
            slopes,
            factor,
            rows,
            columns.rows(1),
            0);
  }

  /** Writes N(level - slope x) for so many rows, from a row of x. */
  public void chances(double[] level, double[] slope, int count, double[] x, double[] out) {
    MemorySegment.copy(x, 0, factor, ValueLayout.JAVA_DOUBLE, 0, ROW);
    for (int from = 0; from < count && Lanes.HAS_FMA; from += ROWS) {
      int size = Math.min(ROWS, count - from);
      MemorySegment.copy(level, from, levels, ValueLayout.JAVA_DOUBLE, 0, size);
      MemorySegment.copy(slope, from, slopes, ValueLayout.JAVA_DOUBLE, 0, size);
      normal.run(0, size);
      MemorySegment.copy(rows, ValueLayout.JAVA_DOUBLE, 0, out, from * ROW, size * ROW);
    }
    for (int at = 0; at < count * ROW && !Lanes.HAS_FMA; at++) {
      out[at] = Normal.cdf(level[at / ROW] - slope[at / ROW] * x[at % ROW]);
    }
  }

  /**
   * Adds the first four cumulants of so many names to a row each.
   *
   * @param at by outcome: the offset among the chances of that of reaching no further than its end
   * @param scales by name, what multiplies each of its cumulants, from an offset on
   */
  void addCumulants(
      int count,
      int[] firstOutcome,
      int[] at,
      double[] chances,
      double[] values,
      double[] scales,
      int scalesAt,
      double[] sums) {
    rowAt = at;
    c = sums;
    for (int name = 0; name < count; name++) {
      if (firstOutcome[name] < firstOutcome[name + 1]) {
        a = chances;
        b = values;
        moments.run(firstOutcome[name], firstOutcome[name + 1]);
        b = scales;
        bAt = scalesAt + 4 * name;
        cumulants.run(0, ROW);
      }
    }
  }

  /**
   * Writes so many rows: row k is the sum over the taps of each one's weights times row k - shift
   * of the input, where the input has that.
   */
  public void convolve(
      Taps taps,
      int sign,
      double[] in,
      int inAt,
      int inCount,
      double[] out,
      int outAt,
      int outCount) {
    a = taps.weights;
    b = in;
    c = out;
    cAt = outAt;
    Arrays.fill(out, outAt + Math.min(inCount, outCount) * ROW, outAt + outCount * ROW, FLOOR);
    aAt = 0;
    bAt = inAt;
    first.run(0, Math.min(inCount, outCount) * ROW);
    for (int t = 1; t < taps.count; t += AT_ONCE) {
      int end = Math.min(taps.count, t + AT_ONCE);
      int from = 0;
      int to = end - t == AT_ONCE ? outCount : 0;
      for (int i = t; i < end; i++) {
        from = Math.max(from, sign * taps.shifts[i]);
        to = Math.min(to, inCount + sign * taps.shifts[i]);
        fourAt[i - t] = inAt - sign * taps.shifts[i] * ROW;
      }
      boolean together = to - from >= LONG_ENOUGH;
      aAt = t * ROW;
      four.run(from * ROW, (together ? to : from) * ROW);
      for (int i = t; i < end; i++) {
        int low = Math.max(0, sign * taps.shifts[i]);
        int high = Math.max(low, Math.min(outCount, inCount + sign * taps.shifts[i]));
        aAt = i * ROW;
        bAt = fourAt[i - t];
        further.run(low * ROW, (together ? from : high) * ROW);
        further.run((together ? to : high) * ROW, high * ROW);
      }
    }
  }

  /**
   * Adds so many names to a law, in place, and returns the points that then hold anything. It does
   * what {@link #convolve} would, far quicker.
   *
   * @param shifts at {@code name * FEW_OUTCOMES + outcome}: the points that the outcome adds
   */
  public int addNames(
      int count, int[] shifts, int[] at, double[] chances, double[] law, int reached, int points) {
    return lattice.add(count, shifts, at, chances, law, reached, points);
  }

  /**
   * Writes a row for each tap: the sum over k of a law's row k times row k + shift of some values,
   * where those have it.
   */
  public void correlate(
      Taps taps, double[] law, int lawAt, double[] values, int count, double[] out) {
    a = law;
    aAt = lawAt;
    b = values;
    c = out;
    Arrays.fill(out, 0, taps.count * ROW, 0);
    for (int t = 0; t < taps.count; t++) {
      bAt = taps.shifts[t] * ROW;
      cAt = t * ROW;
      dot.run(0, Math.max(0, count - taps.shifts[t]) * ROW);
    }
  }

  /**
   * Writes one row: the sum of a range of rows, each times a number. The numbers start at an
   * offset.
   */
  public void combine(
      double[] numbers, int at, double[] rows, int from, int to, double[] out, int outAt) {
    a = numbers;
    aAt = at;
    b = rows;
    c = out;
    cAt = outAt;
    combination.runOn(from, to);
  }

  private final class Combination extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * step) {
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        for (int i = from; i < to; i += one) {
          DoubleVector number = splat(a[aAt + i]);
          sum0 = fma(number, DoubleVector.fromArray(SPECIES, b, i * ROW + lane), sum0);
          sum1 = fma(number, DoubleVector.fromArray(SPECIES, b, i * ROW + lane + STEP), sum1);
        }
        sum0.intoArray(c, cAt + lane);
        sum1.intoArray(c, cAt + lane + STEP);
      }
    }
  }

  /** Writes the moments of a range of outcomes, with the chances in a and the values in b. */
  private final class Moments extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += step) {
        DoubleVector before = splat(0);
        DoubleVector m1 = before;
        DoubleVector m2 = before;
        DoubleVector m3 = before;
        DoubleVector m4 = before;
        for (int s = from; s < to; s += one) {
          DoubleVector reached = DoubleVector.fromArray(SPECIES, a, rowAt[s] + lane);
          DoubleVector value = splat(b[s]);
          DoubleVector term = reached.sub(before).mul(value);
          m1 = term.add(m1);
          term = term.mul(value);
          m2 = term.add(m2);
          term = term.mul(value);
          m3 = term.add(m3);
          m4 = term.mul(value).add(m4);
          before = reached;
        }
        m1.intoArray(raw, lane);
        m2.intoArray(raw, ROW + lane);
        m3.intoArray(raw, 2 * ROW + lane);
        m4.intoArray(raw, 3 * ROW + lane);
      }
    }
  }

  /** Adds the cumulants of those moments to c, times the scales in b. */
  private final class Cumulants extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector m1 = DoubleVector.fromArray(SPECIES, raw, i);
        DoubleVector m2 = DoubleVector.fromArray(SPECIES, raw, ROW + i);
        DoubleVector m3 = DoubleVector.fromArray(SPECIES, raw, 2 * ROW + i);
        DoubleVector k2 = m2.sub(m1.mul(m1));
        DoubleVector k3 = m3.sub(m1.mul(m2.add(k2).add(k2)));
        DoubleVector k4 =
            DoubleVector.fromArray(SPECIES, raw, 3 * ROW + i)
                .sub(m1.mul(m3).add(m2.mul(k2).add(m1.mul(k3)).mul(3)));
        m1.mul(b[bAt]).add(DoubleVector.fromArray(SPECIES, c, i)).intoArray(c, i);
        k2.mul(b[bAt + 1]).add(DoubleVector.fromArray(SPECIES, c, ROW + i)).intoArray(c, ROW + i);
        k3.mul(b[bAt + 2])
            .add(DoubleVector.fromArray(SPECIES, c, 2 * ROW + i))
            .intoArray(c, 2 * ROW + i);
        k4.mul(b[bAt + 3])
            .add(DoubleVector.fromArray(SPECIES, c, 3 * ROW + i))
            .intoArray(c, 3 * ROW + i);
      }
    }
  }

  /** Writes a row of a times a range of b to c. */
  private final class First extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double[] in = b;
      double[] out = c;
      for (int lane = 0; lane < ROW; lane += 2 * step) {
        DoubleVector w0 = DoubleVector.fromArray(SPECIES, a, aAt + lane);
        DoubleVector w1 = DoubleVector.fromArray(SPECIES, a, aAt + lane + STEP);
        for (int i = from + lane; i < to; i += ROW * one) {
          fma(DoubleVector.fromArray(SPECIES, in, bAt + i), w0, splat(FLOOR))
              .intoArray(out, cAt + i);
          fma(DoubleVector.fromArray(SPECIES, in, bAt + i + STEP), w1, splat(FLOOR))
              .intoArray(out, cAt + i + STEP);
        }
      }
    }
  }

  /** Adds the same. */
  private final class Further extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double[] in = b;
      double[] out = c;
      for (int lane = 0; lane < ROW; lane += 2 * step) {
        DoubleVector w0 = DoubleVector.fromArray(SPECIES, a, aAt + lane);
        DoubleVector w1 = DoubleVector.fromArray(SPECIES, a, aAt + lane + STEP);
        for (int i = from + lane; i < to; i += ROW * one) {
          int at = cAt + i;
          fma(
                  DoubleVector.fromArray(SPECIES, in, bAt + i),
                  w0,
                  DoubleVector.fromArray(SPECIES, out, at))
              .intoArray(out, at);
          fma(
                  DoubleVector.fromArray(SPECIES, in, bAt + i + STEP),
                  w1,
                  DoubleVector.fromArray(SPECIES, out, at + STEP))
              .intoArray(out, at + STEP);
        }
      }
    }
  }

  /** Adds the same for four rows of a, each with its own offset in b. */
  private final class Four extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double[] in = b;
      double[] out = c;
      for (int lane = 0; lane < ROW; lane += step) {
        DoubleVector w0 = DoubleVector.fromArray(SPECIES, a, aAt + lane);
        DoubleVector w1 = DoubleVector.fromArray(SPECIES, a, aAt + ROW + lane);
        DoubleVector w2 = DoubleVector.fromArray(SPECIES, a, aAt + 2 * ROW + lane);
        DoubleVector w3 = DoubleVector.fromArray(SPECIES, a, aAt + 3 * ROW + lane);
        int at0 = fourAt[0];
        int at1 = fourAt[1];
        int at2 = fourAt[2];
        int at3 = fourAt[3];
        for (int i = from + lane, at = cAt; i < to; i += ROW * one) {
          DoubleVector sum =
              fma(
                  DoubleVector.fromArray(SPECIES, in, at0 + i),
                  w0,
                  DoubleVector.fromArray(SPECIES, out, at + i));
          sum = fma(DoubleVector.fromArray(SPECIES, in, at1 + i), w1, sum);
          sum = fma(DoubleVector.fromArray(SPECIES, in, at2 + i), w2, sum);
          fma(DoubleVector.fromArray(SPECIES, in, at3 + i), w3, sum).intoArray(out, at + i);
        }
      }
    }
  }

  /** Writes the sum of a range of a's rows times b's to a row of c. */
  private final class Dot extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * step) {
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        for (int i = from + lane; i < to; i += ROW * one) {
          sum0 =
              fma(
                  DoubleVector.fromArray(SPECIES, a, aAt + i),
                  DoubleVector.fromArray(SPECIES, b, bAt + i),
                  sum0);
          sum1 =
              fma(
                  DoubleVector.fromArray(SPECIES, a, aAt + i + STEP),
                  DoubleVector.fromArray(SPECIES, b, bAt + i + STEP),
                  sum1);
        }
        sum0.intoArray(c, cAt + lane);
        sum1.intoArray(c, cAt + lane + STEP);
      }
    }
  }
}
