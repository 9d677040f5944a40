package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a deal whose convolution is corrected, every command gives what a pricer in Java does. */
class OneRuleTest {
  private static final String TRADE =
      """
      {"schedule": {"years": 5, "paymentsPerYear": 1}, "notionals": "pools.csv", "tranches": [{"attach": "0%", "detach": "2%", "couponBp": 100}],
       "children": [{"pool": "A", "attach": "5%", "detach": "8%"}, {"pool": "B", "attach": "5%", "detach": "8%"}, {"pool": "C", "attach": "5%", "detach": "8%"}, {"pool": "D", "attach": "5%", "detach": "8%"}]}""";

  @TempDir Path folder;

  private Path market(String name, double first) throws IOException {
    StringBuilder names = new StringBuilder("name,recovery,hazard\n");
    StringBuilder pools = new StringBuilder("name,A,B,C,D\n");
    for (int i = 0; i < 70; i++) {
      names.append("N" + i + "," + (0.3 + 0.003 * i) + "," + (i == 0 ? first : 0.012) + "\n");
      pools.append(
          "N" + i + (i < 30 ? ",10,10,10,10\n" : i % 2 == 0 ? ",10,,10,\n" : ",,10,,10\n"));
    }
    Files.writeString(folder.resolve(name + ".csv"), names);
    Files.writeString(folder.resolve("pools.csv"), pools);
    return Files.writeString(
        folder.resolve(name + ".json"),
        "{\"discount\": {\"times\": [5], \"zeroRates\": [0.04]}, \"correlation\": 0.05, \"names\": \""
            + name
            + ".csv\"}");
  }

  @Test
  void priceRiskExplainAndRevalueAgree() throws IOException {
    market("today", 0.012);
    Path later = market("later", 0.012 + 1e-3 / 0.7);
    Path file =
        Files.writeString(
            folder.resolve("deal.json"), "{\"trade\": " + TRADE + ", \"market\": \"today.json\"}");
    Path book =
        Files.writeString(
            folder.resolve("book.json"),
            "{\"trades\": [\"deal.json\"], \"market\": \"today.json\"}");
    Path scenarios =
        Files.writeString(folder.resolve("s.csv"), "scenario,name,spreadBp\nup,N0,10\n");
    Deal deal = Deal.read(file);
    try (Pricer pricer = Pricer.builder(deal.trade(), deal.market()).build()) {
      Result start = pricer.price();
      assertThat(start.isCorrected()).as(start.engineReason()).isTrue();
      assertThat(Run.of("price", file, "--json").each("presentValue", 0))
          .isEqualTo(start.presentValue(0));
      assertThat(Run.of("risk", file, "--json").each("spreadDv01", 0))
          .isCloseTo(
              IntStream.range(0, 70).mapToDouble(name -> pricer.risk().cs01(0, name)).sum(),
              withinPercentage(0.05));

      pricer.updateCurve(0, new double[] {0.012 + 1e-3 / 0.7});
      double change = pricer.price().presentValue(0) - start.presentValue(0);
      Json explained =
          Run.of("explain", file, "--to", later, "--json")
              .json()
              .get("tranches")
              .items()
              .getFirst();
      assertThat(explained.get("spreads").number()).isCloseTo(change, withinPercentage(0.01));
      assertThat(
              Run.of("revalue", book, "--scenarios", scenarios, "-o", folder.resolve("out.csv"))
                  .status())
          .isZero();
      assertThat(
              Double.parseDouble(
                  Files.readAllLines(folder.resolve("out.csv")).getLast().replaceFirst(".*,", "")))
          .isCloseTo(change, withinPercentage(0.01));
    }
  }

  @Test
  void aScenarioThatIsTooFarForTheCorrectionIsSimulated() throws IOException {
    market("today", 0.012);
    Files.writeString(
        folder.resolve("deal.json"), "{\"trade\": " + TRADE + ", \"market\": \"today.json\"}");
    Path book =
        Files.writeString(
            folder.resolve("book.json"),
            "{\"trades\": [\"deal.json\"], \"market\": \"today.json\"}");
    Path scenarios =
        Files.writeString(folder.resolve("s.csv"), "scenario,spreadPercent\ntight,-60\n");
    List<String> rows = new ArrayList<>();
    for (String engine : List.of("auto", "mc")) {
      Run run =
          Run.of(
              "revalue",
              book,
              "--scenarios",
              scenarios,
              "-o",
              folder.resolve("out.csv"),
              "--engine",
              engine,
              "--json");
      assertThat(run.json().get("warnings").items()).isEmpty();
      rows.add(Files.readAllLines(folder.resolve("out.csv")).getLast());
    }
    assertThat(rows.getFirst()).isEqualTo(rows.getLast());
  }
}
