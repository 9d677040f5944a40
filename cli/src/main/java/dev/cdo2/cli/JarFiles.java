package dev.cdo2.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The text files inside the command's jar. */
final class JarFiles {
  private JarFiles() {}

  static String text(String path) {
    try (InputStream in =
        Objects.requireNonNull(JarFiles.class.getResourceAsStream("/" + path), path)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
