package dev.cdo2.io.read;

import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Titles;
import dev.cdo2.io.text.Dates;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a column of a loan tape can be. A title fills a role if, without its units, it is one of the
 * role's words among others that change nothing. It might fill the role if it merely has a word
 * that hints at it, or if its cells look the part.
 */
enum Role {
  OBLIGOR(
      "obligor",
      "the obligor, whose loans default together",
      "obligor|borrower|customer|client|counterparty|cpty|debtor|issuer|entity|company|name|names|ticker|credit|constituent",
      Words.KEYS,
      "obligor|borrower|customer|cust|client|counterparty|cpty|debtor|company|group|parent|member"),
  LOAN(
      "loan id",
      "the loan's label",
      "loan|facility|account|contract|id|(underlying)?exposure(id|identifier)",
      Words.KEYS,
      ""),
  EXPOSURE(
      "notional",
      "what is owed today",
      "ead|exposure|exposureatdefault|notional|nominal|balance|bal|outstanding|principal|drawn|upb|rona",
      "amount|amt|total|unpaid|remaining|value|obligation",
      "ead|exposure|notional|nominal|balance|bal|outstanding|principal|drawn|amount|amnt|amt|size|commitment|limit|face|par"),
  PD(
      "pd_1y",
      "the probability of default within a year",
      "pd|prob(ability)?(of)?default|defaultprob(ability)?",
      "ttc|pit|cumulative|annual|one|obligor|borrower",
      "pd|probability|prob|edf"),
  LGD(
      "lgd",
      "the loss given default",
      "lgd|lossgivendefault|(loss)?severity",
      "downturn|dt|rate",
      "lgd|severity|loss"),
  MATURITY(
      "maturity",
      "the date on which the loan ends, or the time left until then",
      "maturity|mat|expiry|expiration|enddate|ttm|(remaining|residual|rem)(term|tenor|life)?|(term|tenor)(remaining|left)",
      "final|legal|contractual|scheduled|date|dt|time|to|term",
      "maturity|mat|matures|expiry|expires|term|tenor|life|due|end"),
  DEFAULT(
      "defaulted",
      "whether or when the loan defaulted",
      "default(ed)?|creditevent|nonperforming|npl|npe",
      "is|has|flag|indicator|ind|status|date|on|yn",
      "default|defaulted|dflt|npl|impaired|writeoff|chargeoff"),
  AMORTISATION(
      "amortisation",
      "how the loan is repaid",
      "amorti[sz]ation|amort|(repayment|payment|redemption)(type|method|profile)",
      "type|method|profile|principal|style",
      "amortisation|amortization|amortising|amortizing|amort"),
  RATE(
      "rate",
      "the loan's interest rate",
      "rate|interest|coupon|apr",
      "int|annual|note|contract|contractual|allin|nominal",
      "rate|interest|coupon|apr|yield"),
  SECTOR(
      "sector",
      "the sector",
      "sector|industry|nace|naics|sic|gics",
      "code|name|obligor|borrower|group",
      "sector|industry|nace|naics|sic|gics|segment"),
  RATING(
      "rating",
      "the rating",
      "rating|grade",
      "credit|risk|obligor|borrower|sp|moodys|fitch|external",
      "rating|grade|score");

  private static final class Words {
    static final String KEYS = "id|identifier|number|num|no|nr|code|key|new|original|unique|legal";
    static final String ANY =
        "current|curr|the|of|loan|facility|bank|internal|regulatory|irb|reference|ref|estimate";
  }

  private static final Pattern UNITS =
      Pattern.compile(
          "\\b(in|pct|percent|percentage|bps?|years?|yrs?|months?|mths?|mos?|days?|eur|usd|gbp|chf|jpy|ccy|[ykm]|mn|mm|bn|000s?|thousands|millions)\\b");

  /** Words that make a column a remark about an obligor or a loan, and no label. */
  private static final Pattern ABOUT =
      Pattern.compile(
          "\\b(type|country|region|size|class|category|segment|count|age|income|revenue|turnover|status|flag|date)\\b");

  private static final int LONGEST = 80;

  /** A column's cells are judged on so many of them. */
  private static final int SAMPLE = 500;

  /** The title by which the option {@code columns} gives it. */
  final String title;

  private final String meaning;
  private final Pattern whole;
  private final Pattern hint;

  Role(String title, String meaning, String words, String fillers, String hints) {
    this.title = title;
    this.meaning = meaning;
    String any = "(" + fillers + "|" + Words.ANY + ")*";
    whole = Pattern.compile(any + "((" + words + ")" + any + "){1,3}");
    hint = Pattern.compile(hints.isEmpty() ? "(?!)" : "\\b(" + hints + ")\\b");
  }

  /** A title's words in lower case, with a space between each two. */
  static String words(String title) {
    return title
        .substring(0, Math.min(LONGEST, title.length()))
        .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\d]+", " ")
        .strip();
  }

  boolean isTitle(String given) {
    String words = words(this == PD ? CurveTitles.TENOR.matcher(given).replaceFirst(" ") : given);
    return whole.matcher(UNITS.matcher(words).replaceAll("").replace(" ", "")).matches()
        && !(this == EXPOSURE && given.contains("%"))
        && !(this == OBLIGOR && words.matches(".*\\b(loan|facility|bank)\\b.*|credit .+"));
  }

  boolean isHintedBy(String given) {
    return hint.matcher(words(given)).find();
  }

  /**
   * The unread columns that fill it. Those that the option {@code columns} gives come before all
   * others.
   */
  List<Integer> filledBy(Table table) {
    List<Integer> all =
        table.untaken().stream()
            .filter(
                c ->
                    isTitle(table.title(c))
                        && (this != DEFAULT || table.isMapped(c) || !holdsShares(table, c)))
            .toList();
    return Stream.<Predicate<Integer>>of(
            table::isMapped,
            c -> !table.isIgnoredElsewhere(c) && cells(table, c).findAny().isPresent(),
            c -> !table.isIgnoredElsewhere(c))
        .map(first -> all.stream().filter(first).toList())
        .filter(some -> !some.isEmpty())
        .findFirst()
        .orElse(all);
  }

  private static Stream<Row> cells(Table table, int column) {
    return table.rows().stream().filter(row -> !row.isGap(column));
  }

  /** Whether a column has numbers, such as probabilities, that are neither answers nor dates. */
  static boolean holdsShares(Table table, int column) {
    return mostly(
        table,
        column,
        row ->
            row.isNumber(column)
                && row.answer(column).isEmpty()
                && Dates.readings(row.cell(column)).isEmpty());
  }

  private static boolean mostly(Table table, int column, Predicate<Row> test) {
    return cells(table, column).limit(SAMPLE).mapToInt(row -> test.test(row) ? 1 : -1).sum() > 0;
  }

  /** The unread columns that might fill it. */
  List<Integer> mightBeFilledBy(Table table) {
    return table.free().stream()
        .filter(
            c ->
                !table.isIgnoredElsewhere(c)
                    && !table.isMapped(c)
                    && Arrays.stream(values()).noneMatch(role -> role.isTitle(table.title(c))))
        .filter(c -> looksThePart(table, c, isHintedBy(table.title(c))))
        .toList();
  }

  private boolean looksThePart(Table table, int c, boolean hinted) {
    return switch (this) {
      case OBLIGOR ->
          hinted
              && !ABOUT.matcher(words(table.title(c))).find()
              && cells(table, c).map(row -> row.cell(c)).distinct().count()
                  < cells(table, c).count();
      case EXPOSURE, PD, LGD, RATE -> hinted && mostly(table, c, row -> row.isAmount(c));
      case MATURITY ->
          !words(table.title(c))
                  .matches(
                      ".*\\b(rate|reset|grace|interest|payment|frequency|period|past|arrears|age|seasoning|quarter|month end|year end)\\b.*")
              && mostly(
                  table,
                  c,
                  row ->
                      Tenors.isTenor(row.cell(c))
                          || (hinted
                              && (row.isNumber(c) || !Dates.readings(row.cell(c)).isEmpty())));
      case DEFAULT ->
          hinted
              ? cells(table, c).anyMatch(row -> row.answer(c).orElse(!row.isNumber(c)))
                  && !holdsShares(table, c)
              : words(table.title(c)).matches(".*\\b(status|state|stage)\\b.*")
                  && cells(table, c).anyMatch(row -> row.saysDefaulted(c));
      case AMORTISATION ->
          mostly(
              table,
              c,
              row -> hinted ? !row.isNumber(c) : Amortisation.of(row.cell(c)).isPresent());
      case LOAN, SECTOR, RATING -> hinted;
    };
  }

  /**
   * The one column that fills it, which is not yet taken. It is an error if two do.
   *
   * @param wary whether it is an error too if none does, and one might
   */
  OptionalInt find(Table table, boolean wary) {
    List<Integer> found = filledBy(table);
    if (found.isEmpty() && wary) {
      refuseIfOneMight(table);
    }
    if (found.isEmpty()) {
      return OptionalInt.empty();
    }
    List<Integer> ranked =
        found.stream().sorted(Comparator.comparingInt(c -> rank(table.title(c)))).toList();
    if (this != LOAN
        && !ranked.stream().skip(1).allMatch(c -> agree(table, ranked.getFirst(), c))) {
      throw table.error(
          "columns "
              + table.titles(ranked)
              + " could each be "
              + meaning
              + "; say which by "
              + table.choosing(title, ranked.getFirst())
              + ", or with another of those titles");
    }
    table.untaken().stream()
        .filter(
            c ->
                !c.equals(ranked.getFirst())
                    && isTitle(table.title(c))
                    && (this != DEFAULT || !holdsShares(table, c)))
        .forEach(table::pass);
    return OptionalInt.of(ranked.getFirst());
  }

  void refuseIfOneMight(Table table) {
    List<Integer> maybe =
        mightBeFilledBy(table).stream()
            .sorted(Comparator.comparingInt(c -> rank(table.title(c))))
            .toList();
    if (!maybe.isEmpty()) {
      throw table.error(
          "no column is titled \""
              + title
              + "\", but "
              + table.titles(maybe)
              + " might be that; if "
              + table.describe(maybe.getFirst())
              + " is "
              + meaning
              + ", say so by "
              + table.choosing(title, maybe.getFirst())
              + ", and if none is, "
              + Table.howToIgnore(
                  maybe.stream().map(table::title).collect(Collectors.joining("\", \""))));
    }
  }

  /** The likeliest comes first. */
  private int rank(String given) {
    String words = words(given);
    return this == OBLIGOR
        ? (words.equals("name") ? 0 : Titles.among(Titles.NAME).test(given) ? 1 : 2)
        : words.matches(".*\\b(original|orig|initial|limit|commitment)\\b.*")
            ? 3
            : words.matches(".*\\b(ead|exposure at default)\\b.*")
                ? 0
                : words.matches(".*\\b(current|curr|outstanding|drawn|remaining|date|id)\\b.*")
                    ? 1
                    : 2;
  }

  /** Labels agree if they group the rows alike, and figures if they are the same. */
  private boolean agree(Table table, int one, int other) {
    if (this != OBLIGOR && this != SECTOR) {
      return table.rows().stream().allMatch(row -> row.cell(one).equalsIgnoreCase(row.cell(other)));
    }
    return Stream.<Function<Row, Object>>of(
                row -> Labels.fold(row.cell(one)),
                row -> Labels.fold(row.cell(other)),
                row -> List.of(Labels.fold(row.cell(one)), Labels.fold(row.cell(other))))
            .map(key -> table.rows().stream().map(key).distinct().count())
            .distinct()
            .count()
        == 1;
  }
}
