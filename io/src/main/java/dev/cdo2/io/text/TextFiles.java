package dev.cdo2.io.text;

import dev.cdo2.input.Checks;
import dev.cdo2.input.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Reads text in the encodings that people save, and writes files whole or not at all. */
public final class TextFiles {
  private TextFiles() {}

  /** A file's bytes, or an error that names the file. */
  public static byte[] bytes(Path file) {
    return Inputs.read(file, TextFiles::read);
  }

  private static byte[] read(Path file) {
    try {
      if (Files.isDirectory(file)) {
        throw Checks.invalid("%s is a folder; give the path of a file", file);
      }
      if (Files.size(file) <= Limits.FILE_BYTES) {
        try (InputStream in = Files.newInputStream(file)) {
          byte[] bytes = in.readNBytes((int) Limits.FILE_BYTES + 1);
          if (bytes.length <= Limits.FILE_BYTES) {
            return bytes;
          }
        }
      }
      throw Checks.invalid(
          "%s is past the limit of %d MB a file; split it", file, Limits.FILE_BYTES >> 20);
    } catch (NoSuchFileException e) {
      throw Checks.invalid(
          "%s: no such file; check the path (inside a deal file, paths are relative to it)", file);
    } catch (IOException e) {
      throw Checks.invalid(
          "%s cannot be read (%s); check the path and its permissions",
          file, e.getClass().getSimpleName());
    }
  }

  /** Decodes UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or else Windows-1252. */
  public static String decode(Path file, byte[] bytes) {
    String text;
    try {
      text = unicodeForm(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUnicode) {
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    if (text.indexOf('\0') >= 0) {
      throw Checks.invalid("%s is not text, or is cut short; save it again as UTF-8", file);
    }
    // Old tools end a file with Ctrl-Z.
    return text.replace("\uFEFF", "").replace("\u001A", "");
  }

  private static Charset unicodeForm(byte[] bytes) {
    if (bytes.length < 4) {
      return StandardCharsets.UTF_8;
    }
    if (bytes[2] == 0 && bytes[3] == 0) {
      return StandardCharsets.UTF_32LE;
    }
    if (bytes[0] == 0 && bytes[1] == 0) {
      return StandardCharsets.UTF_32BE;
    }
    if (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)) {
      return StandardCharsets.UTF_16LE;
    }
    return bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)
        ? StandardCharsets.UTF_16BE
        : StandardCharsets.UTF_8;
  }

  /** Whatever writes a file's text. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  public static void write(Path file, String text) {
    write(file, out -> out.write(text));
  }

  /**
   * Writes UTF-8 beside the file and moves it into place, so that it is never seen half-written.
   */
  public static void write(Path file, Content content) {
    Path partial =
        file.resolveSibling(
            "." + file.getFileName() + "." + ProcessHandle.current().pid() + ".partial");
    try {
      try {
        partial.toFile().deleteOnExit();
        try (Writer out = Files.newBufferedWriter(partial)) {
          content.writeTo(out);
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw Checks.invalid(
          "%s cannot be written (%s); check that its folder exists and can be written to",
          file, e.getClass().getSimpleName());
    }
  }

  /** Trims a cell or key, taking non-breaking and zero-width spaces as spaces. */
  public static String trim(String text) {
    return text.replace('\u00A0', ' ')
        .replace('\u202F', ' ')
        .replace('\u2007', ' ')
        .replace("\u200B", "")
        .strip();
  }
}
