package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.text.Inputs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tapes as banks write them: each gives the clean tape's price, or a message whose advice does. */
class TapesTest {
  /** The options in a message's first advice. */
  private static final Pattern ADVICE =
      Pattern.compile("\\{\"file\": \\.\\.\\., (\"\\w+\": (?:\\{.*?}|\\[.*?]|\"[\\w-]+\"))}");

  private static final String CLEAN =
"""
loan id,obligor,ead,pd_1y,lgd,maturity,amortisation,rate,sector,defaulted
1,Alder,400,0.02,0.5,1.5,bullet,0.05,Wood,no
2,Birch,600,0.05,0.25,4,annuity,0.09,Bark,no
3,Alder,100,0.02,0.1,2.5,linear,0.04,Wood,no
4,Cedar,300,0.01,0.4,2,annuity,0.07,Wood,no
5,Dogwood,50,0.08,0.6,3,bullet,0.11,Bark,yes
""";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "tape-maturity-title, deal.json, clean.json",
    "loan-months, deal.json, right.json",
    "loan-months, titled.json, titled-right.json",
    "loan-columns, deal.json, right.json",
    "loan-obligor, deal.json, right.json",
    "default-date-no-data, deal.json, clean.json",
    "pd-in-bp, deal.json, clean.json",
    "pd-in-bp, advice.json, clean.json",
    "name-prices, deal.json, clean.json",
    "tape-as-notionals, deal.json, clean.json"
  })
  void aStoredTapeGivesItsCleanPrice(String name, String file, String clean) throws IOException {
    Sample sample = new Sample("tapes/" + name);
    Run run = advised(sample.changed(folder, file).resolve(file), "names");
    assertThat(run.each("parSpreadBp"))
        .containsExactly(sample.price(clean).each("parSpreadBp"), within(1e-6));
    assertThat(run.json().get("warnings").items()).isEmpty();
  }

  @Test
  void theOthersHaveTheirValuesOrNameTheirColumns() {
    assertThat(new Sample("tapes/name-prices").price().each("parSpreadBp", 0))
        .isCloseTo(230.94, within(0.005));
    new Sample("tapes/name-prices").price("advice.json").assertRefused("EOD Price", "price_5Y");
    new Sample("tapes/loan-na").price().assertRefused("row 3, column \"maturity\"");
    new Sample("tapes/blank-ead").price().assertRefused("row 2, column \"EAD\"");
    assertThat(
            new Sample("tapes/level-payment")
                .price().json().get("tranches").items().stream()
                    .mapToDouble(
                        each ->
                            each.get("expectedLossShare").number() * each.get("notional").number())
                    .sum())
        .isCloseTo(38.576, within(5e-4));
  }

  /**
   * Prices a deal, and takes each message's first advice on one of its tables until there is none.
   */
  private static Run advised(Path deal, String table) throws IOException {
    Matcher source =
        Pattern.compile("\"" + table + "\": *(?:\"([^\"]+)\"|\\{\"file\": *\"([^\"]+)\"[^\\n]*?}})")
            .matcher(Files.readString(deal));
    Map<String, String> options = new LinkedHashMap<>();
    for (int round = 0; ; round++) {
      Run run = Run.of("price", deal, "--json");
      String said =
          run.status() == 0
              ? run.json().get("warnings").items().stream()
                  .map(Json::text)
                  .collect(Collectors.joining(" "))
              : run.err();
      Matcher advice = ADVICE.matcher(said);
      if (!advice.find() || round == 4) {
        return run;
      }
      String[] parts = advice.group(1).split(": ", 2);
      options.merge(
          parts[0],
          parts[1],
          (old, more) -> old.substring(0, old.length() - 1) + ", " + more.substring(1));
      assertThat(source.reset().find()).isTrue();
      String given =
          options.entrySet().stream()
              .map(each -> ", " + each.getKey() + ": " + each.getValue())
              .collect(Collectors.joining());
      Files.writeString(
          deal,
          source.replaceFirst(
              Matcher.quoteReplacement(
                  "\""
                      + table
                      + "\": {\"file\": \""
                      + Objects.requireNonNullElse(source.group(1), source.group(2))
                      + "\""
                      + given
                      + "}")));
    }
  }

  private Path deal(String tape) throws IOException {
    Files.writeString(folder.resolve("tape.csv"), tape);
    return Files.writeString(
        folder.resolve("deal.json"),
"""
{"trade": {"schedule": {"years": 3, "paymentsPerYear": 1}, "legs": "period-end", "notionals": "tape.csv", "tranches": [{"attach": "10%", "detach": "20%"}]},
 "market": {"valuationDate": "2027-01-01", "discount": {"times": [1], "zeroRates": [0.03]}, "names": "tape.csv", "correlation": {"sectors": {"within": 0.4, "between": 0.1}}}}""");
  }

  /**
   * The clean tape with one column under another title and perhaps with other cells, or with a
   * further column first.
   */
  private static String changed(String column, String title, String cells) {
    List<List<String>> rows =
        CLEAN.lines().<List<String>>map(line -> new ArrayList<>(List.of(line.split(",")))).toList();
    int at = rows.getFirst().indexOf(column);
    if (at < 0) {
      rows.forEach(row -> row.addFirst(""));
    }
    rows.getFirst().set(Math.max(0, at), title);
    for (int row = 1; cells != null && row < rows.size(); row++) {
      rows.get(row).set(Math.max(0, at), cells.split(" ", -1)[row - 1]);
    }
    return rows.stream().map(row -> String.join(",", row) + "\n").collect(Collectors.joining());
  }

  /** The last value says whether the tape is read as it is, with no advice. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
obligor|CustomerID||true
obligor|New Obligor Identifier||true
obligor|Cust Grp||false
+|Borrower Name|a b a c d|true
+|Borrower Country|UK UK FR FR UK|true
ead|Current Principal Balance (EUR)||true
ead|Amount||false
ead|RONA_EOM||false
+|Original Balance|900 900 900 900 900|true
+|Notional|900 900 900 900 900|false
pd_1y|One-year PD (%)|2 5 2 1 8|true
pd_1y|PD 12M bps|200 500 200 100 800|true
pd_1y|Regulatory PD||false
pd_1y|PD (pct)|2 5 2 1 8|false
pd_1y|Model PD|2 5 2 1 8|false
pd_1y|Model PD (%)|2 5 2 1 8|false
pd_1y|Scorecard PD 1Y (bp)|200 500 200 100 800|false
lgd|Bank Internal Loss Given Default (LGD) Estimate (Down-Turn)||true
lgd|LGD percent|50 25 10 40 60|true
lgd|Stressed LGD (%)|50 25 10 40 60|false
lgd|LGD|50 25 10 40 60|false
lgd|LGD (%)||false
maturity|Legal Maturity||true
maturity|Remaining Term (months)|18 48 30 24 36|true
maturity|residual_maturity_days|547.5 1460 912.5 730 1095|true
maturity|Maturity|18 48 30 24 36|false
maturity|Term|18 48 30 24 36|false
maturity|Runs for|18M 4Y 30M 2Y 3Y|false
+|Original Term|60 60 60 60 60|true
amortisation|Amortisation Type|BLLT FRXX FIXE FRXX BLLT|true
amortisation|Product||false
rate|Current Interest Rate (%)|5 9 4 7 11|true
rate|Interest Rate|5 9 4 7 11|false
rate|Client Rate pa||false
sector|NACE Industry Code||true
sector|Business Segment||false
defaulted|IsDefaulted|0 0 0 0 1|true
defaulted|Default Date|ND5 ND5 ND5 ND5 2026-11-30|true
defaulted|Basel Default||false
defaulted|Account Status|PERF PERF ARRE PERF DFLT|false
""")
  void anyAdviceOnEitherTableGivesTheCleanPrice(
      String column, String title, String cells, boolean asItIs) throws IOException {
    double right = Run.of("price", deal(CLEAN), "--json").each("parSpreadBp", 0);
    for (String table : List.of("names", "notionals")) {
      Path deal = deal(changed(column, title, cells));
      String before = Files.readString(deal);
      assertThat(advised(deal, table).each("parSpreadBp", 0))
          .isCloseTo(right, withinPercentage(1e-7));
      assertThat(Files.readString(deal).equals(before)).isEqualTo(asItIs);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "obligor, Alder ND1 Alder Cedar Dogwood",
    "ead, 400 ND2 100 300 50",
    "pd_1y, 0.02 #N/A 0.02 0.01 0.08",
    "lgd, 0.5 ND3 0.1 0.4 0.6",
    "maturity, 1.5 ND4-2027-06-30 2.5 2 3",
    "amortisation, bullet n/a linear annuity bullet",
    "rate, 0.05 ND5 0.04 0.07 0.11",
    "sector, Wood ND5 Wood Wood Bark",
    "defaulted, no maybe no no yes"
  })
  void aGapInAColumnThatMattersIsAnError(String column, String cells) throws IOException {
    Run.of("price", deal(changed(column, column, cells))).assertRefused("row 3");
  }

  @Test
  void aTapeIsReadOnce() throws IOException {
    Path deal = deal(CLEAN);
    List<Path> read = new ArrayList<>();
    assertThat(Inputs.watching((file, _) -> read.add(file), () -> Deal.read(deal)).warnings())
        .isEmpty();
    assertThat(read).filteredOn(file -> file.endsWith("tape.csv")).hasSize(1);
  }

  /** The same for a table of CDS quotes, whose one name is priced at 94.6 on a coupon of 100 bp. */
  @ParameterizedTest
  @CsvSource({
    "price_5Y, 94.6",
    "Final Price, 94.6",
    "Dealer price 5Y, 94.6",
    "Upfront, 5.4",
    "Dealer upfront 5Y, 5.4"
  })
  void adviceOnQuotesKeepsTheirForm(String title, String quote) throws IOException {
    Path deal = new Sample("tapes/name-prices").changed(folder, "deal.json").resolve("deal.json");
    Files.writeString(
        folder.resolve("prices.csv"),
        "name,couponBp," + title + "\nQuarry Systems,100," + quote + "\n");
    assertThat(advised(deal, "names").each("parSpreadBp", 0)).isCloseTo(230.94, within(0.005));
  }
}
