package dev.cdo2.io.read;

import dev.cdo2.input.Spelling;
import dev.cdo2.io.text.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The names or pools that exist, found by a label in any letter case where that is unambiguous. */
public final class Labels {
  private final String kind;
  private final Set<String> exact = new LinkedHashSet<>();
  private final Map<String, List<String>> folded = new HashMap<>();

  Labels(String kind) {
    this.kind = kind;
  }

  void add(String label) {
    if (exact.add(label)) {
      folded.computeIfAbsent(fold(label), _ -> new ArrayList<>()).add(label);
    }
  }

  /** The label as it was first spelt. */
  public String resolve(String label, Place place) {
    if (exact.contains(label)) {
      return label;
    }
    List<String> matches = folded.getOrDefault(fold(label), List.of());
    if (matches.size() != 1) {
      throw place.error(
          "unknown "
              + kind
              + " \""
              + label
              + "\"; "
              + (exact.isEmpty()
                  ? "give trade.notionals with that pool"
                  : Spelling.suggest(label, exact)));
    }
    return matches.getFirst();
  }

  Set<String> all() {
    return exact;
  }

  int size() {
    return exact.size();
  }

  private static String fold(String label) {
    return java.text.Normalizer.normalize(label, java.text.Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT);
  }
}
