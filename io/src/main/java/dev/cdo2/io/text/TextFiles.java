package dev.cdo2.io.text;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.mozilla.universalchardet.ReaderFactory;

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

  /** Opens bytes as text, in whatever encoding they were saved. The text is never held whole. */
  public static Reader decode(Path file, byte[] bytes) {
    try {
      return new Cleaned(file, ReaderFactory.createBufferedReader(bytes, StandardCharsets.UTF_8));
    } catch (IOException | IllegalArgumentException unknownEncoding) {
      throw notText(file);
    }
  }

  private static InvalidInputException notText(Path file) {
    return Checks.invalid(
        "%s is not text, or is UTF-16 with no byte-order mark; save it again as UTF-8", file);
  }

  /** Drops byte-order marks, and the Ctrl-Z with which old tools end a file. It refuses a zero. */
  private static final class Cleaned extends Reader {
    private final Path file;
    private final Reader in;

    Cleaned(Path file, Reader in) {
      this.file = file;
      this.in = in;
    }

    @Override
    public int read(char[] buffer, int from, int length) throws IOException {
      int count = in.read(buffer, from, length);
      int kept = from;
      for (int i = from; i < from + count; i++) {
        if (buffer[i] == 0) {
          throw notText(file);
        }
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

  /** Trims a cell or key, taking non-breaking and zero-width spaces as spaces. */
  public static String trim(String text) {
    return text.replace('\u00A0', ' ')
        .replace('\u202F', ' ')
        .replace('\u2007', ' ')
        .replace("\u200B", "")
        .strip();
  }
}
