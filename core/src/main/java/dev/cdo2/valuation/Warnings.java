package dev.cdo2.valuation;

import dev.cdo2.engine.Losses;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A pricer's warnings: those found when it was built, and those that depend on the price. */
final class Warnings {
  private static final List<String> PASSING =
      List.of(
          "the factor integral stopped short of its tolerance; loosen it, or price fewer tranches at once",
          "sampling used up its budget before it reached the tolerance; read the standard errors, or give a count of paths",
          "a tranche is all but certain to be gone by its first payment, so its spread means little; use its upfront");

  /** A list for each combination, so that a price allocates none. */
  private List<List<String>> combinations;

  private final List<String> standing;
  private List<String> arbitrage = List.of();

  Warnings(List<String> standing) {
    this.standing = standing;
    combinations = combine(standing);
  }

  private static List<List<String>> combine(List<String> standing) {
    return IntStream.range(0, 1 << PASSING.size())
        .mapToObj(
            bits ->
                Stream.concat(
                        standing.stream().distinct(),
                        IntStream.range(0, PASSING.size())
                            .filter(i -> (bits >> i & 1) == 1)
                            .mapToObj(PASSING::get))
                    .toList())
        .toList();
  }

  @SuppressWarnings("ReferenceEquality") // Comparing the contents would allocate.
  List<String> given(Losses losses, double[] width) {
    if (losses.arbitrage != arbitrage) {
      arbitrage = losses.arbitrage;
      combinations = combine(Stream.concat(standing.stream(), arbitrage.stream()).toList());
    }
    boolean gone = false;
    for (int t = 0; t < width.length; t++) {
      gone |= losses.expected[t] > (1 - 1e-4) * width[t];
    }
    return combinations.get(
        (losses.converged ? 0 : 1) | (losses.onTarget ? 0 : 2) | (gone ? 4 : 0));
  }
}
