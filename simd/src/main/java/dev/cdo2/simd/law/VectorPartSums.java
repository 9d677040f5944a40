package dev.cdo2.simd.law;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.spi.PartSums;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.names.OutcomeChances;
import dev.cdo2.simd.names.OutcomeKernels;

/** {@link PartSums} with the nodes across the lanes. */
public final class VectorPartSums implements PartSums {
  private final Columns columns;
  private final OutcomeChances chances;
  private final OutcomeSums sums;
  private final OutcomeAdjoint adjoint;

  public VectorPartSums(Columns columns, FactorModel model, int mostNames) {
    this.columns = columns;
    OutcomeKernels math = new OutcomeKernels(columns);
    chances = new OutcomeChances(model, math, mostNames);
    sums = new OutcomeSums(chances, math);
    adjoint = new OutcomeAdjoint(chances, sums, math);
  }

  @Override
  public void select(int[] names, int count) {
    System.arraycopy(names, 0, chances.names, 0, count);
    chances.refresh(count);
  }

  @Override
  public void place(int date, double[] nodes) {
    chances.place(date, nodes);
  }

  @Override
  public void addCumulants(double[] scales, double[] out) {
    chances.addCumulants(scales, out);
  }

  @Override
  public double[] onCells(double unit, int cells) {
    return sums.onCells(unit, cells);
  }

  @Override
  public void keepSlopes(double[] derivatives) {
    adjoint.addSlopes(derivatives);
  }

  @Override
  public void moveSlopesTo(Gradient out) {
    chances.moveTo(out);
  }

  @Override
  public void close() {
    columns.close();
  }
}
