package dev.cdo2.simd.law;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.JumpSums;
import dev.cdo2.internal.spi.PartSums;
import dev.cdo2.internal.spi.PoolLaw;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.names.OutcomeChances;
import dev.cdo2.simd.names.OutcomeKernels;

/** {@link PartSums} with the nodes across the lanes. */
public final class VectorPartSums implements PartSums {
  private final Columns columns;
  private final OutcomeChances chances;
  private final OutcomeSums sums;
  private final OutcomeAdjoint adjoint;
  private final OutcomeKernels math;
  private double[] own = {};
  private double[] atZero = {};

  public VectorPartSums(Columns columns, FactorModel model, int mostNames) {
    this.columns = columns;
    math = new OutcomeKernels(columns);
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
  public void writeNormals(double[] levels, double[] slopes, int count, double[] x, double[] out) {
    math.chances(levels, slopes, count, x, out);
  }

  @Override
  public void reverse(Cells cells, PoolLaw.Payoff payoff, double[] weights, JumpSums jumps) {
    if (own.length == 0) {
      own = new double[chances.model.names];
      atZero = own.clone();
    }
    adjoint.addSlopes(cells, payoff, weights);
    adjoint.jumps(cells, payoff, weights, own, atZero);
    for (int i = 0; i < chances.count; i++) {
      jumps.add(chances.names[i], false, own[chances.names[i]], 0);
      jumps.add(chances.names[i], true, atZero[chances.names[i]], 0);
    }
  }

  @Override
  public boolean givesAdjoints() {
    return true;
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
