package dev.cdo2.book;

import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.math.LinearCurve;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.table.Findings;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.pricing.RiskReport;
import dev.cdo2.pricing.RiskReport.Measure;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A book's risk in the Common Risk Interchange Format, which margin systems read. */
public final class Crif {
  private static final double[] TENORS = {1, 2, 3, 5, 10};

  /** The tenors of a rate curve, and their years. */
  private static final List<String> RATE_TENORS =
      List.of("2w", "1m", "3m", "6m", "1y", "2y", "3y", "5y", "10y", "15y", "20y", "30y");

  private static final double[] RATE_YEARS = {
    14.0 / 365, 1.0 / 12, 0.25, 0.5, 1, 2, 3, 5, 10, 15, 20, 30
  };

  /**
   * The currencies whose rates have a regular volatility. The yen's is low, and any other's high.
   */
  private static final Set<String> REGULAR =
      Set.of(
          "USD", "EUR", "GBP", "CHF", "AUD", "NZD", "CAD", "SEK", "NOK", "DKK", "HKD", "KRW", "SGD",
          "TWD");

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
    RiskReport report = held.report();
    if (held.trade().children().isEmpty() && !held.trade().isOnLoans()) {
      report.figures(Measure.CS01).stream()
          .filter(cs01 -> cs01.value() != 0)
          .forEach(cs01 -> addName(id, held, cs01));
      addCorrelations(id, held);
    } else {
      addOwnSpreads(id, held);
    }
    String volatility =
        REGULAR.contains(terms.currency) ? "1" : terms.currency.equals("JPY") ? "2" : "3";
    double[] byTenor = shared(report.figures(Measure.RATE01_BY_PILLAR), RATE_YEARS);
    IntStream.range(0, byTenor.length)
        .forEach(
            k ->
                add(
                    id,
                    "Risk_IRCurve",
                    terms.currency,
                    volatility,
                    RATE_TENORS.get(k),
                    "OIS",
                    byTenor[k]));
    add(id, "Risk_FX", terms.currency, "", "", "", 0.01 * report.value(Measure.PRESENT_VALUE));
  }

  /** Each figure is shared between the two nearest tenors. */
  private static double[] shared(List<RiskReport.Figure> figures, double[] tenors) {
    double[] sums = new double[tenors.length];
    for (int k = 0; k < tenors.length; k++) {
      double[] hat = new double[tenors.length];
      hat[k] = 1;
      sums[k] =
          figures.stream()
              .mapToDouble(figure -> figure.value() * LinearCurve.at(figure.years(), tenors, hat))
              .sum();
    }
    return sums;
  }

  private static List<RiskReport.Figure> atMaturity(HeldRisk held, double value) {
    return List.of(
        new RiskReport.Figure(
            Measure.CS01, "", "", held.result().time(held.result().dateCount() - 1), value, 0));
  }

  private void addByTenor(
      String id,
      String type,
      String qualifier,
      String bucket,
      String label2,
      List<RiskReport.Figure> figures) {
    double[] byTenor = shared(figures, TENORS);
    IntStream.range(0, TENORS.length)
        .forEach(k -> add(id, type, qualifier, bucket, (int) TENORS[k] + "y", label2, byTenor[k]));
  }

  /** A tranche of tranches or of loans does not qualify, and is measured on its own spread. */
  private void addOwnSpreads(String id, HeldRisk held) {
    List<Tranche> tranches = held.trade().tranches();
    for (int t = 0; t < tranches.size(); t++) {
      double amount =
          (tranches.get(t).side() == Side.BUY ? 1e-4 : -1e-4) * held.result().riskyAnnuity(t);
      addByTenor(
          id,
          "Risk_CreditNonQ",
          tranches.size() == 1 ? id : id + " #" + (t + 1),
          RESIDUAL,
          "",
          atMaturity(held, amount));
    }
  }

  private void addCorrelations(String id, HeldRisk held) {
    RiskReport report = held.report();
    List<String> skews =
        report.figures(Measure.BASE_CORRELATION01).stream()
            .map(RiskReport.Figure::subject)
            .distinct()
            .toList();
    Map<String, Double> byFamily = new LinkedHashMap<>();
    for (String index : skews) {
      byFamily.merge(
          family(id, held.trade(), index),
          skews.size() == 1
              ? report.value(Measure.CORRELATION01)
              : report.value(Measure.BASE_CORRELATION01, index),
          Double::sum);
    }
    byFamily.forEach((family, amount) -> add(id, "Risk_BaseCorr", family, "", "", "", amount));
    if (skews.isEmpty() && report.value(Measure.CORRELATION01) != 0) {
      doubt(
          "has no correlation risk for these trades, which are not priced on base correlations",
          id);
    }
  }

  /** The market's own skew has no label, and counts as that of the trade's index. */
  private String family(String id, Trade trade, String label) {
    List<CreditIndex> indices = book.market.indices();
    Marks marks = Marks.of(trade, book.market);
    return (label.isEmpty()
            ? Stream.concat(
                    marks.followed().stream(),
                    Stream.of(marks.scaledBy()).filter(at -> at != Marks.NONE))
                .map(indices::get)
                .filter(
                    index -> index.correlation().isEmpty() && !index.name().equals(Marks.NO_LABEL))
                .findFirst()
            : Optional.of(indices.get(Marks.position(indices, label))))
        .map(CreditIndex::family)
        .orElseGet(
            () -> {
              doubt(
                  "gives these trades' base correlations the family Unclassified, for they are on none of market.indices",
                  id);
              return "Unclassified";
            });
  }

  /** A curve with no tenors has its risk at the trade's maturity. */
  private void addName(String id, HeldRisk held, RiskReport.Figure cs01) {
    String name = cs01.subject();
    List<RiskReport.Figure> byTenor = held.report().figures(Measure.CS01_BY_TENOR, name);
    if (!book.names.qualifiers.containsKey(name)) {
      doubt(
          "takes these names as their own qualifiers, for the table of names gives them no \"qualifier\"",
          name);
    }
    addByTenor(
        id,
        "Risk_CreditQ",
        book.names.qualifiers.getOrDefault(name, name),
        bucket(name),
        terms.currency,
        byTenor.isEmpty() ? atMaturity(held, cs01.value()) : byTenor);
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
              plain(id),
              plain(terms.portfolio),
              "Credit",
              type,
              plain(qualifier),
              bucket,
              label1,
              label2,
              amount,
              terms.currency,
              amount * terms.usdRate));
    }
  }

  /** Some loaders take a backslash as an escape. */
  private String plain(String text) {
    if (text.contains("\\")) {
      doubt("writes these with / in place of \\, which some margin systems cannot read", text);
    }
    return text.replace('\\', '/');
  }

  private void doubt(String words, String thing) {
    doubts.computeIfAbsent(words, _ -> new LinkedHashSet<>()).add(thing);
  }

  /** What it could not classify. */
  public List<String> warnings() {
    return doubts.entrySet().stream()
        .map(
            doubt ->
                Warning.CRIF_ASSUMPTION.of(
                    "the CRIF "
                        + doubt.getKey()
                        + ": "
                        + Findings.some(List.copyOf(doubt.getValue()))))
        .toList();
  }
}
