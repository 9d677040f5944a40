package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdo2.internal.input.Warning;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DocsTest {
  private static final Path ROOT = Run.EXAMPLES.getParent();

  private static String squeezed(String text) {
    return text.replaceAll("\\s+", " ").strip();
  }

  /** CI compiles and runs that file. */
  @Test
  void theManualsExampleIsTheOneThatRuns() throws IOException {
    String page = Files.readString(ROOT.resolve("docs/embedding.md"));
    int start = page.indexOf("```java") + "```java".length();
    assertThat(
            squeezed(
                Files.readString(Run.EXAMPLES.resolve("embed/src/main/java/example/Example.java"))))
        .contains(squeezed(page.substring(start, page.indexOf("```", start))));
  }

  @Test
  void everyLinkLeadsToAFile() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      for (Path page :
          Stream.concat(
                  Stream.of(ROOT.resolve("README.md")),
                  docs.filter(file -> file.toString().endsWith(".md")))
              .toList()) {
        Pattern.compile("]\\(([\\w./-]+)[#)]")
            .matcher(Files.readString(page))
            .results()
            .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
      }
    }
  }

  @Test
  void theManualHasEveryWarningsCode() throws IOException {
    assertThat(Files.readString(ROOT.resolve("docs/warnings.md")))
        .contains(Stream.of(Warning.values()).map(kind -> "`" + kind.code() + "`").toList());
  }
}
