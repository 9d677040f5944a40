package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      0.25,0.6          | NaN,0.6           | names.csv, row 3, column "recovery" | not a number
      [0.04]            | [NaN]             | market.discount.zeroRates[0]        | finite number
      0.25,0.6          | 500,0.6           | row 3, column "recovery"            | write 40% as 0.4
      0.25,0.6          | 0.25,-1.2         | row 3, column "beta"                | from -1 to 1
      0.02,0.05         | 0.02,0.01         | row 3, column "pd_2y"               | falls from 0.02
      "detach": "40%"   | "detach": "5%"    | trade.children[0]                   | not below detach
      "detach": "20%"   | "detach": 0       | trade.tranches[0]                   | not below detach
      "detach": "100%"  | "detach": "101%"  | trade.tranches[1].detach            | cannot pass 100%
      100, "detach": 900 | 0.03, "detach": 0.07 | trade.children[1].detach        | write "7%" for the share, or 210
      Zeta,,2000        | Zetta,,2000       | notionals.csv, row 4                | did you mean "Zeta"
      Zeta,,2000        | AT&T,,2000        | notionals.csv, row 4                | repeated
      Zeta,0.4          | AT&T,0.4          | names.csv, row 4                    | repeated
      "pool": "B"       | "pool": "C"       | trade.children[1].pool              | unknown pool "C"
      name,A,B          | name,A,A          | notionals.csv                       | pool "A" is repeated
      "names.csv"       | "gone.csv"        | gone.csv                            | no such file
      0.3,0.125,0.25    | 0.3               | names.csv, row 4                    | truncated
      "names.csv"}}     | "names.csv"       | deal.json                           | truncated
      "couponBp"        | "cuponBp"         | line 4                              | did you mean "couponBp"
      name,recovery     | name,recovry      | names.csv                           | no column is titled "recovery"
      "years": 2, "paymentsPerYear": 1 | "years": 50, "paymentsPerYear": 52 | trade.schedule | limit of 1,200
      "format": 1       | "format": 2       | format                              | later release
      500.5,1000        | 500,5,1000        | notionals.csv, row 3                | put quotes
      500.5,1000        | #N/A,1000         | row 3, column "A"                   | not a number
      """)
  void isRefusedWithItsPlaceAndRemedy(String old, String replacement, String place, String remedy) {
    DealFolder.price(new DealFolder().with(old, replacement).write(folder))
        .assertRefused(place, remedy);
  }

  @Test
  void sizesPastTheLimits() {
    String child = "{\"pool\": \"A\", \"attach\": 1, \"detach\": 2},";
    DealFolder.price(
            new DealFolder()
                .with("\"children\": [", "\"children\": [" + child.repeat(199))
                .write(folder))
        .assertRefused("limit of 200");
    String tranche = "{\"attach\": 1, \"detach\": 2},";
    DealFolder.price(
            new DealFolder()
                .with("\"tranches\": [", "\"tranches\": [" + tranche.repeat(999))
                .write(folder))
        .assertRefused("limit of 1,000");
    DealFolder many = new DealFolder();
    many.names +=
        IntStream.range(0, 100_000)
            .mapToObj(i -> "N" + i + ",0,0,0,0\n")
            .collect(Collectors.joining());
    DealFolder.price(many.write(folder)).assertRefused("limit of 100,000");
  }

  @Test
  void badArguments() {
    Path deal = new DealFolder().write(folder);
    Run.of("price", deal, "--engine", "napbetta").assertRefused("did you mean \"nap-beta\"");
    Run.of("price", folder).assertRefused("is a folder");
    Run.of("latency", deal, "--seconds", "NaN").assertRefused("--seconds");
    Run.of("price").assertRefused("DEAL");
  }

  @Property(seed = "1", tries = 1500)
  void aDamagedFileGivesAPriceOrOneClearError(@ForAll long seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    DealFolder files = new DealFolder();
    switch (random.nextInt(3)) {
      case 0 -> files.deal = damage(files.deal, random);
      case 1 -> files.names = damage(files.names, random);
      default -> files.notionals = damage(files.notionals, random);
    }
    Path scratch = Files.createDirectories(Path.of("target", "damaged"));
    assertPricedOrRefused(files.write(scratch));
  }

  static void assertPricedOrRefused(Path deal) {
    Run run = DealFolder.price(deal);
    if (run.status() == 0) {
      assertThat(Arrays.stream(run.each("parSpreadBp"))).allMatch(Double::isFinite);
    } else {
      run.assertRefused(deal.getParent().toString());
    }
  }

  static String damage(String text, SplittableRandom random) {
    List<String> junk =
        List.of(
            "", "", "\"", ",", ";", "\n", "-", "%", "0", "9", "1e999", "1e-320", "NaN", "null",
            "[]", "{}", "true", " ", ".", "é");
    String piece = junk.get(random.nextInt(junk.size()));
    List<java.util.regex.MatchResult> values =
        Pattern.compile("\"[^\"]*\"|[\\d.]+|\\[[^\\[\\]]*]|\\{[^{}]*}")
            .matcher(text)
            .results()
            .toList();
    java.util.regex.MatchResult value = values.get(random.nextInt(values.size()));
    int at = random.nextInt(text.length());
    return switch (random.nextInt(5)) {
      case 0 -> text.substring(0, at);
      case 1, 2 -> text.substring(0, value.start()) + piece + text.substring(value.end());
      default ->
          text.substring(0, at)
              + piece
              + text.substring(Math.min(text.length(), at + random.nextInt(4)));
    };
  }
}
