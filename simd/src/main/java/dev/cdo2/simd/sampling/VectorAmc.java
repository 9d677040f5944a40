package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.math.Cholesky;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.AmcConditionalLoss;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.pools.Overlaps;
import dev.cdo2.simd.pools.PoolMoments;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.jspecify.annotations.Nullable;

/** Shelton's method with factor nodes across the lanes: each node has its own Cholesky root. */
public final class VectorAmc implements AmcConditionalLoss {
  private final Columns columns;
  private final ResolvedTrade payoff;
  private final PoolMoments pools;
  private final Payoffs payoffs;
  private final @Nullable PoolTransform transform;

  /** The lower triangle by rows; and for each pool 1 over its pivot, or 0 if it has none. */
  private final MemorySegment root;

  private final MemorySegment inversePivot;
  private final Kernel cholesky = new Root();
  private final Kernel draws = new Draws();
  private double[] normals = new double[0];
  private int points;

  public VectorAmc(
      Columns columns, ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform) {
    this.transform = transform;
    this.columns = columns;
    this.payoff = payoff;
    pools = new PoolMoments(columns, payoff, model);
    payoffs = new Payoffs(columns, payoff, 2 * GRANULE, false);
    root = columns.elements(rowStart(payoff.pools));
    inversePivot = columns.rows(payoff.pools);
  }

  private static long rowStart(int pool) {
    return pool * (pool + 1L) / 2 * ROW;
  }

  @Override
  public void setPoints(double[] normals, int points) {
    this.normals = normals;
    this.points = points;
  }

  @Override
  public void refresh() {
    pools.refresh();
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    pools.evaluate(date, low, high);
    cholesky.run(0, ROW);
    payoffs.clearTotals();
    for (int point = 0; point < points; point += GRANULE) {
      draws.run(point, point + GRANULE);
      for (int i = 0; transform != null && i < payoffs.run; i++) {
        payoffs.transform(transform, date, i, 0, 0);
      }
      payoffs.add();
    }
    for (int i = 0; i < payoff.tranches * ROW; i++) {
      double sum = 0;
      for (int row = 0; row < 2 * GRANULE; row++) {
        sum += payoffs.total(i / ROW, row, i % ROW);
      }
      out[i] = sum / (2 * points);
    }
  }

  private final class Root extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = from; lane < to; lane += step) {
        for (int j = 0; j < payoff.pools; j += one) {
          for (int k = 0; k <= j; k += one) {
            int row = pools.overlaps.covarianceRow(j, k);
            DoubleVector entry =
                load(pools.moments, (long) Math.max(0, row) * ROW + lane)
                    .mul(splat(row == Overlaps.NONE ? 0 : 1));
            DoubleVector explained = splat(0);
            for (long i = lane; i < (long) k * ROW; i += (long) ROW * one) {
              explained = fma(load(root, rowStart(j) + i), load(root, rowStart(k) + i), explained);
            }
            DoubleVector rest = entry.sub(explained);
            if (k == j) {
              VectorMask<Double> free =
                  rest.compare(
                      VectorOperators.GT,
                      fma(entry.abs(), splat(Cholesky.DEPENDENT), splat(1e-80)));
              store(
                  inversePivot,
                  (long) j * ROW + lane,
                  splat(0).blend(splat(1).div(rest.sqrt()), free));
            }
            store(
                root,
                rowStart(j) + (long) k * ROW + lane,
                rest.mul(load(inversePivot, (long) k * ROW + lane)));
          }
        }
      }
    }
  }

  /** The pools' losses at a range of points, two at a time, and at their mirror images. */
  private final class Draws extends Kernel {
    @Override
    protected void pass(int from, int to) {
      int count = payoff.pools;
      for (int i = 0; i < count * ROW; i += step) {
        int j = i / ROW;
        long row = rowStart(j) + (i & (ROW - 1));
        DoubleVector mean = load(pools.moments, i);
        for (int point = from; point < to; point += 2 * one) {
          DoubleVector first = splat(0);
          DoubleVector second = splat(0);
          for (int k = 0; k <= j; k += one) {
            DoubleVector entry = load(root, row + (long) k * ROW);
            first = fma(entry, splat(normals[point * count + k]), first);
            second = fma(entry, splat(normals[(point + 1) * count + k]), second);
          }
          long at = (long) j * payoffs.run + 2L * (point - from) * ROW + (i & (ROW - 1));
          store(payoffs.sums, at, mean.add(first));
          store(payoffs.sums, at + ROW, mean.sub(first));
          store(payoffs.sums, at + 2 * ROW, mean.add(second));
          store(payoffs.sums, at + 3 * ROW, mean.sub(second));
        }
      }
    }
  }

  @Override
  public void close() {
    columns.close();
  }
}
