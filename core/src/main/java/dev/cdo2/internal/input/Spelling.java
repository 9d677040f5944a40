package dev.cdo2.internal.input;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds what a misspelt word was meant to be. */
public final class Spelling {
  private static final int LONGEST = 60;
  private static final int LISTED = 12;

  private Spelling() {}

  /** Returns a remedy: the nearest known word, or else the choices. */
  public static String suggest(String word, Collection<String> known) {
    String nearest = "";
    int least = Integer.MAX_VALUE;
    for (String candidate : known) {
      int distance = distance(fold(word), fold(candidate));
      if (distance < least) {
        least = distance;
        nearest = candidate;
      }
    }
    if (least <= Math.max(2, word.length() / 3) || known.size() > LISTED) {
      return "did you mean \"" + nearest + "\"?";
    }
    return "use one of " + String.join(", ", known);
  }

  /** The choice whose text is the word, in any letter case and with any separators. */
  public static <T> T choose(String what, String word, List<T> choices) {
    List<String> labels =
        choices.stream().map(choice -> fold(String.valueOf(choice)).replace('_', '-')).toList();
    for (int i = 0; i < labels.size(); i++) {
      if (key(labels.get(i)).equals(key(word))) {
        return choices.get(i);
      }
    }
    throw Checks.invalid("unknown %s \"%s\"; %s", what, word, suggest(word, labels));
  }

  /** A word in lower case, with only its letters and digits. */
  public static String key(String word) {
    StringBuilder key = new StringBuilder();
    word.toLowerCase(Locale.ROOT)
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(key::appendCodePoint);
    return key.toString();
  }

  private static String fold(String word) {
    return word.substring(0, Math.min(LONGEST, word.length())).toLowerCase(Locale.ROOT);
  }

  /** Whether a word is a slip of the hand away from another, and is not that word. */
  public static boolean isMisspelt(String word, String known) {
    int distance = distance(key(word), key(known));
    return distance > 0 && distance <= Math.min(2, known.length() / 4);
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[b.length()];
  }
}
