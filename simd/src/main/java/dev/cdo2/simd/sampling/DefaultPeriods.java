package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.special.Logarithm;
import dev.cdo2.simd.special.TailQuantile;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The periods in which names default, for a list of draws: from each draw's uniform to its latent
 * variable, and then the count of thresholds that it has not crossed. A run of the list belongs to
 * one name.
 */
final class DefaultPeriods {
  static final int BLOCK = EngineBackend.PATH_GRANULE;

  /** The draws that fit the first-level cache. */
  static final int CAPACITY = 6 * BLOCK;

  /**
   * By run: its name and residual, where in its first slice the uniforms start, and its first draw;
   * then the end.
   */
  final int[] name = new int[CAPACITY];

  final double[] residuals = new double[CAPACITY];
  final double[] offset = new double[CAPACITY];
  final int[] firstDraw = new int[CAPACITY + 1];

  /** By draw: what the factors add to the latent variable, replaced by the period. */
  final double[] values = new double[CAPACITY];

  private final FactorModel model;
  private final MemorySegment slices;
  private final MemorySegment side;
  private final MemorySegment own;
  private final MemorySegment period;
  private final Kernel uniforms = new Uniforms();
  private final Kernel logarithm;
  private final Kernel quantile;
  private final Kernel search = new Search();
  private double[] thresholds = new double[0];

  DefaultPeriods(Columns columns, FactorModel model) {
    this.model = model;
    slices = columns.copyOf(IntStream.range(0, BLOCK).asDoubleStream().toArray());
    side = columns.elements(CAPACITY);
    own = columns.elements(CAPACITY);
    period = columns.elements(CAPACITY);
    logarithm = new Logarithm(own, own);
    quantile = new TailQuantile(own, side, 0);
  }

  /** Each run is a whole number of vectors. A draw that survives gets the count of dates. */
  void run(int runs, double[] thresholds) {
    this.thresholds = thresholds;
    int draws = firstDraw[runs];
    uniforms.run(0, runs);
    logarithm.run(0, draws);
    quantile.run(0, draws);
    for (int i = 0; !model.copula.normalLaws && i < draws; i++) {
      set(own, i, model.copula.own.fromNormal(get(own, i)));
    }
    MemorySegment.copy(values, 0, period, ValueLayout.JAVA_DOUBLE, 0, draws);
    search.run(0, runs);
    Columns.read(period, values, draws);
  }

  /**
   * Draw j of a run lies in slice j of the unit interval. Writes its smaller tail, and which that
   * is.
   */
  private final class Uniforms extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int r = from; r < to; r += one) {
        DoubleVector start = splat(offset[r] / BLOCK);
        for (int i = firstDraw[r]; i < firstDraw[r + 1]; i += step) {
          DoubleVector u = fma(load(slices, i - firstDraw[r]), splat(1.0 / BLOCK), start);
          store(side, i, splat(0.5).sub(u));
          store(own, i, min(u, splat(1).sub(u)));
        }
      }
    }
  }

  private final class Search extends Kernel {
    @Override
    protected void pass(int from, int to) {
      int dates = model.dates;
      for (int r = from; r < to; r += one) {
        DoubleVector residual = splat(residuals[r]);
        int first = name[r] * dates;
        for (int i = firstDraw[r]; i < firstDraw[r + 1]; i += step) {
          DoubleVector latent = fma(load(own, i), residual, load(period, i));
          store(own, i, latent);
          DoubleVector unit = splat(1);
          DoubleVector none = splat(0);
          DoubleVector even = none;
          DoubleVector odd = none;
          int at = first;
          for (; at < first + dates - 1; at += 2 * one) {
            even =
                none.blend(unit, latent.compare(VectorOperators.GE, splat(thresholds[at])))
                    .add(even);
            odd =
                none.blend(unit, latent.compare(VectorOperators.GE, splat(thresholds[at + 1])))
                    .add(odd);
          }
          DoubleVector last = splat(at < first + dates ? thresholds[at] : Double.POSITIVE_INFINITY);
          store(
              period,
              i,
              none.blend(unit, latent.compare(VectorOperators.GE, last)).add(even).add(odd));
        }
      }
    }
  }

  /** A draw's latent variable, once the list has been run. */
  double latent(int draw) {
    return get(own, draw);
  }
}
