package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.pools.PoolMoments;
import dev.cdo2.simd.special.Exponential;
import dev.cdo2.simd.special.MillsRatio;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * A plain CDO's conditional loss as normal or inverse Gaussian, from a call at each strike K.
 *
 * <p>Both calls are (m - K)+ plus the density at d times a term in Mills' ratio R. For the normal
 * law d = (K - m) / s, and the term is s - |K - m| R(d). For the inverse Gaussian law d has a
 * further factor sqrt(m / K), and the term is (K + m) R(e) - |K - m| R(d), where e is d with K + m
 * for K - m. At strike 0 the call is the mean, which for the normal law is the equity correction.
 */
public final class VectorTwoMoments implements ConditionalLoss {
  private final Columns columns;
  private final PoolMoments pools;
  private final boolean inverseGaussian;

  /** The elements of every attachment row and every detachment row together. */
  private final int size;

  private final MemorySegment strike;

  /** d, then e; replaced by Mills' ratio. */
  private final MemorySegment distance;

  private final MemorySegment call;
  private final double[] calls;
  private final Kernel distances = new Distances();
  private final Kernel exponential;
  private final Kernel millsRatio;
  private final Kernel values = new Calls();

  public VectorTwoMoments(
      Columns columns, ResolvedTrade payoff, FactorModel model, boolean inverseGaussian) {
    this.columns = columns;
    this.inverseGaussian = inverseGaussian;
    pools = new PoolMoments(columns, payoff, model);
    int count = payoff.tranches;
    size = 2 * count * ROW;
    strike =
        columns.constantRows(
            IntStream.range(0, 2 * count)
                .mapToDouble(
                    k ->
                        payoff.poolStrike(
                            payoff.attach[k % count] + (k < count ? 0 : payoff.width[k % count])))
                .toArray());
    distance = columns.elements(2L * size);
    call = columns.elements(size);
    calls = new double[size];
    exponential = new Exponential(call, call);
    millsRatio = new MillsRatio(distance, distance);
  }

  @Override
  public void refresh() {
    pools.refresh();
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    pools.evaluate(date, low, high);
    distances.run(0, size);
    exponential.run(0, size);
    millsRatio.run(0, 2 * size);
    values.run(0, size);
    Columns.read(call, calls, size);
    for (int i = 0; i < size / 2; i++) {
      out[i] = calls[i] - calls[size / 2 + i];
    }
  }

  private final class Distances extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector k = load(strike, i);
        DoubleVector mean = load(pools.moments, i & (ROW - 1)).abs();
        DoubleVector variance = max(load(pools.moments, ROW + (i & (ROW - 1))), splat(1e-80));
        DoubleVector scale =
            (inverseGaussian ? mean.div(k.add(splat(1e-80))) : splat(1)).div(variance).sqrt();
        DoubleVector d = min(k.sub(mean).abs().mul(scale), splat(40));
        store(distance, i, d);
        store(distance, size + i, min(k.add(mean).mul(scale), splat(1e20)));
        store(call, i, fma(d.mul(d), splat(-0.5), splat(-0.9189385332046727)));
      }
    }
  }

  private final class Calls extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector k = load(strike, i);
        DoubleVector mean = load(pools.moments, i & (ROW - 1));
        DoubleVector deviation = max(load(pools.moments, ROW + (i & (ROW - 1))), splat(0)).sqrt();
        DoubleVector lead =
            deviation.blend(
                k.add(mean).mul(load(distance, size + i)),
                splat(inverseGaussian ? 1 : 0).compare(VectorOperators.GT, splat(0)));
        DoubleVector timeValue =
            lead.sub(k.sub(mean).abs().mul(load(distance, i))).mul(load(call, i));
        store(
            call,
            i,
            max(mean.sub(k), splat(0))
                .add(splat(0).blend(timeValue, k.compare(VectorOperators.GT, splat(0)))));
      }
    }
  }

  @Override
  public void close() {
    columns.close();
  }
}
