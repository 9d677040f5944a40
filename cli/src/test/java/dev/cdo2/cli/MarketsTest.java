package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Markets with defaults behind them, and with index levels that are hard to reach. */
class MarketsTest {
  private static final Path SAMPLES =
      Path.of(System.getProperty("cdo2.root"), "cli/src/test/resources/markets");

  @TempDir Path folder;

  private double spread(String deal, String mapping) throws IOException {
    Path from = SAMPLES.resolve("seasoned-mapping");
    String text =
        Files.readString(from.resolve(deal))
            .replace("loss-ratio", mapping)
            .replaceAll("\"(\\w+\\.(csv|json))\"", "\"" + from + "/$1\"");
    return Run.of("price", Files.writeString(folder.resolve(deal), text), "--json")
        .each("parSpreadBp", 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"loss-ratio", "normalised-strike", "quantile"})
  void aSeasonedTradeAndItsRestatedTwinHaveOnePrice(String mapping) throws IOException {
    assertThat(spread("seasoned.json", mapping))
        .isCloseTo(spread("restated.json", mapping), within(0.03));
  }

  @Test
  void forwardHazardsAreScaledWhereSpreadsCannotBe() {
    Run run = Run.of("price", SAMPLES.resolve("index-inverted-name/deal.json"), "--json");
    assertThat(run.each("upfrontPercent", 0)).isCloseTo(-8.289, within(0.002));
    assertThat(run.out()).contains("forward hazard rates were scaled");
    assertThat(Run.of("check", SAMPLES.resolve("index-inverted-name/deal.json")).out())
        .contains("scaled by 1.0924 and 0.6916");
  }
}
