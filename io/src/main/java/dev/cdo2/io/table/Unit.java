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
              "unknown unit \"" + json.text() + "\"; use \"bp\", \"%\" or \"fraction\"");
    };
  }

  /** The unit that a title states. It can only confirm basis points, for a name may be BP. */
  static Optional<Unit> of(String title, Quantity quantity) {
    return title.contains("%")
        ? Optional.of(PERCENT)
        : quantity.unit == BP && Spelling.key(title).contains("bp")
            ? Optional.of(BP)
            : Optional.empty();
  }

  double toFraction(double number) {
    return number * Math.pow(10, power);
  }
}
