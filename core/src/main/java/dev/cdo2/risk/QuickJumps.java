package dev.cdo2.risk;

import dev.cdo2.curve.Shock;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.Jumps;
import dev.cdo2.valuation.Valuation;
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

  /** By the structure's name, then tranche; null for a name that must be repriced. */
  private final double[] @Nullable [] values;

  public QuickJumps(Position position) {
    Valuation valuation = position.valuation;
    Structure structure = valuation.structure;
    double[] table = position.table();
    values = new double[structure.names][];
    if (valuation.mirror != null || (double) structure.names * table.length > MOST_VALUES) {
      return;
    }
    Jumps jumps = new Jumps(structure, valuation.market.times.length);
    if (!valuation.lossEngine().addJumps(1, jumps)) {
      return;
    }
    for (int name = 0; name < structure.names; name++) {
      if (isAccurate(jumps.change[name], jumps.error[name], structure.width)) {
        double[] after = jumps.change[name];
        Arrays.setAll(
            after,
            i -> Math.clamp(table[i] + after[i], 0, structure.width[i % structure.tranches]));
        values[name] = afterDefault(position, name, after);
      }
    }
    valuation.legs.season();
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
    valuation.shock(valuation.structure.marketIndex[name], shock);
    valuation.legs.season();
    double[] change =
        IntStream.range(0, position.struck.length)
            .mapToDouble(t -> position.value(t, table) - position.struck[t])
            .toArray();
    valuation.shock(valuation.structure.marketIndex[name], shock.none());
    return change;
  }

  public double @Nullable [] of(int name) {
    return values[name];
  }
}
