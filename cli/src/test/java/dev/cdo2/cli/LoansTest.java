package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.pricing.LiveBook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loan tapes, balances and recovery models as files give them. */
class LoansTest {
  private static final Path CASES = Run.EXAMPLES.resolveSibling("golden/cases");
  private static final String TAPE =
      """
      Obligor,EAD,PD,LGD,Maturity,Amortisation
      Alder,400,0.02,0.5,1.5,bullet
      Birch,600,0.05,0.25,4,linear
      Alder,100,0.02,0.1,9,bullet
      """;

  @TempDir Path folder;

  private Run price(String tape, String trade, String market) throws IOException {
    Files.writeString(folder.resolve("tape.csv"), tape);
    return Run.of(
        "price",
        "--json",
        Files.writeString(
            folder.resolve("deal.json"),
            """
            {"trade": {"schedule": {"years": 3, "paymentsPerYear": 1}, "legs": "period-end", "recoveryWritesDown": true,
                       "notionals": "tape.csv", "tranches": [{"attach": "0%%", "detach": "100%%"}] %s},
             "market": {"valuationDate": "2027-01-01", "discount": {"times": [1], "zeroRates": [0]},
                        "names": "tape.csv", "correlation": 0.3 %s}}"""
                .formatted(trade, market)));
  }

  @Test
  void aBookThatMovesOnHasThePriceOfItsFilesReadOnThatDay() throws IOException {
    Files.writeString(
        folder.resolve("owed.csv"),
        "name,date,balance\nDogwood,2027-01-01,500\nDogwood,2027-02-10,400\nDogwood,2028-06-01,100\n");
    var _ =
        price(
            """
      Obligor,EAD,PD,LGD,Maturity,Amortisation,Rate
      Alder,400,0.02,0.5,2028-02-01,bullet,
      Birch,600,0.05,0.25,2029-05-20,annuity,7%
      Cedar,300,0.04,0.6,2028-09-09,linear,
      Dogwood,500,0.03,0.4,,,
      Elm,200,0.06,0.7,18M,linear,
      """,
            ", \"replenishUntil\": \"2027-07-01\", \"balances\": \"owed.csv\"", "");
    Path file = folder.resolve("deal.json");
    Deal first = Deal.read(file);
    try (LiveBook book = LiveBook.builder(first.market()).trade("pool", first.trade()).build()) {
      for (String day : List.of("2027-03-15", "2028-01-01")) {
        double before = book.result(0).parSpreadBp(0);
        book.updateValuationDate(LocalDate.parse(day));
        Path later =
            Files.writeString(
                folder.resolve("later.json"), Files.readString(file).replace("2027-01-01", day));
        assertThat(book.result(0).parSpreadBp(0))
            .isNotCloseTo(before, withinPercentage(0.01))
            .isCloseTo(
                Run.of("price", later, "--json").each("parSpreadBp", 0), withinPercentage(1e-6));
      }
      // Only the last two have not matured by then.
      book.updateValuationDate(LocalDate.parse("2029-06-01"));
      assertThat(book.result(0).protectionLeg(0))
          .isCloseTo(
              loss(0.03, 0.4, _ -> 500)
                  + loss(0.06, 0.7, time -> 200 * Math.max(0, 1 - time / 1.5)),
              withinPercentage(0.05));
    }
  }

  /** Of a loan over three years, summed in steps of about an hour. */
  private static double loss(double pd, double lgd, DoubleUnaryOperator owed) {
    return IntStream.range(0, 30_000)
        .mapToDouble(
            k ->
                (Math.pow(1 - pd, k / 1e4) - Math.pow(1 - pd, (k + 1) / 1e4))
                    * lgd
                    * owed.applyAsDouble((k + 0.5) / 1e4))
        .sum();
  }

  private static double tapeLoss(double alderYears, DoubleUnaryOperator birch) {
    return loss(0.02, 0.5, t -> t < alderYears ? 400 : 0)
        + loss(0.02, 0.1, _ -> 100)
        + loss(0.05, 0.25, birch);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Obligor|Obligor",
        "Obligor|Borrower ID",
        "1.5,|2028-07-01,",
        "1.5,|18M,",
        "linear|Straight-Line",
        "Amortisation|AMORTIZATION TYPE",
        "0.25|25%",
        "9,bullet|,",
        "Alder,100|ALDER,100",
        "EAD|Notional",
        "PD|pd_1y"
      })
  void aTapeServesAsBothTables(String old, String replacement) throws IOException {
    assertThat(price(TAPE.replace(old, replacement), "", "").each("protectionLeg", 0))
        .isCloseTo(
            tapeLoss(replacement.startsWith("2028") ? 547 / 365.0 : 1.5, t -> 600 - 150 * t),
            within(2e-3));
  }

  /** Birch is repaid in 48 instalments at 1% a month, the first a month from today. */
  @ParameterizedTest
  @CsvSource({"annuity, 1", "FRXX, '\"2028-01-01\"'", "Level payment, '\"12M\"'"})
  void annuitiesArePrepaidOnceReplenishmentEnds(String word, String until) throws IOException {
    double[] owed = new double[49];
    owed[0] = 600;
    for (int month = 1; month < owed.length; month++) {
      owed[month] = 1.01 * owed[month - 1] - 6 / (1 - Math.pow(1.01, -48));
    }
    assertThat(
            price(
                    "Obligor,EAD,PD 1Y,LGD,Maturity,Amortisation,Rate\nBirch,600,0.05,0.25,4,"
                        + word
                        + ",12%\n",
                    ", \"prepaymentRate\": \"20%\", \"replenishUntil\": " + until,
                    "")
                .each("protectionLeg", 0))
        .isCloseTo(
            loss(0.05, 0.25, t -> t < 1 ? 600 : owed[(int) (12 * (t - 1))] * Math.pow(0.8, t - 1)),
            within(2e-3));
  }

  @Test
  void ratingsGiveCurvesAndKeepTheirSigns() throws IOException {
    String ratings =
        ", \"ratings\": [{\"rating\": \"BB+\", \"pd_1y\": 0.02}, {\"rating\": \"BB\", \"pd_1y\": 0.03}, {\"rating\": \"BB-\", \"pd_1y\": 0.05}]";
    String tape =
        TAPE.replace("PD", "Internal Rating").replace("0.02", "bb+").replace("0.05", "BB−");
    assertThat(price(tape, "", ratings).each("protectionLeg", 0))
        .isCloseTo(tapeLoss(1.5, t -> 600 - 150 * t), within(2e-3));
    price(tape.replace("BB−", "B"), "", ratings)
        .assertRefused("row 3", "rating \"B\" has no curve");
    price(tape.replace("BB−", "ND5"), "", ratings).assertRefused("row 3", "fill in its rating");
    price(tape, "", "").assertRefused("market.ratings");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
"prepaymentRate": 8||trade.prepaymentRate
"prepaymentRate": -0.01||from 0 to below 1
"replenishUntil": 3.5||after the trade's maturity
"replenishUntil": "2031-01-01"||after the trade's maturity
"paydown": "reverse"||unknown paydown
"paydown": {"proRataUntilLoss": 1.5}||write it with its sign
"paydown": "pro-rata"|"stochasticRecovery": {"floor": 0}|pro-rata paydown cannot be combined with stochastic recovery
"paydown": "pro-rata", "children": [{"pool": "EAD", "attach": "0%", "detach": "50%"}]||pro-rata paydown cannot be combined with children
""",
      quoteCharacter = '~')
  void aPoolsBadTermsAreRefused(String trade, String market, String message) throws IOException {
    price(TAPE, ", " + trade, market == null ? "" : ", " + market).assertRefused(message);
  }

  /**
   * With no defaults, a quarter of the pool is repaid in each year, and the lower 60% gets its
   * share of that, or only what reaches it.
   */
  @ParameterizedTest
  @CsvSource({"pro-rata, 180, 120, 60", "sequential, 240, 200, 100"})
  void flowsFollowThePaydown(String paydown, double first, double second, double third)
      throws IOException {
    price(
        "name,ead,hazard,lgd,maturity,amortisation\nA,400,0,0.4,4,linear\n",
        ", \"paydown\": \"" + paydown + "\"",
        "");
    Path deal = folder.resolve("deal.json");
    Files.writeString(
        deal, Files.readString(deal).replace("\"100%\"", "\"60%\", \"couponBp\": 1000"));
    List<Json> flows =
        Run.of("price", deal, "--json")
            .json()
            .get("tranches")
            .items()
            .getFirst()
            .get("flows")
            .items();
    double[] balances = {240, first, second, third};
    for (int year = 0; year < 3; year++) {
      assertThat(flows.get(year).get("balance").number())
          .isCloseTo(balances[year + 1], within(1e-5));
      assertThat(flows.get(year).get("principal").number())
          .isCloseTo(balances[year] - balances[year + 1], within(1e-5));
      assertThat(flows.get(year).get("premium").number())
          .isCloseTo(0.1 * balances[year], within(1e-5));
    }
    Path workbook = folder.resolve("prices.xlsx");
    assertThat(Run.of("price", deal, "-o", workbook).status()).isZero();
    Table sheet =
        Tables.open(
            "{\"file\": \"" + workbook + "\", \"sheet\": \"flows\"}",
            new TableKind(List.of("balance"::equals)));
    assertThat(sheet.number(sheet.rows().get(1), sheet.require("balance")))
        .isCloseTo(second, within(1e-5));
  }

  /** Rates are 0 and each tranche is at par, so its premiums add up to its losses. */
  @ParameterizedTest
  @ValueSource(strings = {"period-end", "continuous"})
  void flowsAddUpToTheLegs(String legs) throws IOException {
    price(TAPE, ", \"paydown\": {\"proRataUntilLoss\": \"10%\"}", "");
    Path deal = folder.resolve("deal.json");
    Files.writeString(
        deal, Files.readString(deal).replace("period-end", legs).replace("100%", "30%"));
    Json tranche = Run.of("price", deal, "--json").json().get("tranches").items().getFirst();
    ToDoubleFunction<String> sum =
        key ->
            tranche.get("flows").items().stream().mapToDouble(flow -> flow.get(key).number()).sum();
    assertThat(sum.applyAsDouble("loss"))
        .isCloseTo(tranche.get("protectionLeg").number(), withinPercentage(1e-6));
    assertThat(sum.applyAsDouble("premium"))
        .isCloseTo(sum.applyAsDouble("loss"), withinPercentage(0.01));
    assertThat(
            sum.applyAsDouble("loss")
                + sum.applyAsDouble("principal")
                + tranche.get("flows").items().getLast().get("balance").number())
        .isCloseTo(330, within(1e-9));
  }

  @Test
  void repaymentsShortenTheLife() throws IOException {
    Run run =
        price(
            "name,ead,hazard,lgd,maturity,amortisation\nA,300,0,0.4,3,linear\nB,100,0,0.4,2,bullet\n",
            "",
            "");
    assertThat(run.each("weightedAverageLife", 0))
        .isCloseTo((100 + 200 + 300 + 2 * 100) / 400.0, within(1e-9));
    assertThat(run.each("probabilityOfLoss", 0)).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,date,balance\nBirch,2028-01-01,500\nBirch,2029-01-01,50\n",
        "name;1;2\nbirch;500;50\n",
        "name,1Y,2029-01-01\nBirch,500,50\n",
        "name,years,balance\nBirch,2,5\nBirch,0,60\nBirch,1,50\n"
      })
  void aTableOfBalancesShapesALoan(String balances) throws IOException {
    Files.writeString(folder.resolve("balances.csv"), balances);
    assertThat(price(TAPE, ", \"balances\": \"balances.csv\"", "").each("protectionLeg", 0))
        .isCloseTo(
            tapeLoss(
                1.5,
                t -> t < 1 ? 600 : t < (balances.contains("2029") ? 731 / 365.0 : 2) ? 500 : 50),
            within(2e-3));
  }

  @Test
  void aContractsRecoveryReplacesEachLoans() throws IOException {
    assertThat(price(TAPE, ", \"fixedRecovery\": \"30%\"", "").each("protectionLeg", 0))
        .isCloseTo(
            loss(0.02, 0.7, t -> t < 1.5 ? 500 : 100) + loss(0.05, 0.7, t -> 600 - 150 * t),
            within(2e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "linear|DEXX|row 3, column \"Amortisation\": unknown amortisation \"DEXX\"",
        "linear|annuity|row 3, column \"Amortisation\": an annuity needs its interest rate",
        "linear|ND1|gives no amortisation",
        "4,linear|,linear|needs a maturity",
        "1.5,|2026-01-01,|has matured",
        "1.5,|soon,|is not a time",
        "100,0.02|100,0.03|default together",
        "0.25|1.25|loss given default",
        "Birch|''|row 3, column \"Obligor\": a name is blank",
        "Alder|''|row 2, column \"Obligor\": a name is blank",
        "Alder,100|Alder,-100|both long and short"
      })
  void aBadTapeIsRefused(String old, String replacement, String message) throws IOException {
    price(TAPE.replace(old, replacement), "", "").assertRefused("tape.csv", message);
  }

  @Test
  void otherBadTermsAreRefused() throws IOException {
    price("name,ead,pd_1y,lgd,recovery\nA,1,0.01,0.45,0.45\n", "", "")
        .assertRefused("row 2", "not 1 less the recovery");
    price(TAPE, ", \"balances\": [{\"name\": \"Birch\", \"years\": 1, \"balance\": -5}]", "")
        .assertRefused("trade.balances", "negative");
    price(TAPE, ", \"balances\": [{\"name\": \"Birch\", \"years\": 1, \"balance\": 601}]", "")
        .assertRefused("rises from 600");
    price(TAPE, ", \"fixedRecovery\": 40", "").assertRefused("trade.fixedRecovery");
    price(
            TAPE,
            "",
            ", \"stochasticRecovery\": {\"model\": \"krekel\", \"probabilities\": [0.3, 0.3, 0.3]}")
        .assertRefused("market.stochasticRecovery", "add up to");
    price(TAPE, "", ", \"stochasticRecovery\": {\"model\": \"krekel\"}")
        .assertRefused("loans", "stochastic recovery");
  }

  @Test
  void aLossGivenDefaultIsNoRecovery() {
    Path tape = CASES.resolve("faults/loan-tape");
    assertThat(Run.of("price", tape.resolve("deal.json"), "--json").each("protectionLeg", 0))
        .isCloseTo(8150.02, within(0.01));
    assertThat(Run.of("price", tape.resolve("as-advised.json"), "--json").each("protectionLeg", 0))
        .isCloseTo(8150.02, within(0.01));
  }

  @Test
  void curvesKeepTheMarketsRecoveryUnderAContracts() {
    assertThat(
            Run.of("price", CASES.resolve("faults/fixed-recovery/deal.json"), "--json")
                .each("parSpreadBp", 0))
        .isCloseTo(1084.92, within(0.02));
  }
}
