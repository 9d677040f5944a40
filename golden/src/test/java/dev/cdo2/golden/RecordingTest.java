package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.simd.lanes.JvmOptions;
import dev.cdo2.sweep.MixedDeal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RecordingTest {
  @TempDir Path folder;

  /** {@code -Dseeds=N} takes more. A shape that the processor lacks is emulated, slowly. */
  static LongStream seeds() {
    boolean emulated =
        Integer.getInteger("cdo2.vectorBits", 0) > 8 * JvmOptions.number("MaxVectorSize", 0);
    return LongStream.range(0, Long.getLong("seeds", emulated ? 2 : 12));
  }

  @Tag("width")
  @ParameterizedTest
  @MethodSource("seeds")
  void aFreshFileOfAnyDealPassesItsOwnCheck(long seed) {
    MixedDeal mixed = new MixedDeal(seed);
    Deal deal = new Deal(mixed.trade, mixed.market, List.of());
    Engine engine =
        Cases.price(Pricer.builder(deal.trade(), deal.market()).tolerance(0.03)).engine();
    Path file = folder.resolve("deal.golden.json");
    Recorder.record(new Source(folder.resolve("deal.json"), ""), deal, engine).write(file);
    for (Backend backend : List.of(Backend.SIMD, Backend.SCALAR)) {
      Verdict verdict = Checker.check(Golden.read(file), deal, backend);
      assertThat(verdict.passed()).as("%s by %s: %s", mixed, engine, verdict).isTrue();
    }
  }

  @Test
  void aBookHasAFileForEachTradeWhoseRiskIsGuarded() throws IOException {
    Files.writeString(
        folder.resolve("names.csv"),
        "name,recovery,hazard\nA,0.4,0.02\nB,0.4,0.03\nC,0.3,0.05\nD,0.4,0.01\n");
    String trade =
        """
        {"schedule": {"years": 3, "paymentsPerYear": 2}, "tranches": [{"attach": "%s", "detach": "40%%", "couponBp": 100}]}""";
    Path book =
        Files.writeString(
            folder.resolve("book.json"),
            """
        {"market": {"discount": {"times": [5], "zeroRates": [0.03]}, "names": "names.csv", "correlation": 0.3},
         "trades": [{"id": "first/loss", "trade": %s}, {"id": "second", "trade": %s}]}"""
                .formatted(trade.formatted("0%"), trade.formatted("10%")));
    List<Path> files = new Recording().risk(true).write(List.of(book));
    assertThat(files)
        .extracting(file -> file.getFileName().toString())
        .containsExactly("book.first%2Floss.exact.golden.json", "book.second.exact.golden.json");
    assertThat(GoldenFiles.under(book)).isEqualTo(files);
    GoldenFiles.assertUnchanged(book);
    assertThatThrownBy(() -> new Recording().write(List.of(book))).hasMessageContaining("--force");

    // The side changes the sign of the risk, and nothing of the legs.
    Files.writeString(
        book,
        Files.readString(book).replaceFirst("\"couponBp\"", "\"side\": \"sell\", \"couponBp\""));
    assertThatThrownBy(() -> GoldenFiles.assertUnchanged(folder))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("first%2Floss")
        .hasMessageContaining("present_value of tranche 1")
        .hasMessageNotContaining("second");
    new Recording().replace(true).write(List.of(folder));
    GoldenFiles.assertUnchanged(folder);
    assertThat(Golden.read(files.getFirst()).figures().risk()).isNotEmpty();
  }
}
