package dev.cdo2.io.table;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a column's bare times can be in. */
public enum TimeSpan {
  YEARS("y|yrs?|years?", 1),
  MONTHS("m|mos?|mths?|months?", 12),
  DAYS("days?", 365);

  public final int perYear;
  private final Pattern word;

  TimeSpan(String word, int perYear) {
    this.word = Pattern.compile("\\b(" + word + ")\\b", Pattern.CASE_INSENSITIVE);
    this.perYear = perYear;
  }

  /** The one that some words name. */
  public static Optional<TimeSpan> of(String words) {
    return Arrays.stream(values()).filter(span -> span.word.matcher(words).find()).findFirst();
  }
}
