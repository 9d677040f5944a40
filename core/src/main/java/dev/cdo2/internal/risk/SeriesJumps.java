package dev.cdo2.internal.risk;

import dev.cdo2.internal.model.JumpSums;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Jumps to default from the {@link JumpSums} that came with the slopes, for one state of the
 * market.
 */
final class SeriesJumps implements JumpSource {
  /** A jump is used if the last term of its series is within this share of it. */
  private static final double TOLERANCE = 0.01;

  private final Position position;

  /**
   * By tranche, at {@code 2 * name}, plus 1 for no recovery; NaN where the series does not serve.
   */
  private final double[][] changes;

  /** Every tranche must have a pass. */
  SeriesJumps(Position position, AdjointRisk adjoint) {
    this.position = position;
    ResolvedTrade payoff = position.valuation.payoff();
    changes = new double[payoff.tranches][2 * payoff.names];
    for (int t = 0; t < changes.length; t++) {
      JumpSums sums = adjoint.gradient(t).jumps();
      Arrays.setAll(
          changes[t],
          at -> {
            double change = sums.change(at / 2, at % 2 == 1);
            // A tranche that is all but out of reach has no figures to lose.
            return sums.error(at / 2, at % 2 == 1)
                    <= TOLERANCE * Math.max(Math.abs(change), 1e-4 * payoff.size[at / 2])
                ? change
                : Double.NaN;
          });
    }
  }

  @Override
  public @Nullable Estimate jump(int name, boolean atZero) {
    double[] values =
        position.afterDefault(name, atZero, t -> changes[t][2 * name + (atZero ? 1 : 0)]);
    return Arrays.stream(values).allMatch(Double::isFinite)
        ? new Estimate(values, new double[values.length])
        : null;
  }
}
