package dev.cdo2.internal.risk;

import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.Jumps;
import dev.cdo2.internal.valuation.Valuation;
import java.util.Arrays;
import java.util.stream.IntStream;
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
        values[name] = afterDefault(position, name, after);
      }
    }
    valuation.updateRealisedLoss();
  }

  private static boolean isAccurate(double[] change, double[] error, double[] width) {
    return IntStream.range(0, width.length)
        .allMatch(
            t ->
                error[t]
                    <= 1e-12 * width[t]
                        + TOLERANCE
                            * IntStream.range(0, change.length / width.length)
                                .mapToDouble(d -> Math.abs(change[d * width.length + t]))
                                .sum());
  }

  private static double[] afterDefault(Position position, int name, double[] table) {
    Valuation valuation = position.valuation;
    Shock shock = new Shock();
    shock.defaults = true;
    valuation.market().shock(valuation.payoff().marketIndex[name], shock);
    valuation.updateRealisedLoss();
    double[] change =
        IntStream.range(0, position.startValue.length)
            .mapToDouble(t -> position.value(t, table) - position.startValue[t])
            .toArray();
    valuation.market().shock(valuation.payoff().marketIndex[name], shock.none());
    return change;
  }

  public double @Nullable [] of(int name) {
    return values[name];
  }
}
