package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.Book;
import dev.cdo2.io.json.Json;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.RiskReport;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Prices, risk and explanations of whole books. */
class BookCommandsTest {
  private static final Path TWO = Run.EXAMPLES.resolve("two-indices");
  private static final String TRADES =
      """
      {"id": "tranche", "trade": {"schedule": {"maturity": "2031-12-20"}, "tranches": [{"attach": "10%", "detach": "40%", "couponBp": 500, "notional": 1e7}]}},
      {"id": "cds", "trade": {"schedule": {"maturity": "2031-12-20"}, "cds": {"name": "bolt", "notional": 3e6, "couponBp": 100, "side": "sell"}}}""";

  @TempDir Path folder;

  private Path market(String day, int spread) throws IOException {
    return Files.writeString(
        folder.resolve(day + spread + ".json"),
        """
      {"valuationDate": "%s", "discount": {"times": [1, 5], "zeroRates": [0.03, 0.04]},
       "correlation": {"base": [{"detach": "10%%", "correlation": 0.3}, {"detach": "40%%", "correlation": 0.4}]},
       "names": [{"name": "=Acme", "recovery": 0.4, "4Y": 100, "7Y": 130, "Qualifier": "US01", "Bucket": "3"},
                 {"name": "Bolt", "recovery": 0.3, "4Y": %d, "7Y": 420}]}"""
            .formatted(day, spread));
  }

  private Path book(String day, String trades) throws IOException {
    return Files.writeString(
        folder.resolve("book.json"),
        "{\"market\": \"" + market(day, 400).getFileName() + "\", \"trades\": [" + trades + "]}");
  }

  private static double sum(Json list, String field) {
    return list.items().stream().mapToDouble(item -> item.get(field).number()).sum();
  }

  private static double largestCs01(Json risk) {
    return risk.get("names").items().stream()
        .mapToDouble(name -> Math.abs(name.get("cs01").number()))
        .max()
        .orElseThrow();
  }

  @Test
  void theExamplesHedgesLeaveAlmostNoSpreadRisk() {
    Json hedged = Run.of("risk", TWO.resolve("hedged.json"), "--json").json();
    assertThat(hedged.get("warnings").items()).isEmpty();
    assertThat(largestCs01(hedged))
        .isLessThan(0.005 * largestCs01(Run.of("risk", TWO.resolve("book.json"), "--json").json()));
    assertThat(hedged.get("spreadDv01").number())
        .isCloseTo(sum(hedged.get("trades"), "spreadDv01"), within(1e-6));
  }

  @Test
  void javaAndTheCommandGiveOneRisk() {
    Book book = Book.read(TWO.resolve("book.json"));
    LiveBook.Builder builder = LiveBook.builder(book.market());
    book.trades().forEach(builder::trade);
    Json json = Run.of("risk", TWO.resolve("book.json"), "--json").json();
    try (LiveBook live = builder.build()) {
      RiskReport report = RiskReport.sum(live.riskByTrade(2));
      assertThat(json.get("names").items())
          .hasSize(110)
          .allSatisfy(
              name -> {
                assertThat(name.get("cs01").number())
                    .isEqualTo(report.value(RiskReport.Measure.CS01, name.get("name").text()));
                assertThat(name.get("jumpToDefault").number())
                    .isEqualTo(
                        report.value(RiskReport.Measure.JUMP_TO_DEFAULT, name.get("name").text()));
              });
    }
  }

  @Test
  void anIndexIsHedgedByExactlyItself() throws IOException {
    Path deal =
        Files.writeString(
            folder.resolve("deal.json"),
            """
        {"trade": {"schedule": {"tenor": "5Y", "tradeDate": "2027-01-15"}, "cds": {"index": "hy", "notional": 1e7, "couponBp": 500}}, "market": "%s"}"""
                .formatted(TWO.resolve("market.json")));
    assertThat(Run.of("price", deal, "--json").each("upfrontPercent", 0))
        .isCloseTo(100 - 107.5, within(1e-3));
    assertThat(Run.of("risk", deal, "--json").each("tradedIndexHedgeRatio", 0))
        .isCloseTo(1, within(2e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"name\": \"bolt\"|\"name\": \"Bolts\"|unknown name",
        "\"name\": \"bolt\"|\"index\": \"IG\"|no index \"IG\"",
        "\"name\": \"bolt\"|\"name\": \"Bolt\", \"index\": \"IG\"|either a \"name\" or an \"index\"",
        "3e6|-3e6|the side for its sign",
        "\"cds\": {|\"tranches\": [], \"cds\": {|nothing else"
      })
  void aTradeThatFailsIsReportedAndLeftOut(String old, String replacement, String message)
      throws IOException {
    Path book = book("2027-01-15", TRADES.replace(old, replacement));
    for (String command : List.of("price", "risk")) {
      Run run = Run.of(command, book, "--json");
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).contains("trade \"cds\" is left out", message);
      assertThat(Json.of(run.out()).get("trades").items()).hasSize(1);
    }
  }

  @ParameterizedTest
  @CsvSource({"2027-01-14,2027-01-15,1,0.01", "2027-03-19,2027-03-22,3,0.02"})
  void timeAndPremiumAddUpToThetaEvenOverARoll(String from, String to, int days, double share)
      throws IOException {
    Path book = book(from, TRADES);
    Json why = Run.of("explain", book, "--to", market(to, 400), "--json").json();
    double theta = days * Run.of("risk", book, "--json").json().get("theta").number();
    assertThat(why.get("time").number() + why.get("premium").number())
        .isCloseTo(theta, withinPercentage(100 * share));
    assertThat(why.get("premium").number())
        .isCloseTo(days * (3e6 * 0.01 - 1e7 * 0.05) / 360, within(1e-6));
    assertThat(why.get("time").number() + why.get("roll").number())
        .isCloseTo(why.get("change").number(), within(1e-6));
  }

  @Test
  void yesterdaysRiskPredictsASmallMove() throws IOException {
    Json why =
        Run.of("explain", book("2027-01-15", TRADES), "--to", market("2027-01-15", 402), "--json")
            .json();
    assertThat(why.get("trades").items())
        .allSatisfy(
            trade ->
                assertThat(trade.get("predicted").number())
                    .isNotZero()
                    .isCloseTo(trade.get("change").number(), withinPercentage(0.5)));
  }

  @Test
  void aWorkbookHasASheetForEachTable() throws IOException {
    Path out = folder.resolve("risk.xlsx");
    Path deal =
        Files.writeString(
            folder.resolve("deal.json"),
            "{\"trade\": \"%s\", \"market\": \"%s\"}"
                .formatted(TWO.resolve("ig-mezzanine.json"), TWO.resolve("market.json")));
    for (Path file : List.of(deal, TWO.resolve("book.json"))) {
      assertThat(Run.of("risk", file, "-o", out).status()).isZero();
      try (ZipFile zip = new ZipFile(out.toFile())) {
        assertThat(
                new String(
                    zip.getInputStream(zip.getEntry("xl/workbook.xml")).readAllBytes(),
                    StandardCharsets.UTF_8))
            .contains(
                "\"risk\"",
                file.equals(deal) ? "tranches" : "namesByTrade",
                "indexDv01",
                "baseCorrelation01",
                "rate01ByPillar");
        assertThat(
                new String(
                    zip.getInputStream(zip.getEntry("xl/sharedStrings.xml")).readAllBytes(),
                    StandardCharsets.UTF_8))
            .contains("spreadDv01", "spreadGamma", "theta", "correlation01");
      }
    }
  }

  @Test
  void aCrifSharesEachQuoteBetweenItsTenorsAndSaysWhatItCannotClassify() throws IOException {
    Path crif = folder.resolve("crif.csv");
    Json risk =
        Run.of(
                "risk",
                book("2027-01-15", TRADES),
                "--crif",
                crif,
                "--currency",
                "eur",
                "--usd-rate",
                2,
                "--json")
            .json();
    Map<String, Double> dollars =
        Files.readAllLines(crif).stream()
            .skip(1)
            .map(line -> line.split(",", -1))
            .collect(
                Collectors.toMap(
                    cells -> String.join(",", List.of(cells).subList(1, 8)),
                    cells -> Double.parseDouble(cells[10]),
                    Double::sum));
    List<Json> byQuote =
        risk.get("names").items().stream()
            .filter(name -> name.get("name").text().equals("=Acme"))
            .findFirst()
            .orElseThrow()
            .get("cs01ByQuote")
            .items();

    assertThat(Files.readAllLines(crif).getFirst())
        .isEqualTo(
            "TradeID,PortfolioID,ProductClass,RiskType,Qualifier,Bucket,Label1,Label2,Amount,AmountCurrency,AmountUSD");
    assertThat(dollars.get("book,Credit,Risk_CreditQ,US01,3,5y,EUR"))
        .isCloseTo(
            2 * (0.5 * byQuote.get(0).number() + 0.6 * byQuote.get(1).number()), within(1e-6));
    assertThat(dollars.get("book,Credit,Risk_BaseCorr,Unclassified,,,"))
        .isCloseTo(2 * risk.get("correlation01").number(), within(1e-6));
    assertThat(dollars).containsKey("book,Credit,Risk_CreditQ,Bolt,Residual,3y,EUR");
    assertThat(risk.get("warnings").items().stream().map(Json::text))
        .anyMatch(text -> text.matches(".*residual bucket.*: Bolt \\[crif-assumption]"));
    Run.of("risk", folder.resolve("book.json"), "--crif", folder.resolve("book.json"))
        .assertRefused("is an input");
    Run.of("risk", folder.resolve("book.json"), "--crif", crif, "--currency", "EUR")
        .assertRefused("--usd-rate");
  }
}
