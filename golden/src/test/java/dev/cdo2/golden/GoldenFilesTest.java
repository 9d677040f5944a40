package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.lattice.Step;
import dev.cdo2.simd.lanes.JvmOptions;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GoldenFilesTest {
  static List<Path> files() {
    return GoldenFiles.under(Cases.FOLDER);
  }

  /** A shape that the processor lacks is emulated, slowly, so it takes only the small deals. */
  static List<Path> filesForThisWidth() {
    boolean emulated =
        Integer.getInteger("cdo2.vectorBits", 0) > 8 * JvmOptions.number("MaxVectorSize", 0);
    return emulated ? GoldenFiles.under(Cases.FOLDER.resolve("awkward")) : files();
  }

  @Tag("width")
  @ParameterizedTest
  @MethodSource("filesForThisWidth")
  void simdAgrees(Path file) {
    Verdict verdict = Checker.check(Golden.read(file), Backend.SIMD);
    assertThat(verdict.passed()).as("%s: %s", file, verdict).isTrue();
  }

  @ParameterizedTest
  @MethodSource("files")
  void theReferenceHasNotMoved(Path file) {
    Verdict verdict = Checker.check(Golden.read(file), Backend.SCALAR);
    assertThat(verdict.passed()).as("%s: %s", file, verdict).isTrue();
  }

  @Test
  void aFailureNamesTheEarliestStepAndItsSize() {
    RandomDeal random = new RandomDeal(12, false);
    Golden golden = Recorder.record(Path.of("deal.json"), random.deal(), Engine.NAP);
    Step step = golden.probes().getFirst().steps().get(3);
    step.values()[0] += 3e-6 * step.scale();
    golden.tranches().getFirst().expectedLoss()[0] += 1;
    assertThat(Checker.check(golden, random.deal(), Backend.SIMD).toString())
        .contains("step \"child means\"", "3.0e-06", "1 later");
  }

  @Test
  void aFileOfRevisionOneOnAnotherLawKeepsItsSpreads() {
    Golden old = Golden.read(Cases.FOLDER.resolve("desk-bespoke/flat.revision-1.golden.json"));
    assertThat(old.revision()).isEqualTo(1);
    assertThat(Checker.check(old, Backend.SIMD).toString())
        .contains("only the spreads were compared");

    Golden current =
        new Golden(
            Golden.REVISION, old.deal(), old.engine(), old.tranches(), old.panels(), old.probes());
    assertThat(Checker.check(current, Backend.SIMD).passed()).isFalse();

    List<Golden.Priced> wrong =
        old.tranches().stream()
            .map(
                t ->
                    new Golden.Priced(
                        1.002 * t.parSpreadBp(),
                        t.standardErrorBp(),
                        t.protectionLeg(),
                        t.riskyAnnuity(),
                        t.expectedLoss()))
            .toList();
    assertThat(
            Checker.check(
                    new Golden(1, old.deal(), old.engine(), wrong, old.panels(), old.probes()),
                    Backend.SIMD)
                .passed())
        .isFalse();
  }
}
