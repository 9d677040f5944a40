package dev.cdo2.io.table;

import dev.cdo2.internal.input.Spelling;
import dev.cdo2.io.json.Json;
import java.util.Optional;

/** What a column's bare numbers can be in. */
public enum Unit {
  BP("bp", "basis points", -4),
  PERCENT("%", "percent", -2),
  FRACTION("fraction", "fractions", 0);

  /** As the option {@code units} spells it, and as a message does. */
  final String option;

  final String words;

  /** One of it is ten to this power. */
  final int power;

  Unit(String option, String words, int power) {
    this.option = option;
    this.words = words;
    this.power = power;
  }

  static Unit read(Json json) {
    return switch (json.text().strip().equals("%") ? "percent" : Spelling.key(json.text())) {
      case "bp", "bps", "basispoints" -> BP;
      case "percent", "pct", "points", "pts" -> PERCENT;
      case "fraction", "fractions", "decimal" -> FRACTION;
      default ->
          throw json.error(
              "unknown unit \""
                  + json.text()
                  + "\"; use \"bp\", \"%\" or \"fraction\"; or for a maturity \"years\", \"months\" or \"days\"");
    };
  }

  /**
   * The unit that a title states. Except for the figures of loans it can only confirm basis points,
   * for a name may be BP.
   */
  static Optional<Unit> of(String title, Quantity quantity) {
    return title.contains("%")
        ? Optional.of(PERCENT)
        : (quantity.unit == BP && Spelling.key(title).contains("bp"))
                || (quantity.isOfLoans() && inWords(title).equals(Optional.of(BP)))
            ? Optional.of(BP)
            : Optional.empty();
  }

  /** The unit that a title has as a sign, or as a word after others. */
  static Optional<Unit> inWords(String title) {
    return title.matches("(?is).*%.*|.+(?<![a-z])(pct|percent(age)?)(?![a-z]).*")
        ? Optional.of(PERCENT)
        : title.matches("(?is).+(?<![a-z])bps?(?![a-z]).*") ? Optional.of(BP) : Optional.empty();
  }

  double toFraction(double number) {
    return number * Math.pow(10, power);
  }
}
