package dev.cdo2.io.text;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Reads text in the encodings that people save. */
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
      long size = Files.size(file);
      if (size <= Limits.FILE_BYTES) {
        new Room(file).take(1, size);
        byte[] bytes = size > 0 ? Files.readAllBytes(file) : stream(file);
        if (bytes.length <= Limits.FILE_BYTES) {
          return bytes;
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

  /** A pipe has no size, and may have no end. */
  private static byte[] stream(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes((int) Limits.FILE_BYTES + 1);
    }
  }

  /**
   * Opens bytes as text, any number of times: UTF-8, UTF-16 or UTF-32 with or without a byte-order
   * mark, or else Windows-1252. The text is never held whole.
   */
  public static Supplier<Reader> decode(Path file, byte[] bytes) {
    Charset unicode = unicodeForm(bytes);
    Charset charset = decodes(file, bytes, unicode) ? unicode : Charset.forName("windows-1252");
    if (!charset.equals(unicode)) {
      decodes(file, bytes, StandardCharsets.ISO_8859_1);
    }
    return () -> new WithoutMarks(new InputStreamReader(new ByteArrayInputStream(bytes), charset));
  }

  private static boolean decodes(Path file, byte[] bytes, Charset charset) {
    char[] buffer = new char[8192];
    try (Reader in = new InputStreamReader(new ByteArrayInputStream(bytes), charset.newDecoder())) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        if (new String(buffer, 0, count).indexOf('\0') >= 0) {
          throw Checks.invalid("%s is not text, or is cut short; save it again as UTF-8", file);
        }
      }
      return true;
    } catch (IOException otherEncoding) {
      return false;
    }
  }

  /** Drops byte-order marks, and the Ctrl-Z with which old tools end a file. */
  private static final class WithoutMarks extends Reader {
    private final Reader in;

    WithoutMarks(Reader in) {
      this.in = in;
    }

    @Override
    public int read(char[] buffer, int from, int length) throws IOException {
      int count = in.read(buffer, from, length);
      int kept = from;
      for (int i = from; i < from + count; i++) {
        if (buffer[i] != '\uFEFF' && buffer[i] != '\u001A') {
          buffer[kept++] = buffer[i];
        }
      }
      return count <= 0 ? count : kept > from ? kept - from : read(buffer, from, length);
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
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

  /** Trims a cell or key, taking non-breaking and zero-width spaces as spaces. */
  public static String trim(String text) {
    return text.replace('\u00A0', ' ')
        .replace('\u202F', ' ')
        .replace('\u2007', ' ')
        .replace("\u200B", "")
        .strip();
  }
}
