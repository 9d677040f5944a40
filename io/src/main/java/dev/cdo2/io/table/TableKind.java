package dev.cdo2.io.table;

import java.util.List;
import java.util.function.Predicate;

/**
 * How to know a table among others.
 *
 * @param needs each is true of one of its titles
 * @param likely true of a title that speaks for it, when several tables have what it needs
 * @param freeLabels whether a row may be any words and nothing else, as a scenario's may
 * @param otherLayouts what to look for in turn, if no table has that
 */
public record TableKind(
    List<Predicate<String>> needs,
    Predicate<String> likely,
    boolean freeLabels,
    List<TableKind> otherLayouts) {
  public TableKind(List<Predicate<String>> needs, Predicate<String> likely, boolean freeLabels) {
    this(needs, likely, freeLabels, List.of());
  }

  public TableKind(List<Predicate<String>> needs) {
    this(needs, _ -> false, false);
  }

  boolean fits(List<String> titles) {
    return needs.stream().allMatch(need -> titles.stream().anyMatch(need));
  }
}
