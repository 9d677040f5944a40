package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.io.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The worked example, from its workbook to its report. */
class DeskExampleTest {
  @TempDir Path folder;

  @Test
  void fromQuotesToABespokePriceWithNoWarning() throws IOException {
    for (String file : List.of("desk.xlsx", "index.json", "bespoke.json")) {
      Files.copy(Run.EXAMPLES.resolve("desk").resolve(file), folder.resolve(file));
    }
    Path mixture = folder.resolve("mixture.json");
    Run.of(
        "calibrate",
        "mixture",
        folder.resolve("index.json"),
        "--quotes",
        folder.resolve("desk.xlsx"),
        "-o",
        mixture);
    assertThat(Json.read(mixture).get("fit").items())
        .hasSize(5)
        .allMatch(fit -> fit.get("withinBidOffer").bool());
    assertThat(Json.read(mixture).get("warnings").items()).isEmpty();

    Run price = Run.of("price", folder.resolve("bespoke.json"), "--json");
    assertThat(price.json().get("warnings").items()).isEmpty();
    Run simulated =
        Run.of("price", folder.resolve("bespoke.json"), "--engine", "mc", "--seed", 5, "--json");
    for (int t = 0; t < 2; t++) {
      assertThat(price.each("parSpreadBp", t))
          .isCloseTo(
              simulated.each("parSpreadBp", t),
              within(
                  0.005 * price.each("parSpreadBp", t) + 3 * simulated.each("standardErrorBp", t)));
    }
  }
}
