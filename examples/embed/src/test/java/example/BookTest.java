package example;

import dev.cdo2.golden.GoldenFiles;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class BookTest {
  /** The files were made by {@code cdo2 golden record --risk book.json}. */
  @Test
  void pricesAndRiskAreAsRecorded() {
    GoldenFiles.assertUnchanged(Path.of("book.json"));
  }
}
