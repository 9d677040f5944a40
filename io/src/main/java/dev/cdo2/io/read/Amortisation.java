package dev.cdo2.io.read;

import dev.cdo2.internal.input.Spelling;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * How a tape says that a loan is repaid: in words, or by the code of the European regulators'
 * templates.
 */
enum Amortisation {
  BULLET("bullet|bllt|interestonly|io"),
  LINEAR("linear|straightline|fixe|equalprincipal|constantprincipal"),
  ANNUITY("annuity|frxx|french|levelpay(ment)?s?|constant(payment|install?ment)s?");

  private final Pattern words;

  Amortisation(String words) {
    this.words = Pattern.compile(words);
  }

  static Optional<Amortisation> of(String cell) {
    String key = Spelling.key(cell);
    return Arrays.stream(values()).filter(kind -> kind.words.matcher(key).matches()).findFirst();
  }
}
