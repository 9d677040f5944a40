package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables of spreads and rates as desks keep them, starting from the starter deal. */
class DeskFilesTest {
  @TempDir Path folder;
  private Path deal;
  private double[] clean;

  @BeforeEach
  void start() {
    assertThat(Run.of("init", folder).status()).isZero();
    deal = folder.resolve("deal.json");
    clean = price().each("parSpreadBp");
  }

  private Run price() {
    return Run.of("price", deal, "--backend", "scalar", "--json");
  }

  private void edit(String file, String regex, String replacement) throws IOException {
    String text = Files.readString(folder.resolve(file));
    assertThat(text).containsPattern(regex);
    Files.writeString(folder.resolve(file), text.replaceAll(regex, replacement));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      name,recovery,1Y,3Y,5Y           | Company ,Recovery rate,12 Mo,3 Yr,5Y_Spread
      name,recovery,1Y,3Y,5Y           | TICKER,RR,Spread 1y (bp),cds_36m,5 years
      (?m),(\\w+),(\\w+),(\\w+)$       | ,$3,$1,$2
      (?m),20,38,55$                   | ,0.2%,0.38%,0.55%
      (?m)(,5Y$)?(?<=[0-9Y])$          | $1,,8M
      """)
  void spellingsAndOrdersOfTenors(String regex, String replacement) throws IOException {
    edit("names.csv", regex, replacement);
    assertThat(price().each("parSpreadBp")).containsExactly(clean, within(1e-8));
  }

  @Test
  void aGapInACurveIsBridged() throws IOException {
    edit("names.csv", "20,38,55", "20,#N/A,55");
    assertThat(price().each("parSpreadBp")[0])
        .isNotEqualTo(clean[0])
        .isCloseTo(clean[0], withinPercentage(0.2));
  }

  @Test
  void unitsAreNeverGuessed() throws IOException {
    Files.writeString(
        folder.resolve("ois.csv"),
        "Tenor,Mid_Yield,Bid_Yield\n5Y,3.7,3.6\n1Y,3.6,3.5\n3Y,3.5,3.4\n");
    edit("deal.json", "(?s)\"discount\": \\[.*?]", "\"discount\": \"ois.csv\"");
    price().assertRefused("looks like percent", "{\"Mid_Yield\": \"%\"}");
    edit(
        "deal.json",
        "\"ois.csv\"",
        "{\"file\": \"ois.csv\", \"columns\": {\"rate %\": \"Mid_Yield\"}}");
    assertThat(price().each("parSpreadBp")).containsExactly(clean, within(1e-8));
    edit("names.csv", "(?m),(\\d+)$", ",0.0$1");
    price().assertRefused("column \"5Y\"", "different units");
  }

  @Test
  void checkShowsEveryProblemAtOnce() throws IOException {
    Json understood = Run.of("check", deal, "--json").json();
    assertThat(understood.get("pools").items().getFirst().get("overlap").numbers())
        .containsExactly(1, 4.0 / 6);
    assertThat(understood.get("children").items().getFirst().get("detach").number())
        .isEqualTo(1.8e7);
    edit("names.csv", "Credit 2,0.4", "Credit 2,500");
    edit("names.csv", "180,240,290", "900,100,290");
    edit("notionals.csv", "Credit 8", "Credit 80");
    edit("deal.json", "\"100%\"", "\"20%\"");
    Run run = Run.of("check", deal);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err().lines().filter(line -> line.startsWith("error: "))).hasSize(4);
    assertThat(run.err())
        .contains(
            "recovery is 500", "name \"Credit 7\": the 3Y quote", "Credit 80", "not below detach");
  }

  @Test
  void textStaysTextInCsvAndNothingIsWrittenOver() throws IOException {
    edit("deal.json", "Junior", "=A1");
    assertThat(Run.of("price", deal, "-o", folder.resolve("out.csv")).status()).isZero();
    assertThat(Files.readAllLines(folder.resolve("out.csv")).get(1))
        .startsWith("'=A1,0.0,7200000.0,");
    Run.of("price", deal, "-o", folder.resolve("names.csv")).assertRefused("is an input");
    Run.of("init", folder).assertRefused("nothing was written");
  }

  @Property(seed = "2", tries = 600)
  void aDamagedDatedDealGivesAPriceOrOneClearError(@ForAll long seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    Path scratch = Files.createDirectories(Path.of("target", "damaged-dated"));
    List<String> files = List.of("deal.json", "names.csv", "notionals.csv");
    String victim = files.get(random.nextInt(2));
    for (String file : files) {
      String text = JarFiles.text("starter/" + file);
      Files.writeString(
          scratch.resolve(file), file.equals(victim) ? BadInputTest.damage(text, random) : text);
    }
    BadInputTest.assertPricedOrRefused(scratch.resolve("deal.json"));
  }
}
