package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.pools.PoolMoments;
import java.lang.foreign.MemorySegment;

/** The large-pool limit: the one sample in which every pool loses its conditional mean. */
public final class VectorLhp implements ConditionalLoss {
  private final Columns columns;
  private final ResolvedTrade payoff;
  private final PoolMoments pools;
  private final Payoffs payoffs;

  public VectorLhp(Columns columns, ResolvedTrade payoff, FactorModel model) {
    this.columns = columns;
    this.payoff = payoff;
    pools = new PoolMoments(columns, payoff, model);
    payoffs = new Payoffs(columns, payoff, 1, false);
  }

  @Override
  public void refresh() {
    pools.refresh();
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    pools.evaluate(date, low, high);
    MemorySegment.copy(pools.moments, 0, payoffs.sums, 0, 8L * payoff.pools * ROW);
    payoffs.clearTotals();
    payoffs.add();
    for (int i = 0; i < payoff.tranches * ROW; i++) {
      out[i] = payoffs.total(i / ROW, 0, i % ROW);
    }
  }

  @Override
  public void close() {
    columns.close();
  }
}
