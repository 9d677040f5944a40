package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Contracts whose terms matter, with values worked out elsewhere. */
class PriceFaultsTest {
  @TempDir Path folder;

  private static Sample sample(String name) {
    return new Sample("prices/" + name);
  }

  private static Run price(Path deal) {
    return Run.of("price", deal, "--json");
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      basket-recoveries,   deal.json,     parSpreadBp,       0, 418.51,    0.005
      basket-recoveries,   deal.json,     parSpreadBp,       1, 133.04,    0.005
      basket-recoveries,   deal.json,     parSpreadBp,       2, 50.01,     0.005
      repaid-premium,      deal.json,     riskyAnnuity,      0, 2000000,   0.01
      loan-last-coupon,    deal.json,     parSpreadBp,       0, 2743.14,   0.005
      loan-last-coupon,    deal.json,     parSpreadBp,       1, 358.43,    0.005
      loan-last-coupon,    deal.json,     parSpreadBp,       2, 2.12,      0.005
      loan-last-coupon,    riskless.json, riskyAnnuity,      0, 800,       0.0001
      loan-grid,           bullet1.json,  expectedLossShare, 0, 0.00974,   0.000005
      loan-grid,           bullet4.json,  expectedLossShare, 0, 0.00974,   0.000005
      loan-grid,           linear1.json,  expectedLossShare, 0, 0.00897,   0.000005
      loan-grid,           linear4.json,  expectedLossShare, 0, 0.00897,   0.000005
      settled-upfront,     deal.json,     presentValue,      0, 3454088,   1
      write-down,          deal.json,     presentValue,      0, 16980000,  5000
      write-down,          deal.json,     upfrontPercent,    1, -6.00,     0.005
      index-roll,          right.json,    upfrontPercent,    0, -7.50,     0.005
      index-recovery,      deal.json,     upfrontPercent,    0, -8.031,    0.0005
      any-label,           deal.json,     parSpreadBp,       0, 60,        0.005
      swap-no-correlation, deal.json,     parSpreadBp,       0, 180,       0.005
      swap-no-correlation, deal.json,     upfrontPercent,    0, 3.365,     0.0005
      index-alone,         deal.json,     parSpreadBp,       0, 341.09,    0.005
      index-alone,         deal.json,     upfrontPercent,    0, -6.400,    0.0005
      """)
  void hasItsRightValue(
      String name, String file, String field, int tranche, double right, double error) {
    Run run = sample(name).price(file);
    assertThat(run.each(field, tranche)).isCloseTo(right, within(error));
    assertThat(run.json().get("warnings").items()).isEmpty();
  }

  /** It is 30% of 10 million, and today is Friday 15 January 2027. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"tradeDate\": \"2026-10-01\"|-1",
        "\"tradeDate\": \"2027-01-11\"|-1",
        "\"tradeDate\": \"2027-01-12\"|0",
        "\"tradeDate\": \"2027-01-14\"|4",
        "\"tradeDate\": \"2026-10-01\", \"settlementDate\": \"2027-02-14\"|30"
      })
  void anUpfrontCountsUntilItIsPaid(String dates, int days) throws IOException {
    Run run =
        price(
            sample("settled-upfront")
                .changed(
                    folder,
                    "deal.json",
                    "\"tradeDate\": \"2026-10-01\",\\s*\"settlementDate\": \"2026-10-06\"",
                    dates)
                .resolve("deal.json"));
    assertThat(run.each("presentValue", 1) - run.each("presentValue", 0))
        .isCloseTo(days < 0 ? 0 : 3e6 * Math.exp(-0.04 * days / 365), within(0.01));
  }

  @Test
  void anUpfrontIsTheSameSumAfterADefault() {
    Sample sample = sample("upfront-default");
    Run why =
        Run.of("explain", sample.file("deal.json"), "--to", sample.file("later.json"), "--json");
    Json names =
        Run.of("risk", sample.file("deal.json"), "--json")
            .json()
            .get("tranches")
            .items()
            .getFirst()
            .get("names");
    double jump =
        names.items().stream()
            .filter(name -> name.get("name").text().equals("N0"))
            .findFirst()
            .orElseThrow()
            .get("jumpToDefault")
            .number();
    assertThat(jump).isCloseTo(5_575_664, withinPercentage(0.02));
    assertThat(why.each("change", 0) + why.each("lossesPaid", 0))
        .isCloseTo(jump, withinPercentage(0.02));
  }

  private static double firstSpread(Run book) {
    return book.json()
        .get("trades")
        .items()
        .getFirst()
        .get("tranches")
        .items()
        .getFirst()
        .get("parSpreadBp")
        .number();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "#N/A", ""})
  void aDefaultedNameWithNoWeightHasThatOfTheOthers(String weight) throws IOException {
    assertThat(
            firstSpread(
                price(
                    sample("zero-weight")
                        .changed(folder, "zero.csv", "(?m),0$", "," + weight)
                        .resolve("deal.json"))))
        .isCloseTo(710.09, within(0.005));
  }

  @Test
  void aWeightThatCannotBeKnownIsRefused() throws IOException {
    price(
            sample("zero-weight")
                .changed(folder, "zero.csv", "(?m)^N50,.*", "N50,2")
                .resolve("deal.json"))
        .assertRefused("N0", "give the weight that it had");
    price(
            sample("zero-weight")
                .changed(folder, "zero.csv", "(?m)^N50,.*", "N50,#N/A")
                .resolve("deal.json"))
        .assertRefused("row 52", "not known");
  }

  @ParameterizedTest
  @CsvSource({"2027-03-23, a week after", "2027-04-15, an older one", "2028-01-17, an older one"})
  void aTenorThatCouldMeanTwoSeriesIsRefused(String day, String cause) throws IOException {
    price(sample("index-roll").changed(folder, "deal.json", "2027-03-23", day).resolve("deal.json"))
        .assertRefused(cause, "give the \"maturity\"");
  }

  @Test
  void aLabelledIndexTakesNoOtherLabel() throws IOException {
    Sample sample = sample("any-label");
    price(
            sample
                .changed(folder, "deal.json", "\"tenor\"", "\"name\": \"CDX IG\", \"tenor\"")
                .resolve("deal.json"))
        .assertRefused("no index \"CDX HY\"");
    assertThat(
            price(
                    sample
                        .changed(
                            folder, "deal.json", "\"tenor\"", "\"name\": \"cdx hy\", \"tenor\"")
                        .resolve("deal.json"))
                .each("parSpreadBp", 0))
        .isCloseTo(60, within(0.005));
    String swap =
        "{\"id\": \"%1$s\", \"trade\": {\"schedule\": {\"maturity\": \"2031-12-20\"}, \"cds\": {\"index\": \"%1$s\", \"notional\": 1000, \"couponBp\": 100}}}";
    sample.changed(folder, "deal.json");
    Files.writeString(
        folder.resolve("market.json"),
        "{\"valuationDate\": \"2027-01-15\", \"discount\": {\"times\": [5], \"zeroRates\": [0.04]}, \"names\": \"names.csv\", \"index\": {\"tenor\": \"5Y\", \"spreadBp\": 60}}");
    price(
            Files.writeString(
                folder.resolve("book.json"),
                "{\"market\": \"market.json\", \"trades\": ["
                    + swap.formatted("IG")
                    + ","
                    + swap.formatted("HY")
                    + "]}"))
        .assertRefused("HY and IG");
  }

  private Run tranchesOn(String index, String names) throws IOException {
    return price(
        Files.writeString(
            folder.resolve("deal.json"),
            """
        {"trade": {"schedule": {"maturity": "2031-12-20"}, "index": "Main", "tranches": [{"attach": "3%%", "detach": "7%%"}]},
         "market": {"valuationDate": "2027-01-15", "discount": {"times": [5], "zeroRates": [0.04]}, "correlation": 0.3, %s
           "indices": {"Main": {%s "levels": [{"tenor": "3Y", "spreadBp": 45, "couponBp": 100}, {"tenor": "5Y", "price": 101.5, "couponBp": 100}]}}}}"""
                .formatted(names, index)));
  }

  @Test
  void aCountOfConstituentsIsThatManyAlikeNames() throws IOException {
    String names =
        IntStream.range(0, 125)
            .mapToObj(i -> "{\"name\": \"N" + i + "\", \"recovery\": 0.4, \"3Y\": 50, \"5Y\": 70}")
            .collect(Collectors.joining(",", "\"names\": [", "],"));
    double listed = tranchesOn("", names).each("parSpreadBp", 0);
    assertThat(tranchesOn("\"constituents\": 125,", "").each("parSpreadBp", 0))
        .isCloseTo(listed, withinPercentage(1e-4));
    assertThat(tranchesOn("\"constituents\": 125,", names).each("parSpreadBp", 0))
        .isCloseTo(listed, withinPercentage(1e-4));
    tranchesOn("", "").assertRefused("constituents", "125");
    tranchesOn("\"constituents\": 0,", "").assertRefused("constituents");
  }

  @Test
  void aResultSaysWhereEachStrikeReadTheSkew() throws IOException {
    List<Json> with = sample("top-point").price().json().get("skewReadings").items();
    List<Json> without =
        sample("top-point").price("without.json").json().get("skewReadings").items();
    assertThat(with)
        .extracting(each -> Math.round(each.get("strikePercent").number()))
        .containsExactly(7L, 11L);
    assertThat(with.getLast().get("indexStrikePercent").number())
        .isBetween(7.0, 15.0)
        .isEqualTo(without.getLast().get("indexStrikePercent").number());
    assertThat(
            with.getLast().get("correlation").number()
                - without.getLast().get("correlation").number())
        .isGreaterThan(0.005);
    assertThat(with.getLast().get("pastLastPoint").bool()).isFalse();
    Path higher =
        sample("top-point").changed(folder, "deal.json", "\"11%\"", "\"25%\"").resolve("deal.json");
    assertThat(
            price(higher).json().get("skewReadings").items().getLast().get("pastLastPoint").bool())
        .isTrue();
    assertThat(Run.of("price", higher).out()).contains("past the last fitted point");
  }

  @Test
  void loansArePaidDownByDefault() throws IOException {
    Path deal = sample("loan-life").file("deal.json");
    assertThat(Files.readString(deal)).doesNotContain("recoveryWritesDown");
    assertThat(price(deal).each("weightedAverageLife", 2)).isCloseTo(2.68, within(0.05));
  }
}
