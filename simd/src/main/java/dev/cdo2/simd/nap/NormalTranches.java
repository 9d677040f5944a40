package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.lanes.Lanes.through;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.special.Exponential;
import dev.cdo2.simd.special.MillsRatio;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The means of tranches of normal losses, a row for each tranche.
 *
 * <p>A mean is the tranche's loss at the mean loss, plus the deviation times a time value. The time
 * value holds only tail terms, so nothing large is subtracted. Columns by strike hold every
 * attachment row, then, from {@link #size} on, every detachment row.
 */
public final class NormalTranches {
  /** A standardised strike further out than this has no effect. */
  private static final double FURTHEST = 9;

  /** The elements in a column by tranche. */
  final int size;

  public final MemorySegment mean;
  final MemorySegment deviation;
  final MemorySegment inverseDeviation;
  final MemorySegment timeValue;

  /** By strike: z, never 0 so that it has a sign; the density at z; P(Z &gt; |z|). */
  final MemorySegment strike;

  final MemorySegment density;
  final MemorySegment tail;

  private final MemorySegment moments;
  final int[] meanAt;
  final int[] varianceAt;
  private final MemorySegment attach;
  private final MemorySegment width;
  private final Kernel standardise = new Standardise();
  private final Kernel[] byStrike;
  private final Kernel means = new Means();

  /** Each tranche reads its loss's mean and variance from the given offsets in {@code moments}. */
  public NormalTranches(
      Columns columns,
      MemorySegment moments,
      int[] meanAt,
      int[] varianceAt,
      double[] attach,
      double[] width) {
    this.moments = moments;
    this.meanAt = meanAt;
    this.varianceAt = varianceAt;
    this.attach = columns.constantRows(attach);
    this.width = columns.constantRows(width);
    size = attach.length * ROW;
    mean = columns.elements(size);
    deviation = columns.elements(size);
    inverseDeviation = columns.elements(size);
    timeValue = columns.elements(size);
    strike = columns.elements(2L * size);
    density = columns.elements(2L * size);
    tail = columns.elements(2L * size);
    byStrike =
        new Kernel[] {
          new LogDensities(), new Exponential(density, density), new MillsRatio(strike, tail)
        };
  }

  public void run() {
    standardise.run(0, size);
    for (Kernel pass : byStrike) {
      pass.run(0, 2 * size);
    }
    means.run(0, size);
  }

  private final class Standardise extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector sd = max(load(moments, through(varianceAt, i)), splat(1e-80)).sqrt();
        DoubleVector inverse = splat(1).div(sd);
        DoubleVector excess = load(moments, through(meanAt, i)).sub(load(attach, i));
        DoubleVector wide = load(width, i);
        store(deviation, i, sd);
        store(inverseDeviation, i, inverse);
        store(strike, i, excess.neg().mul(inverse));
        store(strike, size + i, wide.sub(excess).mul(inverse));
        store(mean, i, min(max(excess, splat(0)), wide));
      }
    }
  }

  private final class LogDensities extends Kernel {
    private static final double AT_ZERO = -0.5 * Math.log(2 * Math.PI);

    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector z =
            min(max(load(strike, i), splat(-FURTHEST)), splat(FURTHEST)).add(splat(1e-100));
        store(strike, i, z);
        store(density, i, fma(z.mul(z), splat(-0.5), splat(AT_ZERO)));
      }
    }
  }

  /** Also turns Mills' ratio into the tail. */
  private final class Means extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector densityA = load(density, i);
        DoubleVector densityB = load(density, size + i);
        DoubleVector tailA = load(tail, i).mul(densityA);
        DoubleVector tailB = load(tail, size + i).mul(densityB);
        DoubleVector value =
            densityA
                .sub(load(strike, i).abs().mul(tailA))
                .sub(densityB.sub(load(strike, size + i).abs().mul(tailB)));
        store(tail, i, tailA);
        store(tail, size + i, tailB);
        store(timeValue, i, value);
        store(mean, i, fma(load(deviation, i), value, load(mean, i)));
      }
    }
  }
}
