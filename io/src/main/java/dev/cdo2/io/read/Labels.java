package dev.cdo2.io.read;

import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.text.Place;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The names, pools or scenarios that exist. A label is found in any letter case and spacing, where
 * that is unambiguous.
 */
public final class Labels {
  private final String kind;
  private final Map<String, Place> exact = new LinkedHashMap<>();
  private final Map<String, List<String>> folded = new HashMap<>();

  public Labels(String kind) {
    this.kind = kind;
  }

  /** Adds a label, and returns where it was first seen if that is elsewhere. */
  public Optional<Place> add(String label, Place place) {
    Place earlier = exact.putIfAbsent(label, place);
    if (earlier == null) {
      folded.computeIfAbsent(fold(label), _ -> new ArrayList<>()).add(label);
    }
    return Optional.ofNullable(earlier);
  }

  /** The labels that one could mean. */
  public List<String> matching(String label) {
    return exact.containsKey(label) ? List.of(label) : folded.getOrDefault(fold(label), List.of());
  }

  /** The label as it was first spelt. */
  public String resolve(String label, Place place) {
    List<String> matches = matching(label);
    if (matches.size() > 1) {
      throw place.error(
          kind + " \"" + label + "\" could be " + placed(matches) + "; spell it as one of them");
    }
    if (matches.isEmpty()) {
      throw place.error(
          "unknown "
              + kind
              + " \""
              + label
              + "\"; "
              + (exact.isEmpty()
                  ? "give trade.notionals with that pool"
                  : Spelling.suggest(label, exact.keySet())));
    }
    return matches.getFirst();
  }

  /** Warns of labels that differ only in letter case or spacing, and so may be one thing twice. */
  public void warnOfLookalikes(Findings findings) {
    findings.warnOfSome(
        Warning.LABELS_ALIKE,
        exact.keySet().stream()
            .map(label -> Objects.requireNonNull(folded.get(fold(label))))
            .filter(alike -> alike.size() > 1)
            .distinct()
            .map(
                alike ->
                    placed(alike)
                        + " differ only in case or spacing, or by a full stop, and each counts as a "
                        + kind
                        + " of its own; if they are one, keep one spelling")
            .toList());
  }

  private String placed(List<String> labels) {
    return labels.stream()
        .map(
            label -> "\"" + label + "\" (" + Objects.requireNonNull(exact.get(label)).where() + ")")
        .collect(Collectors.joining(" and "));
  }

  Set<String> all() {
    return exact.keySet();
  }

  int size() {
    return exact.size();
  }

  static String fold(String label) {
    StringBuilder folded = new StringBuilder();
    Normalizer.normalize(label, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .codePoints()
        .filter(c -> !Character.isWhitespace(c))
        .forEach(folded::appendCodePoint);
    return folded.toString().replaceFirst("\\.$", "");
  }
}
