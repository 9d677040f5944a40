package dev.cdo2.simd.formula;

import dev.cdo2.simd.lanes.Columns;
import java.lang.foreign.MemorySegment;

/** A step of a {@link Formula} that has kernels of its own, and several outputs. */
public interface Block {
  /**
   * The step, on a program's rows. Its operands and its outputs, which never share a row, start at
   * the given elements.
   */
  Runnable bind(Columns columns, MemorySegment rows, int[] operands, int[] outputs);

  /** The derivatives of some sum in the operands, from those in the outputs. */
  default Formula[] adjoint(Formula[] operands, Formula[] outputs, Formula[] byOutput) {
    throw new UnsupportedOperationException("this block is itself an adjoint");
  }
}
