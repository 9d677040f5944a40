package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.Book;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Explanation;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Trade;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Risk figures under an index, on loans and in a margin file, against what each stands for. */
class RiskFaultsTest {
  @TempDir Path folder;

  private static Sample sample(String name) {
    return new Sample("risk/" + name);
  }

  /** By "trade,scenario". */
  private Map<String, Double> revalue(Path book, Path scenarios) throws IOException {
    Path out = folder.resolve("pnl.csv");
    assertThat(Run.of("revalue", book, "--scenarios", scenarios, "-o", out).status()).isZero();
    return Files.readAllLines(out).stream()
        .skip(1)
        .collect(
            Collectors.toMap(
                line -> line.substring(0, line.lastIndexOf(',')),
                line -> Double.valueOf(line.substring(line.lastIndexOf(',') + 1))));
  }

  @Test
  void rateRiskRepricesTheIndex() {
    assertThat(Run.of("risk", sample("rate01-index").file("deal.json"), "--json").each("rate01", 0))
        .isCloseTo(0.563, within(0.001));
  }

  @Test
  void aLoanPoolsSpreadRiskIsARepricing() {
    Deal deal = Deal.read(sample("loan-cs01").file("deal.json"));
    try (Pricer pricer = Pricer.builder(deal.trade(), deal.market()).build()) {

      double risk = pricer.risk().spreadDv01(0);
      double slope = 0;
      for (double bp : new double[] {0.5, -0.5}) {
        Market moved =
            deal.market().toBuilder(
                    credit ->
                        credit.withCurve(
                            CreditCurve.ofHazard(
                                credit.curve().quotes()[0] + 1e-4 * bp / (1 - credit.recovery()))))
                .build();
        try (Pricer other =
            Pricer.builder(deal.trade(), moved).integrationTolerance(1e-7).build()) {
          slope += other.price().presentValue(0) / bp / 2;
        }
      }
      assertThat(risk).isCloseTo(slope, withinPercentage(0.1));
    }
  }

  /** The index's basis scales each name's spreads by about 0.99. */
  @Test
  void oneNameCostsAnIndexWhatItCostsThatNamesSwap() throws IOException {
    Sample sample = sample("index-jump");
    Map<String, Double> pnl = revalue(sample.file("book.json"), sample.file("s.csv"));
    assertThat(pnl.get("index,default")).isCloseTo(-217_974, withinPercentage(1));
    assertThat(pnl.get("index,widen")).isCloseTo(-320_914, withinPercentage(1));
    Book book = Book.read(sample.file("book.json"));
    try (Pricer pricer = Pricer.builder(book.trades().get("index"), book.market()).build()) {
      double before = pricer.price().presentValue(0);
      assertThat(pricer.risk().jumpToDefault(0, 0))
          .isCloseTo(pnl.get("index,default"), withinPercentage(0.01));
      pricer.updateDefault(0, 0.3);
      Result after = pricer.price();
      assertThat(after.presentValue(0) - after.realisedLoss(0) - before)
          .isCloseTo(pnl.get("index,default"), withinPercentage(0.01));
      assertThat(pricer.market().indices().getFirst().levels().getFirst().quote())
          .isCloseTo(100 - after.upfrontPercent(0), within(0.001))
          .isGreaterThan(106.8);
    }
  }

  @Test
  void theIndexHedgeCancelsATickOfTheLevels() throws IOException {
    Sample sample = sample("index-hedge");
    Book book = Book.read(sample.file("book.json"));
    Map<String, Double> pnl = revalue(sample.file("book.json"), sample.file("s.csv"));
    try (Pricer pricer = Pricer.builder(book.trades().get("equity"), book.market()).build()) {
      double hedge =
          -pricer.risk().tradedIndexHedgeRatio(0) / 8.010 * pnl.get("hedge 8.010x,IG+1bp");
      assertThat(hedge).isCloseTo(-pnl.get("equity,IG+1bp"), withinPercentage(0.6));
    }
  }

  @Test
  void whenOnlyTheDateMovesAllButTimeIsRoll() {
    Sample sample = sample("explain-roll");
    Run why =
        Run.of("explain", sample.file("deal.json"), "--to", sample.file("later.json"), "--json");
    assertThat(why.each("roll", 0)).isCloseTo(-19_860, within(1.0));
    assertThat(why.each("unexplained", 0)).isCloseTo(0, within(0.01));
  }

  @Test
  void aMoveOfTheLevelsHasItsOwnLine() throws IOException {
    Sample sample = sample("index-hedge");
    Path later =
        sample
            .changed(folder, "market.json", "\"spreadBp\": 53", "\"spreadBp\": 56")
            .resolve("market.json");
    Json why =
        Run.of("explain", sample.file("book.json"), "--to", later, "--json")
            .json()
            .get("trades")
            .items()
            .getFirst();
    assertThat(why.get("indexLevels").number())
        .isLessThan(-100_000)
        .isCloseTo(why.get("change").number(), withinPercentage(1e-6));
    assertThat(why.get("otherNames").number()).isCloseTo(0, within(0.01));
  }

  @Test
  void aDefaultIsExplainedAsItsJumpWhenTheLevelMovesByItsShare() {
    Book book = Book.read(sample("index-jump").file("book.json"));
    Trade swap = book.trades().get("index");
    try (Pricer pricer = Pricer.builder(swap, book.market()).build()) {
      double jump = pricer.risk().jumpToDefault(0, 0);
      pricer.updateDefault(0, 0.3);
      Explanation why =
          Explanation.between(
              Pricer.builder(swap, book.market()), Pricer.builder(swap, pricer.market()), 3);
      assertThat(why.part(Explanation.Cause.DEFAULTS, 0) + why.lossesPaid(0))
          .isCloseTo(jump, withinPercentage(0.01));
      assertThat(new double[] {why.indexLevels(0), why.unexplained(0)})
          .containsExactly(new double[2], within(0.1));
    }
  }

  /** The sum of the amounts by trade, risk type and qualifier. */
  private Map<List<String>, Double> crif(Path book) throws IOException {
    Path out = folder.resolve("crif.csv");
    assertThat(Run.of("risk", book, "--crif", out).status()).isZero();
    return Files.readAllLines(out).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .collect(
            Collectors.toMap(
                cells -> List.of(cells[0], cells[3], cells[4]),
                cells -> Double.valueOf(cells[8]),
                Double::sum));
  }

  @Test
  void aFamilyOfIndicesNetsAndEveryTradeHasItsRatesAndCurrency() throws IOException {
    Sample sample = sample("crif-series");
    Map<List<String>, Double> rows = crif(sample.file("book.json"));
    assertThat(rows)
        .containsKeys(
            List.of("s46", "Risk_BaseCorr", "CDX IG"), List.of("s47", "Risk_BaseCorr", "CDX IG"));
    Json first =
        Run.of("risk", sample.file("book.json"), "--json").json().get("trades").items().getFirst();
    assertThat(rows.get(List.of("s46", "Risk_IRCurve", "USD")))
        .isCloseTo(first.get("rate01").number(), withinPercentage(0.1));
    assertThat(rows.get(List.of("s46", "Risk_FX", "USD")))
        .isCloseTo(0.01 * first.get("presentValue").number(), withinPercentage(1e-6));
    assertThat(crif(sample.file("shared-skew.json")))
        .containsKey(List.of("t", "Risk_BaseCorr", "CDX IG"));
    assertThat(
            crif(
                sample
                    .changed(
                        folder,
                        "shared-skew.json",
                        "\"constituents\"",
                        "\"family\": \"CDX.NA.IG\", \"constituents\"")
                    .resolve("shared-skew.json")))
        .containsKey(List.of("t", "Risk_BaseCorr", "CDX.NA.IG"));
  }

  @Test
  void aCrifHasEveryTradeOrIsNotWritten() throws IOException {
    Sample sample = sample("crif-square");
    Map<List<String>, Double> rows = crif(sample.file("book.json"));
    Json square =
        Run.of("price", sample.file("book.json"), "--json")
            .json()
            .get("trades")
            .items()
            .getFirst()
            .get("tranches")
            .items()
            .getFirst();
    assertThat(rows.get(List.of("square", "Risk_CreditNonQ", "square")))
        .isCloseTo(-1e-4 * square.get("riskyAnnuity").number(), withinPercentage(1e-6));
    assertThat(rows).containsKey(List.of("hedges/cds", "Risk_CreditQ", "Q15"));

    Path out = folder.resolve("partial.csv");
    Run broken =
        Run.of(
            "risk",
            sample.changed(folder, "book.json", "\"N15\"", "\"Nobody\"").resolve("book.json"),
            "--crif",
            out);
    assertThat(broken.status()).isEqualTo(2);
    assertThat(broken.err()).contains("[crif-not-written]");
    assertThat(out).doesNotExist();
  }
}
