package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;

/** A folder of small inputs among the tests' resources. */
record Sample(String folder) {
  Path file(String name) {
    return Path.of("src/test/resources", folder, name);
  }

  Run price(String name) {
    return Run.of("price", file(name), "--json");
  }

  Run price() {
    return price("deal.json");
  }

  /** A copy in another folder, with some text replaced in one file. Returns that folder. */
  Path changed(Path to, String name, String... oldAndNew) throws IOException {
    try (Stream<Path> files = Files.list(file(""))) {
      for (Path each : files.toList()) {
        Files.copy(each, to.resolve(each.getFileName()), StandardCopyOption.REPLACE_EXISTING);
      }
    }
    String text = Files.readString(file(name));
    for (int i = 0; i < oldAndNew.length; i += 2) {
      assertThat(text).containsPattern(oldAndNew[i]);
      text = text.replaceAll(oldAndNew[i], oldAndNew[i + 1]);
    }
    Files.writeString(to.resolve(name), text);
    return to;
  }
}
