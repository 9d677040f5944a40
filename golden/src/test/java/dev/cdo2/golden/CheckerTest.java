package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.lattice.Step;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class CheckerTest {
  @Test
  void aFailureNamesTheEarliestStepAndItsSize() {
    RandomDeal random = new RandomDeal(12, false);
    Golden golden =
        Recorder.record(new Source(Path.of("deal.json"), ""), random.deal(), Engine.NAP);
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
        .contains("only its spreads were compared");

    Golden current =
        new Golden(
            Golden.REVISION,
            old.source(),
            old.engine(),
            old.tranches(),
            old.panels(),
            old.probes(),
            old.figures());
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
                    new Golden(
                        1,
                        old.source(),
                        old.engine(),
                        wrong,
                        old.panels(),
                        old.probes(),
                        old.figures()),
                    Backend.SIMD)
                .passed())
        .isFalse();
  }
}
