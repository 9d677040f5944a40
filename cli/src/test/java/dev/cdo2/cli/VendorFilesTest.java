package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.pricing.Pricer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as vendors and dealers lay them out. */
class VendorFilesTest {
  private static final Path SAMPLES =
      Path.of(System.getProperty("cdo2.root"), "cli/src/test/resources/vendors");

  @TempDir Path folder;

  private Path sample(String name) throws IOException {
    try (Stream<Path> files = Files.list(SAMPLES.resolve(name))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName().toString()));
      }
    }
    return folder.resolve("deal.json");
  }

  private Path edited(Path deal, String from, String to) throws IOException {
    assertThat(Files.readString(deal)).contains(from);
    return Files.writeString(deal, Files.readString(deal).replace(from, to));
  }

  private static String warnings(Run run) {
    return String.join("\n", run.json().get("warnings").items().stream().map(Json::text).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "xlsx-currency-and-unit,detach,0,3750000,",
    "index-tenor-and-maturity,parSpreadBp,0,1661.85,",
    "index-quarterly-roll,parSpreadBp,1,460.51,",
    "name-quoted-spreads,upfrontPercent,0,24.480,",
    "filtered-rows,parSpreadBp,0,1950.27,hidden",
    "long-table,parSpreadBp,0,1950.27,",
    "base-correlation-table,parSpreadBp,0,172.81,",
    "csv-gz,parSpreadBp,0,1950.27,",
    "sector-key-inline,parSpreadBp,0,88.75,ignored \"sector\""
  })
  void aSampleGivesItsRightValue(
      String name, String field, int tranche, double right, String warning) throws IOException {
    Run run = Run.of("price", sample(name), "--json");
    assertThat(run.each(field, tranche)).isCloseTo(right, withinPercentage(0.01));
    assertThat(warnings(run))
        .matches(text -> warning == null ? text.isEmpty() : text.contains(warning));
  }

  @ParameterizedTest
  @CsvSource({
    "coupon-in-percent,names.csv,parSpreadBp,2482.98,2",
    "spreads-in-percent,names.csv,parSpreadBp,1950.27,2",
    "spreads-as-fractions,names.csv,parSpreadBp,1950.27,2",
    "upfront-as-fraction,names.csv,parSpreadBp,50.12,0",
    "low-rates,ois.csv,upfrontPercent,47.620,0",
    "vendor-tiers,names.csv,parSpreadBp,136.82,2"
  })
  void itsAdviceGivesTheRightValue(String name, String file, String field, double right, int status)
      throws IOException {
    Path deal = sample(name);
    Run first = Run.of("price", deal);
    assertThat(first.status()).isEqualTo(status);
    String advice = first.err().replaceFirst("(?s).*?(\\{\"file\": \\.\\.\\., .*?}}).*", "$1");
    Run second =
        Run.of(
            "price",
            edited(deal, '"' + file + '"', advice.replace("...", '"' + file + '"')),
            "--json");
    assertThat(second.each(field, 0)).isCloseTo(right, withinPercentage(0.02));
    assertThat(warnings(second)).doesNotContain("units");
  }

  @Test
  void quotedSpreadsTickAsTheyAreQuoted() throws IOException {
    Path file = sample("name-quoted-spreads");
    Deal deal = Deal.read(file);
    try (Pricer pricer = Pricer.builder(deal.trade(), deal.market()).build()) {
      pricer.updateCurve(0, new double[] {150, 450, 900});
      edited(folder.resolve("names.csv"), "800", "900");
      assertThat(pricer.price().upfrontPercent(0))
          .isCloseTo(Run.of("price", file, "--json").each("upfrontPercent", 0), within(1e-6));
    }
  }

  @Test
  void tenorsMayRunDownTheRows() throws IOException {
    Path deal =
        edited(sample("tenors-in-rows"), "\"names.csv\"", "\"names.csv\", \"recovery\": 0.4");
    assertThat(Run.of("price", deal, "--json").each("parSpreadBp", 0))
        .isCloseTo(136.86, within(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "name,recovery,2027-12-20,2029-12-20,2031-12-22~Alder,0.4,40,70,95~Birch,0.4,90,140,180",
        "Ticker;RR;Spread 20-Dec-31;Spread 20-Dec-29;Spread 20-Dec-27~Alder;0,4;95;70;40~Birch;0,4;180;140;90",
        "Tenor,Alder,Birch,Remarks~1,40,90,checked~3,70,140,~5,95,180,~Recovery,40%,40%,",
        "name,tenor,maturity,spread,recovery~Alder,9Y,2027-12-20,40,0.4~Birch,1y,,90,~ALDER.,3Y,,70,~Birch,3Y,,140,0.4~Alder,5Y,,95,~Birch,5Y,,180,",
        "date,name,term,par spread %,recovery~2026-11-05,Alder,1Y,9,0.4~2026-11-06,Alder,1Y,0.4,0.4~2026-11-06,Alder,3Y,0.7,0.4~2026-11-06,Alder,5Y,0.95,0.4~2026-11-06,Birch,1Y,0.9,0.4~2026-11-06,Birch,3Y,1.4,0.4~2026-11-06,Birch,5Y,1.8,0.4"
      })
  void everyLayoutGivesOnePrice(String table) throws IOException {
    Path deal = sample("tenors-in-rows");
    Files.writeString(folder.resolve("names.csv"), table.replace('~', '\n'));
    assertThat(Run.of("price", deal, "--json").each("parSpreadBp", 0))
        .isCloseTo(136.86, within(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "name,tenor,spread,recovery~Alder,1Y,40,0.4~Alder,5Y,95,0.3|0.3 in",
        "name,tenor,spread,recovery~Alder,1Y,40,0.4~Alder,5Y,9x5,0.4|row 3, column \"spread\"",
        "name,tenor,tier,spread,recovery~Alder,5Y,SNR,40,0.4~Alder,5Y,SUB,95,0.4|{\"tier\": \"SNR\"}",
        "name,tenor,5Y,recovery~Alder,3Y,40,0.4|has tenors that the quotes' titles do not",
        "name,5Y,recovery,LGD~Alder,40,0.4,0.75|loss given default",
        "name,2029-11-01,recovery~Alder,40,0.4|no standard CDS",
        "<html><table><tr><td>name</td></tr></table></html>|is HTML",
        "%PDF-1.7|is a PDF",
        "[{\"name\": \"Alder\"}]|is JSON"
      })
  void whatCannotBeReadIsNamed(String table, String message) throws IOException {
    Path deal = sample("tenors-in-rows");
    Files.writeString(folder.resolve("names.csv"), table.replace('~', '\n'));
    Run.of("price", deal).assertRefused(message);
  }

  @Test
  void sidesAreRefusedUnlessTheSignsHaveThem() throws IOException {
    Path deal = sample("notional-side");
    Run.of("price", deal).assertRefused("Buy/Sell", "negative");
    edited(folder.resolve("n.csv"), "2500000,Buy", "-2500000,Buy");
    assertThat(Run.of("price", deal).status()).isZero();
  }

  @Test
  void baseCorrelationsMayBeLinear() throws IOException {
    Path deal =
        edited(
            sample("base-correlation-table"),
            "\"skew.csv\"",
            "\"skew.csv\", \"interpolation\": \"linear\"");
    assertThat(Run.of("price", deal, "--json").each("parSpreadBp", 0))
        .isCloseTo(182.26, within(0.02));
    Files.writeString(
        folder.resolve("skew.csv"),
        "Attach,Detach,5Y\n0%,3%,38%\n3%,7%,47%\n7%,15%,62%\n15%,100%,100%\n");
    assertThat(Run.of("price", deal, "--json").each("parSpreadBp", 0))
        .isCloseTo(182.26, within(0.02));
  }

  @Test
  void aColumnThatChoosesRowsIsNoPool() throws IOException {
    Path deal = sample("notional-side");
    Files.writeString(
        folder.resolve("n.csv"),
        "name,book,notional\nAlder Corp,7,100\nAlder Corp,8,900\nBirch Ltd,7,100\n");
    Run run =
        Run.of(
            "price",
            edited(deal, "\"n.csv\"", "{\"file\": \"n.csv\", \"where\": {\"book\": 7}}"),
            "--json");
    assertThat(run.each("detach", 0)).isCloseTo(30, within(1e-9));
    assertThat(warnings(run)).doesNotContain("book");
  }

  @Test
  void aDiagonalMayBeRounded() throws IOException {
    Path deal = sample("matrix-rounding");
    double[] rounded = Run.of("price", deal, "--json").each("parSpreadBp");
    edited(folder.resolve("m.csv"), "1.0000000000000002", "1");
    // A name in a title is no unit.
    edited(folder.resolve("m.csv"), "Birch Ltd", "BP");
    edited(folder.resolve("names.csv"), "Birch Ltd", "BP");
    assertThat(Run.of("price", deal, "--json").each("parSpreadBp")).containsExactly(rounded);
  }

  @Test
  void target2IsTheEuroCalendar() throws IOException {
    Path deal = sample("target2");
    String named = Run.of("price", deal, "--json").out();
    assertThat(named)
        .isNotEmpty()
        .isEqualTo(Run.of("price", edited(deal, "TARGET2", "EUTA"), "--json").out());
    Run.of("price", edited(deal, "EUTA", "TARGET9")).assertRefused("unknown calendar");
  }

  private double[] fitted(Path deal, String quotes) {
    return Run.of(
            "calibrate", "base-correlation", deal, "--quotes", folder.resolve(quotes), "--json")
        .json()
        .get("correlation")
        .get("base")
        .items()
        .stream()
        .mapToDouble(point -> point.get("correlation").number())
        .toArray();
  }

  @Test
  void aPriceIsAPrice() throws IOException {
    assertThat(fitted(sample("quotes-price-title"), "q.csv"))
        .containsExactly(new double[] {0.1892}, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Attach,Detach,Upfront,Running~0%,15%,46,500~15%,40%,0,470",
        "Attach,Detach,Upfront,Running~0%,15%,46,500~15%,40%,,470",
        "Attach,Detach,Upfront %,Spread~0%,15%,46,500~15%,40%,,470",
        "Attach,Detach,Price,Spread,Coupon~0%,15%,54,,500~15%,40%,,470,100"
      })
  void titlesSayWhatKindAQuoteIs(String table) throws IOException {
    Path deal = sample("quotes-upfront-title");
    Files.writeString(folder.resolve("q.csv"), table.replace('~', '\n'));
    Files.writeString(
        folder.resolve("plain.csv"), "attach,detach,mid,couponBp\n0%,15%,46,500\n15%,40%,470,\n");
    assertThat(fitted(deal, "q.csv")).containsExactly(fitted(deal, "plain.csv"), within(1e-5));
  }

  @Test
  void trancheQuotesRollAsAnIndexDoes() throws IOException {
    Path deal = sample("index-quarterly-roll").resolveSibling("cal.json");
    assertThat(fitted(deal, "q-tenor.csv")).containsExactly(fitted(deal, "q-date.csv"));
  }

  private List<Double> pnl(String scenarios) throws IOException {
    Path out = folder.resolve("out.csv");
    Run run =
        Run.of(
            "revalue",
            folder.resolve("book.json"),
            "--scenarios",
            folder.resolve(scenarios),
            "-o",
            out);
    assertThat(run.status()).as(run.err()).isZero();
    return Files.readAllLines(out).stream()
        .skip(1)
        .map(line -> Double.parseDouble(line.replaceFirst(".*,", "")))
        .toList();
  }

  @Test
  void aScenariosTenorShocksThatQuote() throws IOException {
    sample("scenario-tenor");
    assertThat(pnl("sc.csv").stream().mapToDouble(each -> each).toArray())
        .containsExactly(new double[] {-7.5, -1143.8, 0}, within(0.5));

    StringBuilder table = new StringBuilder("scenario,tenor,spreadBp,spreadPercent\nwhole,,3,10\n");
    Stream.of("6M", "1Y", "2Y", "3Y", "4Y", "5Y", "7Y", "10Y")
        .forEach(tenor -> table.append("each,").append(tenor).append(",3,10\n"));
    Files.writeString(folder.resolve("all.csv"), table);
    List<Double> both = pnl("all.csv");
    assertThat(both.getLast()).isCloseTo(both.getFirst(), withinPercentage(1e-6));

    Files.writeString(
        folder.resolve("pd.csv"),
        "scenario,tenor,spreadBp,spreadPercent\nwhole,,3,10\neach,1Y,3,10\neach,3Y,3,10\n");
    String quoted = Files.readString(folder.resolve("n29.csv"));
    Files.writeString(
        folder.resolve("n29.csv"), "name,recovery,pd_1y,pd_3y\nA,0.4,0.01,0.05\nB,0.3,0.02,0.04\n");
    both = pnl("pd.csv");
    assertThat(both.getLast()).isCloseTo(both.getFirst(), withinPercentage(1e-6));

    Files.writeString(folder.resolve("n29.csv"), quoted);
    Files.writeString(folder.resolve("odd.csv"), "scenario,name,tenor,spreadBp\nup,US020,8Y,1\n");
    Run.of(
            "revalue",
            folder.resolve("book.json"),
            "--scenarios",
            folder.resolve("odd.csv"),
            "-o",
            folder.resolve("o.csv"))
        .assertRefused("no 8Y quote");
  }

  @Test
  void aTotalIsNoScenario() throws IOException {
    sample("scenario-total-row");
    assertThat(pnl("scen.csv")).hasSize(3);
  }
}
