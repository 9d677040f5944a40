package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.pools.PoolMoments;
import java.lang.foreign.MemorySegment;

/** The large-pool limit: the one sample in which every pool loses its conditional mean. */
public final class VectorLhp implements ConditionalLoss {
  private final Columns columns;
  private final Structure structure;
  private final PoolMoments pools;
  private final Payoffs payoffs;

  public VectorLhp(Columns columns, Structure structure, Portfolio portfolio) {
    this.columns = columns;
    this.structure = structure;
    pools = new PoolMoments(columns, structure, portfolio);
    payoffs = new Payoffs(columns, structure, 1);
  }

  @Override
  public void refresh() {
    pools.refresh();
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    pools.evaluate(date, low, high);
    MemorySegment.copy(pools.moments, 0, payoffs.sums, 0, 8L * structure.pools * ROW);
    payoffs.clearTotals();
    payoffs.add();
    for (int i = 0; i < structure.tranches * ROW; i++) {
      out[i] = payoffs.total(i / ROW, 0, i % ROW);
    }
  }

  @Override
  public void close() {
    columns.close();
  }
}
