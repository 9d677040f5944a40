package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.lanes.Lanes.total;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;

/**
 * A running sum for each name, kept as a vector: adding its lanes costs more than all else that a
 * name takes in an adjoint.
 */
public final class NameSums extends Kernel {
  /** Name n's vector starts at {@code n * STEP}. */
  public final MemorySegment lanes;

  /** The totals, as last taken. */
  public final double[] totals;

  public NameSums(Columns columns, int names) {
    lanes = columns.elements((long) names * STEP);
    totals = new double[names];
  }

  /** Adds the totals, times a scale, to an array by name, and starts again from 0. */
  public void moveTo(double[] out, double scale) {
    run(0, totals.length);
    for (int name = 0; name < totals.length; name++) {
      out[name] += scale * totals[name];
    }
  }

  /** Takes the totals of a range of names, and starts them again from 0. */
  @Override
  protected void pass(int from, int to) {
    for (int name = from; name < to; name += one) {
      totals[name] = total(lanes, (long) name * STEP);
      store(lanes, (long) name * STEP, splat(0));
    }
  }
}
