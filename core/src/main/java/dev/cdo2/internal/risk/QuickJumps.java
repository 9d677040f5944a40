package dev.cdo2.internal.risk;

import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.valuation.Valuation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Jumps to default from an engine's own {@link Jumps}, for one state of the market. */
public final class QuickJumps {
  /**
   * An engine's figure is used if its estimate of the error, which is cautious, is within this
   * share of it.
   */
  private static final double TOLERANCE = 1e-3;

  private static final double MOST_VALUES = 1 << 24;

  /** By the payoff's name, then tranche; null for a name that must be repriced. */
  private final double[] @Nullable [] values;

  public QuickJumps(Position position) {
    Valuation valuation = position.valuation;
    ResolvedTrade payoff = valuation.payoff();
    double[] table = position.table();
    values = new double[payoff.names][];
    if ((double) payoff.names * table.length > MOST_VALUES) {
      return;
    }
    Jumps jumps = new Jumps(payoff.names, table.length, payoff.tranches);
    if (!valuation.lossEngine().addJumps(jumps)) {
      return;
    }
    for (int name = 0; name < payoff.names; name++) {
      if (isAccurate(jumps.change[name], jumps.error[name], payoff.width)) {
        double[] after = jumps.change[name];
        Arrays.setAll(
            after, i -> Math.clamp(table[i] + after[i], 0, payoff.width[i % payoff.tranches]));
        values[name] = position.afterDefault(name, after);
      }
    }
  }

  private static boolean isAccurate(double[] change, double[] error, double[] width) {
    for (int t = 0; t < width.length; t++) {
      double size = 0;
      for (int i = t; i < change.length && error[t] > 0; i += width.length) {
        size += Math.abs(change[i]);
      }
      if (!(error[t] <= 1e-12 * width[t] + TOLERANCE * size)) {
        return false;
      }
    }
    return true;
  }

  public double @Nullable [] of(int name) {
    return values[name];
  }
}
