package dev.cdo2.io.table;

import dev.cdo2.internal.input.Spelling;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The titles by which tables and their key columns are known, in any letter case. */
public final class Titles {
  public static final List<String> NAME =
      List.of(
          "name",
          "ticker",
          "company",
          "issuer",
          "entity",
          "reference entity",
          "obligor",
          "credit",
          "company name",
          "issuer name",
          "entity name",
          "reference entity name",
          "obligor name",
          "credit name",
          "reference name",
          "ref entity",
          "constituent",
          "names");

  /** Of a column that says which day a row is from. */
  public static final List<String> AS_OF =
      List.of(
          "date",
          "as of",
          "as of date",
          "valuation date",
          "value date",
          "business date",
          "clearing date",
          "pricing date",
          "quote date",
          "curve date",
          "close date",
          "snapshot date",
          "cob",
          "cob date",
          "timestamp",
          "datetime");

  public static final List<String> TENOR =
      List.of("tenor", "term", "maturity", "maturity date", "years", "time");
  public static final List<String> SCENARIO =
      List.of("scenario", "id", "scenario id", "scenario name");
  public static final List<String> ATTACH = List.of("attach", "attachment");

  public static final List<String> DETACH =
      List.of("detach", "detachment", "detachment point", "strike");

  /** Of {@link #TENOR}, those of a date. Beside a tenor, such a column decides. */
  public static final List<String> MATURITY = List.of("maturity", "maturity date");

  private static final List<List<String>> KEYS =
      List.of(NAME, AS_OF, TENOR, SCENARIO, ATTACH, DETACH);
  private static final Predicate<String> ANY_KEY =
      among(KEYS.stream().flatMap(List::stream).toList());

  private Titles() {}

  /** Tests whether a title is one of some spellings. */
  public static Predicate<String> among(Collection<String> spellings) {
    Set<String> keys = spellings.stream().map(Spelling::key).collect(Collectors.toSet());
    return title -> keys.contains(Spelling.key(title));
  }

  /** Whether a cell is the title of some table's key column. */
  static boolean isKey(String cell) {
    return cell.length() > 1 && cell.chars().noneMatch(Character::isDigit) && ANY_KEY.test(cell);
  }

  /** Whether two runs of titles each have a key column for the same thing. */
  static boolean shareKey(List<String> one, List<String> other) {
    return KEYS.stream()
        .map(Titles::among)
        .anyMatch(key -> one.stream().anyMatch(key) && other.stream().anyMatch(key));
  }
}
