package dev.cdo2.market;

import dev.cdo2.internal.input.Checks;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns the market that a skew is mapped from into one of the indices of the market that has the
 * skew.
 */
final class MappedIndex {
  /** It ends the label of a name that is added, and of the index if its own is taken. */
  static final String MARK = " (index)";

  private MappedIndex() {}

  /**
   * A name that the market has, with the same quotes and recovery, is that name. Any other is
   * added.
   *
   * @param credits the market's, by label
   * @param others its other indices
   */
  static CreditIndex of(
      BaseCorrelation.Index given,
      Map<String, Credit> credits,
      List<CreditIndex> others,
      @Nullable LocalDate today) {
    Market source = given.market();
    Optional<CreditIndex> own = source.index();
    String label = own.map(CreditIndex::name).orElse("index");
    CreditIndex.Builder index =
        CreditIndex.builder(
                others.stream().anyMatch(other -> other.name().equalsIgnoreCase(label))
                    ? label + MARK
                    : label)
            .mapping(given.mapping());
    own.ifPresent(
        levels ->
            index.levels(
                levels.levels().stream()
                    .filter(level -> today == null || level.maturity().isAfter(today))
                    .toList()));
    if (source.recoveryFloor() < 1) {
      index.stochasticRecovery(source.recoveryFloor());
    }
    source.krekel().ifPresent(index::stochasticRecovery);

    credits.values().removeIf(credit -> credit.isIndexOnly() && credit.name().endsWith(MARK));
    Map<String, Double> weights = own.map(CreditIndex::constituents).orElse(Map.of());
    boolean alike = source.credits().getFirst().isIndexOnly();
    for (Credit credit : source.credits()) {
      if (weights.isEmpty() ? alike || !credit.isIndexOnly() : weights.containsKey(credit.name())) {
        index.constituent(place(credit, credits), weights.getOrDefault(credit.name(), 1.0));
      }
    }
    return index.build().as(CreditIndex.Use.MAPS_THE_SKEW, source);
  }

  /** Returns the label that one of the index's names has in the market. */
  private static String place(Credit credit, Map<String, Credit> credits) {
    Credit held = credits.get(credit.name());
    if (held != null
        && held.recovery() == credit.recovery()
        && held.curve().isQuotedAs(credit.curve())) {
      return credit.name();
    }
    String label = credit.name() + MARK;
    if (credits.putIfAbsent(
            label, Credit.of(label, credit.curve(), credit.recovery()).forIndexOnly())
        != null) {
      throw Checks.invalid(
          "the index that the skew is mapped from needs the label \"%s\"; give the market's name another",
          label);
    }
    return label;
  }
}
