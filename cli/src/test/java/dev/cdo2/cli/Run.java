package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdo2.io.json.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** One run of the command, in this JVM. */
record Run(int status, String out, String err) {
  static final Path EXAMPLES = Path.of(System.getProperty("cdo2.root"), "examples");

  static Run of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out, true),
            new PrintWriter(err, true),
            false,
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  Json json() {
    assertThat(status).as(err).isZero();
    try {
      Path file = Files.writeString(Files.createTempFile("cdo2", ".json"), out);
      Json json = Json.read(file);
      Files.delete(file);
      return json;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  double[] each(String field) {
    return json().get("tranches").items().stream()
        .mapToDouble(tranche -> tranche.get(field).number())
        .toArray();
  }

  double each(String field, int tranche) {
    return json().get("tranches").items().get(tranche).get(field).number();
  }

  void assertRefused(String... parts) {
    assertThat(status).as(out + err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err.lines()).hasSize(1);
    assertThat(err).startsWith("error: ").contains(parts).doesNotContain("Exception:");
  }
}
