package dev.cdo2.bench;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.names.ConditionalProbabilities;
import dev.cdo2.simd.names.NameColumns;
import dev.cdo2.simd.nap.ChildMoments;
import dev.cdo2.simd.nap.ParentMoments;
import dev.cdo2.simd.pools.CovarianceAccumulation;
import dev.cdo2.simd.pools.Interpolation;
import dev.cdo2.simd.pools.PoolMoments;
import dev.cdo2.simd.pools.SegmentSums;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.stream.IntStream;

/** NAP's vector kernels, each ready to run alone on one busy panel at a deal's maturity. */
final class VectorSteps implements AutoCloseable {
  static final double LOW = -1.5;
  static final double HIGH = -1;

  /**
   * The vector operations for each probability: 1 for z, 13 for the exponential, 14 for the rest.
   */
  private static final int PER_PROBABILITY = 28;

  private final Columns columns = new Columns();
  private final NameColumns names;
  private final ConditionalProbabilities probabilities;
  private final PoolMoments pools;
  private final SegmentSums sums;
  private final CovarianceAccumulation accumulation;
  private final Interpolation interpolation;
  final ChildMoments children;
  final ParentMoments parent;

  VectorSteps(Valuation valuation) {
    ResolvedTrade payoff = valuation.payoff();
    FactorModel model = valuation.market().model;
    names = new NameColumns(columns, payoff, model);
    names.refresh();
    probabilities = new ConditionalProbabilities(columns, names);
    probabilities.place(model.dates - 1, LOW, HIGH);
    pools = new PoolMoments(columns, payoff, model);
    pools.refresh();
    pools.evaluate(model.dates - 1, LOW, HIGH);
    MemorySegment cell = columns.rows(pools.overlaps.rows + 2L * names.batches.segments);
    sums = new SegmentSums(names, probabilities.probability, cell);
    sums.outAt = pools.overlaps.rows * Lanes.ROW;
    accumulation =
        new CovarianceAccumulation(
            pools.overlaps, IntStream.range(0, pools.overlaps.rows).toArray(), cell);
    accumulation.sumsAt = sums.outAt;
    interpolation =
        new Interpolation(columns, cell, pools.overlaps.rows, columns.rows(pools.overlaps.rows));
    interpolation.place(-0.5, 0);
    children = new ChildMoments(columns, payoff, pools);
    parent = new ParentMoments(columns, payoff, model.dates, pools, children);
    probabilities();
    poolMoments();
    children.run();
    parent.run();
  }

  void probabilities() {
    for (int batch = 0; batch < names.batches.count; batch++) {
      probabilities.run(batch);
    }
  }

  void poolMoments() {
    for (int batch = 0; batch < names.batches.count; batch++) {
      sums.run(names.batches.firstSegment[batch], names.batches.firstSegment[batch + 1]);
    }
    accumulation.run(0, pools.overlaps.rows);
  }

  void interpolation() {
    interpolation.run(0, pools.overlaps.rows);
  }

  /** The multiplications, additions and multiply-adds that each benchmark needs, over all lanes. */
  Map<String, Integer> operations(ResolvedTrade payoff) {
    int groups =
        IntStream.range(0, names.batches.count)
            .map(batch -> names.end(batch) - names.batches.start(batch))
            .sum();
    return Map.of(
        "probabilities", Lanes.ROW * groups * PER_PROBABILITY,
        "poolMoments", Lanes.ROW * (4 * groups + pools.overlaps.terms()),
        "interpolation", Lanes.ROW * Lanes.ROW * pools.overlaps.rows,
        "childMoments", Lanes.ROW * payoff.layers.length * 115,
        "childCovariances", Lanes.ROW * 2 * parent.seriesTerms());
  }

  @Override
  public void close() {
    columns.close();
  }
}
