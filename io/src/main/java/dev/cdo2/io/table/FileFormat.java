package dev.cdo2.io.table;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.io.text.Room;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** Tells a file's format by its first bytes, whatever its name says. */
final class FileFormat {
  private static final int HEAD = 4096;

  private record Foreign(Pattern start, String name) {
    Foreign(String start, String name) {
      this(Pattern.compile(start, Pattern.DOTALL), name);
    }
  }

  private static final String MARKUP = "(?i)[\\s\\xEF\\xBB\\xBF\\xFE\\xFF]*";

  /** The first that matches counts. */
  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign("\\xD0\\xCF", "an old or encrypted Excel workbook"),
          new Foreign("PK\\x03.*opendocument", "an OpenDocument file"),
          new Foreign(MARKUP + "<\\?xml.*office:spreadsheet", "an XML Spreadsheet 2003 file"),
          new Foreign(
              MARKUP
                  + "(<(\\?xml|!)[^>]*>\\s*)*<(!doctype html|html|table|head|body|meta|div|style)",
              "HTML, a web page"),
          new Foreign(MARKUP + "mime-version:", "MHTML, a saved web page"),
          new Foreign(MARKUP + "<\\?xml", "XML"),
          new Foreign(MARKUP + "(\\[\\s*\\{|\\{\\s*\")", "JSON"),
          new Foreign("\\{\\\\rtf", "RTF"),
          new Foreign("%PDF", "a PDF"),
          new Foreign("PAR1\\x15", "Parquet"),
          new Foreign("ARROW1", "Arrow or Feather"),
          new Foreign("SQLite format", "an SQLite database"),
          new Foreign("\\x89HDF", "HDF5"),
          new Foreign("BZh\\d1AY", "a bzip2 archive"),
          new Foreign("\\xFD7zXZ", "an xz archive"),
          new Foreign("\\x28\\xB5\\x2F\\xFD", "a Zstandard archive"),
          new Foreign("7z\\xBC\\xAF", "a 7-Zip archive"));

  private FileFormat() {}

  /** The sheets of a workbook, or the one of a CSV file. Either may be gzipped. */
  static List<Sheet> sheets(Path file, byte[] stored, Optional<String> sheet) {
    Room room = new Room(file);
    room.take(1, stored.length);
    byte[] bytes =
        stored.length > 1 && stored[0] == 0x1F && stored[1] == (byte) 0x8B
            ? unzipped(file, stored, room)
            : stored;
    // Without its zeros, UTF-16 reads as UTF-8 does.
    String head =
        new String(bytes, 0, Math.min(HEAD, bytes.length), StandardCharsets.ISO_8859_1)
            .replace("\0", "");
    for (Foreign format : FOREIGN) {
      if (format.start.matcher(head).lookingAt()) {
        throw refusal(file, format.name);
      }
    }
    if (!head.startsWith("PK\3")) {
      return List.of(CsvSheet.read(file, bytes, room));
    }
    // A zip file lists its parts at its end.
    int from = Math.max(0, bytes.length - 16 * HEAD);
    String parts = new String(bytes, from, bytes.length - from, StandardCharsets.ISO_8859_1);
    if (parts.contains("xl/workbook.bin")) {
      throw refusal(file, "a binary xlsb workbook");
    }
    if (parts.contains("PK\5\6") && !parts.contains(".rels")) {
      throw refusal(file, "a zip archive");
    }
    return WorkbookSheet.read(file, bytes, sheet, room);
  }

  private static RuntimeException refusal(Path file, String format) {
    return Checks.invalid(
        "%s is %s; %s it as xlsx or CSV",
        file, format, format.endsWith("archive") ? "unpack it, and give the table in" : "save");
  }

  private static byte[] unzipped(Path file, byte[] bytes, Room room) {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      for (byte[] part = in.readNBytes(1 << 20); part.length > 0; part = in.readNBytes(1 << 20)) {
        room.take(0, 3L * part.length);
        if (out.size() + (long) part.length > Limits.FILE_BYTES) {
          throw Checks.invalid(
              "%s is past the limit of %d MB a file once it is unpacked; split it",
              file, Limits.FILE_BYTES >> 20);
        }
        out.write(part);
      }
      return out.toByteArray();
    } catch (IOException e) {
      throw Checks.invalid("%s is gzipped, but damaged or cut short; fetch it again", file);
    }
  }
}
