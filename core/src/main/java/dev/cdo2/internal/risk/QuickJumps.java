package dev.cdo2.internal.risk;

import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Jumps to default from an engine's own {@link Jumps}, for one state of the market. */
final class QuickJumps implements JumpSource {
  /**
   * An engine's figure is used if its estimate of the error, which is cautious, is within this
   * share of it.
   */
  private static final double TOLERANCE = 1e-3;

  private static final double MOST_VALUES = 1 << 24;

  private final Position position;
  private final double[] table;
  private final @Nullable Jumps jumps;

  QuickJumps(Position position) {
    this.position = position;
    ResolvedTrade payoff = position.valuation.payoff();
    table = position.table();
    Jumps found =
        (double) payoff.names * table.length > MOST_VALUES
            ? null
            : new Jumps(payoff.names, table.length, payoff.tranches);
    jumps = found != null && position.valuation.lossEngine().addJumps(found) ? found : null;
  }

  @Override
  public @Nullable Estimate jump(int name, boolean atZero) {
    double[] width = position.valuation.payoff().width;
    if (jumps == null
        || (atZero && !jumps.hasZero)
        || !isAccurate(jumps.change[name], jumps.error[name], width)) {
      return null;
    }
    double[] after = (atZero ? jumps.atZero : jumps.change)[name].clone();
    // Under base correlations a table may hold a negative loss, as a price after the default would.
    Arrays.setAll(after, i -> Math.min(table[i] + after[i], width[i % width.length]));
    return new Estimate(position.afterDefault(name, atZero, after), new double[width.length]);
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
}
