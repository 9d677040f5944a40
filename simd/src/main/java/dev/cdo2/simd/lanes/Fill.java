package dev.cdo2.simd.lanes;

import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import java.lang.foreign.MemorySegment;

/** Sets a range of a column to one value. Slicing a segment to fill it would allocate. */
public final class Fill extends Kernel {
  private final MemorySegment column;
  private final double value;

  public Fill(MemorySegment column, double value) {
    this.column = column;
    this.value = value;
  }

  @Override
  protected void pass(int from, int to) {
    for (long i = from; i < to; i += 2L * step) {
      store(column, i, splat(value));
      store(column, i + STEP, splat(value));
    }
  }
}
