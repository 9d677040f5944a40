package dev.cdo2.internal.valuation;

import dev.cdo2.internal.input.Warning;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A pricer's warnings: those found when it was built, and those that depend on the price. */
final class Warnings {
  /** What may be true of one price and not of the next. */
  enum Passing {
    UNCONVERGED(
        Warning.INTEGRAL_SHORT,
        "the factor integral stopped short of its tolerance; loosen it, or price fewer tranches at once"),
    OFF_TARGET(
        Warning.SAMPLING_SHORT,
        "sampling used up its budget before it reached the tolerance; read the standard errors, or give a count of paths"),
    GONE(
        Warning.TRANCHE_GONE,
        "a tranche is all but certain to be gone by its first payment, so its spread means little; use its upfront"),
    STALE(
        Warning.ERROR_BOUND_STALE,
        "the market has moved far from that on which the engine's error was found; call measureError"),
    ROUGH(
        Warning.LAW_ROUGH,
        "the pool's law could not be refined to the tolerance; errorBound says how far off a spread may be, and mc can check it"),
    FALLS(
        Warning.FALLING_LOSS,
        "arbitrage in the expected losses: a tranche's falls between two dates, as a skew, stochastic recovery or an approximation can make it; check the price with mc"),
    HAZARDS(
        Warning.HAZARDS_SCALED,
        "no scaling of the names' spreads reaches an index's levels, so their forward hazard rates were scaled; cdo2 check gives the factors"),
    RARE(
        Warning.RARE_LOSSES,
        "a tranche's losses are so rare that the simulation met few of them, and may be off by more than its standard error; give more paths, or use exact where it fits");

    private final String text;

    Passing(Warning kind, String words) {
      text = kind.of(words);
    }

    @SuppressWarnings("EnumOrdinal")
    int bit(boolean holds) {
      return holds ? 1 << ordinal() : 0;
    }
  }

  private final List<String> standing;
  private List<String> arbitrage = List.of();

  /** For each list of arbitrage that has been given, its texts. */
  private final IdentityHashMap<List<String>, List<List<String>>> known = new IdentityHashMap<>();

  /** The texts for each combination of the passing ones, so that a price allocates none. */
  private List<List<String>> texts;

  Warnings(List<String> standing) {
    this.standing = standing;
    texts = combine();
  }

  private List<List<String>> combine() {
    List<String> always = Stream.concat(standing.stream(), arbitrage.stream()).distinct().toList();
    return IntStream.range(0, 1 << Passing.values().length)
        .mapToObj(
            bits ->
                Stream.concat(
                        always.stream(),
                        Stream.of(Passing.values())
                            .filter(each -> (bits & each.bit(true)) != 0)
                            .map(each -> each.text))
                    .toList())
        .toList();
  }

  /** With some arbitrage, and the {@linkplain Passing#bit bits} of the passing ones that hold. */
  @SuppressWarnings("ReferenceEquality") // Comparing the contents would allocate.
  List<String> given(List<String> found, int passing) {
    if (found != arbitrage) {
      arbitrage = found;
      if (!known.containsKey(found)) {
        known.put(found, combine());
      }
      texts = Objects.requireNonNull(known.get(found));
    }
    return texts.get(passing);
  }
}
