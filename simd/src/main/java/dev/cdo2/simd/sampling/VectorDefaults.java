package dev.cdo2.simd.sampling;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.LoanFlows;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.DefaultSource;
import dev.cdo2.simd.lanes.Columns;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Hands the {@link DefaultDraws} of a block to a pool's flows. */
public final class VectorDefaults implements DefaultSource {
  private final Columns columns;
  private final DefaultDraws draws;
  private final int[] taken = new int[DefaultPeriods.BLOCK + 1];
  private @Nullable LoanFlows flows;

  public VectorDefaults(Columns columns, ResolvedTrade payoff, FactorModel model) {
    this.columns = columns;

    draws = new DefaultDraws(columns, payoff, model, Panel.NODES, this::scatter);
    draws.lastDate =
        name -> {
          LoanFlows out = Objects.requireNonNull(flows);
          out.select(name);
          return Math.max(0, out.dates() - 1);
        };
  }

  @Override
  public void refresh() {
    draws.refresh();
  }

  @Override
  public void simulate(long seed, double[] factors, LoanFlows out) {
    flows = out;
    draws.simulate(seed, factors);
  }

  private void scatter() {
    LoanFlows out = Objects.requireNonNull(flows);
    DefaultPeriods periods = draws.periods;
    for (int r = 0; r < draws.runs; r++) {
      out.select(periods.name[r]);
      // Whether a draw counts is a toss-up, so those that do are listed without a branch.
      int count = 0;
      for (int draw = periods.firstDraw[r], end = draw + draws.counts[r], dates = out.dates();
          draw < end;
          draw++) {
        taken[count] = draw;
        count += ((int) periods.values[draw] - dates) >>> 31;
      }
      for (int i = 0; i < count; i++) {
        out.add(draws.laneAt[taken[i]], (int) periods.values[taken[i]], periods.latent(taken[i]));
      }
    }
  }

  @Override
  public void writeSystematic(int name, double[] out) {
    draws.writeSystematic(name, out);
  }

  @Override
  public void close() {
    columns.close();
  }
}
