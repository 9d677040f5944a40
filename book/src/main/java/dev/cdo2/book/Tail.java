package dev.cdo2.book;

import dev.cdo2.internal.input.Checks;
import java.util.Arrays;

/**
 * The worst of equally likely scenarios, as losses: positive when money is lost.
 *
 * @param valueAtRisk the least loss that is not exceeded with the level's probability
 * @param expectedShortfall the mean loss in the worst scenarios that make up 1 less the level
 */
public record Tail(double level, double valueAtRisk, double expectedShortfall) {
  public static Tail of(double[] pnl, double level) {
    Checks.between("a level", level, 1e-9, 1 - 1e-9, "write 99% as 0.99");
    double[] losses = Arrays.stream(pnl).map(gain -> 0 - gain).sorted().toArray();
    double quantile = losses[Math.max(0, (int) Math.ceil(level * losses.length - 1e-9) - 1)];
    return new Tail(
        level,
        quantile,
        quantile
            + Arrays.stream(losses).map(loss -> Math.max(0, loss - quantile)).sum()
                / (losses.length * (1 - level)));
  }
}
