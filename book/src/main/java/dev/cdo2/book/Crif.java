package dev.cdo2.book;

import dev.cdo2.internal.math.LinearCurve;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.table.Findings;
import dev.cdo2.pricing.RiskReport;
import dev.cdo2.pricing.RiskReport.Measure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A book's risk in the Common Risk Interchange Format, which margin systems read. */
public final class Crif {
  private static final double[] TENORS = {1, 2, 3, 5, 10};
  private static final String RESIDUAL = "Residual";
  private static final int BUCKETS = 12;

  public final List<List<?>> rows =
      new ArrayList<>(
          List.of(
              List.of(
                  "TradeID",
                  "PortfolioID",
                  "ProductClass",
                  "RiskType",
                  "Qualifier",
                  "Bucket",
                  "Label1",
                  "Label2",
                  "Amount",
                  "AmountCurrency",
                  "AmountUSD")));

  private final BookFile book;
  private final Terms terms;

  /** By the words that go before them, the things that could not be classified. */
  private final Map<String, Set<String>> doubts = new LinkedHashMap<>();

  /**
   * What a book does not say of itself.
   *
   * @param usdRate the dollars that one unit of the currency is worth
   */
  public record Terms(String portfolio, String currency, double usdRate) {}

  public Crif(BookFile book, Map<String, HeldRisk> trades, Terms terms) {
    this.book = book;
    this.terms = terms;
    trades.forEach(this::add);
  }

  private void add(String id, HeldRisk held) {
    if (!held.trade().children().isEmpty()) {
      doubt(
          "leaves out these tranches of tranches, which are not qualifying and need the risk to their own spreads",
          id);
      return;
    }
    RiskReport report = held.report();
    report.figures(Measure.CS01).stream()
        .filter(cs01 -> cs01.value() != 0)
        .forEach(
            cs01 ->
                addName(id, cs01.subject(), report.figures(Measure.CS01_BY_TENOR, cs01.subject())));
    List<String> skews =
        report.figures(Measure.BASE_CORRELATION01).stream()
            .map(RiskReport.Figure::subject)
            .distinct()
            .toList();
    for (String index : skews) {
      add(
          id,
          "Risk_BaseCorr",
          index.isEmpty() ? family(id) : index,
          "",
          "",
          "",
          skews.size() == 1
              ? report.value(Measure.CORRELATION01)
              : report.value(Measure.BASE_CORRELATION01, index));
    }
    if (skews.isEmpty() && report.value(Measure.CORRELATION01) != 0) {
      doubt(
          "has no correlation risk for these trades, which are not priced on base correlations",
          id);
    }
  }

  private String family(String id) {
    doubt(
        "gives these trades' base correlations the family Unclassified, for they belong to none of market.indices",
        id);
    return "Unclassified";
  }

  /** A quote's risk is shared between the two nearest tenors. */
  private void addName(String id, String name, List<RiskReport.Figure> byTenor) {
    if (byTenor.isEmpty()) {
      doubt("leaves out these names, whose curves have no tenors", name);
      return;
    }
    if (!book.names.qualifiers.containsKey(name)) {
      doubt(
          "takes these names as their own qualifiers, for the table of names gives them no \"qualifier\"",
          name);
    }
    String bucket = bucket(name);
    for (int k = 0; k < TENORS.length; k++) {
      double[] hat = new double[TENORS.length];
      hat[k] = 1;
      double amount =
          byTenor.stream()
              .mapToDouble(figure -> figure.value() * LinearCurve.at(figure.years(), TENORS, hat))
              .sum();
      add(
          id,
          "Risk_CreditQ",
          book.names.qualifiers.getOrDefault(name, name),
          bucket,
          (int) TENORS[k] + "y",
          terms.currency,
          amount);
    }
  }

  private String bucket(String name) {
    String given =
        book.names.buckets.getOrDefault(name, "").replaceFirst("^0*(\\d+)([.,]0+)?$", "$1");
    if (IntStream.rangeClosed(1, BUCKETS)
        .anyMatch(bucket -> given.equals(Integer.toString(bucket)))) {
      return given;
    }
    if (!given.equalsIgnoreCase(RESIDUAL)) {
      doubt(
          "puts these names in the residual bucket, for the table of names gives them no \"bucket\" from 1 to "
              + BUCKETS,
          name);
    }
    return RESIDUAL;
  }

  private void add(
      String id,
      String type,
      String qualifier,
      String bucket,
      String label1,
      String label2,
      double amount) {
    if (amount != 0) {
      rows.add(
          List.of(
              id,
              terms.portfolio,
              "Credit",
              type,
              qualifier,
              bucket,
              label1,
              label2,
              amount,
              terms.currency,
              amount * terms.usdRate));
    }
  }

  private void doubt(String words, String thing) {
    doubts.computeIfAbsent(words, _ -> new LinkedHashSet<>()).add(thing);
  }

  /** What it could not classify. */
  public List<String> warnings() {
    return doubts.entrySet().stream()
        .map(
            doubt ->
                "the CRIF " + doubt.getKey() + ": " + Findings.some(List.copyOf(doubt.getValue())))
        .toList();
  }
}
