package dev.cdo2.market;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Krekel's stochastic recovery (2008): the further a name's latent variable falls below its default
 * threshold, the less it recovers. Immutable.
 *
 * <p>The levels are those of a name whose recovery is their mean. Any other name keeps the lowest,
 * and has the rest stretched until their mean is its own recovery. A name for which that would
 * leave the range from the lowest level to 1 keeps a fixed recovery.
 */
public final class Krekel {
  /** Recoveries of 0.1, 0.4 and 0.7, with probabilities of 0.35, 0.3 and 0.35. */
  public static final Krekel STANDARD =
      of(new double[] {0.1, 0.4, 0.7}, new double[] {0.35, 0.3, 0.35});

  private final double[] levels;
  private final double[] probabilities;

  private Krekel(double[] levels, double[] probabilities) {
    this.levels = levels;
    this.probabilities = probabilities;
  }

  /**
   * Recovery levels in any order, each with its probability given a default.
   *
   * @throws InvalidInputException unless there are from 2 to 10 different levels from 0 to 1, with
   *     positive probabilities that add up to 1
   */
  public static Krekel of(double[] levels, double[] probabilities) {
    if (levels.length != probabilities.length) {
      throw Checks.invalid(
          "there are %d recovery levels and %d probabilities; give one probability for each level",
          levels.length, probabilities.length);
    }
    Checks.between(
        "the count of recovery levels",
        levels.length,
        2,
        10,
        "for one level, leave stochastic recovery out");
    if (Arrays.stream(levels).map(Checks::recovery).distinct().count() < levels.length) {
      throw Checks.invalid("a recovery level is repeated; give each once");
    }
    double sum =
        Arrays.stream(probabilities)
            .map(
                each -> Checks.between("a level's probability", each, 1e-6, 1, "write 35% as 0.35"))
            .sum();
    if (Math.abs(sum - 1) > 1.001e-3) {
      throw Checks.invalid(
          "the recovery levels' probabilities add up to %s; make them add up to 1",
          Checks.show(sum));
    }
    int[] rising =
        IntStream.range(0, levels.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> levels[i]))
            .mapToInt(i -> i)
            .toArray();
    return new Krekel(
        Arrays.stream(rising).mapToDouble(i -> levels[i]).toArray(),
        Arrays.stream(rising).mapToDouble(i -> probabilities[i] / sum).toArray());
  }

  /** The recovery levels, rising. */
  public double[] levels() {
    return levels.clone();
  }

  /** The probability of each level, given a default. */
  public double[] probabilities() {
    return probabilities.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Krekel model
        && Arrays.equals(levels, model.levels)
        && Arrays.equals(probabilities, model.probabilities);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(levels) + Arrays.hashCode(probabilities);
  }
}
