package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/**
 * What multiplies a name's severity to give its loss on default, for the groups of the batch last
 * run. With fixed recoveries one row of ones serves them all.
 */
public final class LossFactors extends Kernel {
  public final MemorySegment rows;

  /** A group's row starts at its offset among the probabilities, masked by this. */
  public final int mask;

  /** Under stochastic recovery, the marked-down probabilities. */
  final @Nullable ConditionalProbabilities marked;

  private final NameColumns names;
  private final MemorySegment probability;
  private final MemorySegment markedProbability;

  /** Whether the rows start again with each batch. */
  private final boolean byBatch;

  LossFactors(Columns columns, NameColumns names, MemorySegment probability) {
    this.names = names;
    this.probability = probability;
    marked = names.marked == null ? null : new ConditionalProbabilities(columns, names.marked);
    markedProbability = marked == null ? probability : marked.probability;
    mask = marked == null ? 0 : -1;
    byBatch = true;
    rows = marked == null ? columns.constantRows(new double[] {1}) : columns.rows(Batches.SIZE);
  }

  /** For the rows of every group at once. Its answers replace the marked-down probabilities. */
  LossFactors(NameColumns names, MemorySegment probability, MemorySegment marked) {
    this.names = names;
    this.probability = probability;
    this.marked = null;
    markedProbability = marked;
    rows = marked;
    mask = -1;
    byBatch = false;
  }

  /** Follows the batch's own probabilities, which have just been run. */
  void follow(int batch) {
    if (marked != null) {
      marked.run(batch);
      run(names.batches.start(batch), names.end(batch));
    }
  }

  /** Over a batch's groups. */
  @Override
  protected void pass(int from, int to) {
    for (int group = from; group < to; group += one) {
      DoubleVector base = splat(names.lossBase[group]);
      DoubleVector slope = splat(names.lossPerRatio[group]);
      long row = (long) (byBatch ? group - from : group) * ROW;
      for (long i = row; i < row + ROW; i += step) {
        store(
            rows,
            i,
            fma(
                min(
                    load(markedProbability, i).div(load(probability, i).add(splat(1e-300))),
                    splat(1)),
                slope,
                base));
      }
    }
  }
}
