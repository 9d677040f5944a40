package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdo2.Backend;
import dev.cdo2.simd.lanes.JvmOptions;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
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
}
