package dev.cdo2.internal.valuation;

import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.input.Warning;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A pricer's warnings: those found when it was built, and those that depend on the price. */
final class Warnings {
  private static final List<Warning> PASSING =
      Stream.of(
              "the factor integral stopped short of its tolerance; loosen it, or price fewer tranches at once",
              "sampling used up its budget before it reached the tolerance; read the standard errors, or give a count of paths",
              "a tranche is all but certain to be gone by its first payment, so its spread means little; use its upfront",
              "the market has moved far from that on which the engine's error was found; call measureError",
              "the pool's law could not be refined to the tolerance; errorBound says how far off a spread may be, and mc can check it",
              "a tranche's losses are so rare that the simulation met few of them, and may be off by more than its standard error; give more paths, or use exact where it fits")
          .map(text -> new Warning(Warning.Kind.ACCURACY, text))
          .toList();

  private final List<Warning> standing;
  private List<Warning> arbitrage = List.of();

  /** For each list of arbitrage that has been given, its texts. */
  private final IdentityHashMap<List<Warning>, List<List<String>>> known = new IdentityHashMap<>();

  /** The texts for each combination of the passing ones, so that a price allocates none. */
  private List<List<String>> texts;

  Warnings(List<Warning> standing) {
    this.standing = standing;
    texts = combine();
  }

  Stream<Warning> lasting() {
    return Stream.concat(standing.stream(), arbitrage.stream()).distinct();
  }

  private List<List<String>> combine() {
    return IntStream.range(0, 1 << PASSING.size())
        .mapToObj(
            bits ->
                Stream.concat(
                        lasting(),
                        PASSING.stream().filter(each -> (bits >> PASSING.indexOf(each) & 1) == 1))
                    .map(Warning::text)
                    .toList())
        .toList();
  }

  @SuppressWarnings("ReferenceEquality") // Comparing the contents would allocate.
  List<String> given(
      Losses losses,
      boolean stale,
      boolean rough,
      boolean rare,
      List<Warning> found,
      double[] width) {
    if (found != arbitrage) {
      arbitrage = found;
      if (!known.containsKey(found)) {
        known.put(found, combine());
      }
      texts = Objects.requireNonNull(known.get(found));
    }
    boolean gone = false;
    for (int t = 0; t < width.length; t++) {
      gone |= losses.expected[t] > (1 - 1e-4) * width[t];
    }
    return texts.get(
        (losses.converged ? 0 : 1)
            | (losses.onTarget ? 0 : 2)
            | (gone ? 4 : 0)
            | (stale ? 8 : 0)
            | (rough ? 16 : 0)
            | (rare ? 32 : 0));
  }
}
