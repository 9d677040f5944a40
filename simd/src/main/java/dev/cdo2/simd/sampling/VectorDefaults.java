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
  private final int dates;
  private @Nullable LoanFlows flows;

  public VectorDefaults(Columns columns, ResolvedTrade payoff, FactorModel model) {
    this.columns = columns;
    dates = model.dates;
    draws = new DefaultDraws(columns, payoff, model, Panel.NODES, this::scatter);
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
      for (int draw = periods.firstDraw[r], end = draw + draws.counts[r]; draw < end; draw++) {
        if (periods.values[draw] < dates) {
          out.add(
              periods.name[r],
              draws.laneAt[draw],
              (int) periods.values[draw],
              periods.latent(draw));
        }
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
