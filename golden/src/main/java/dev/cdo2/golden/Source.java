package dev.cdo2.golden;

import dev.cdo2.Engine;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.Deal;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.text.Place;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Where a golden file's deal is kept.
 *
 * @param trade its id if the file is a book, and otherwise empty
 */
record Source(Path file, String trade) {
  /** The one deal of a file, or each trade of a book. */
  static List<Source> in(Path file) {
    return BookFile.isBook(file)
        ? new BookFile(file).ids.stream().map(id -> new Source(file, id)).toList()
        : List.of(new Source(file, ""));
  }

  /** The books that have been read are kept in the map, for their other trades. */
  Deal read(Map<Path, BookFile> books) {
    if (trade.isEmpty()) {
      return Deal.read(file);
    }
    BookFile book = books.computeIfAbsent(file, BookFile::new);
    if (!book.ids.contains(trade)) {
      throw Checks.invalid(
          "%s no longer has the trade \"%s\"; delete its golden file", file, trade);
    }
    return new Deal(book.trade(book.ids.indexOf(trade), new ArrayList<>()), book.market, List.of());
  }

  Place place() {
    return () -> trade.isEmpty() ? file.toString() : file + ", trade \"" + trade + "\"";
  }

  /** The file's name without its ending. */
  String stem() {
    return String.valueOf(file.getFileName()).replaceFirst("(?i)\\.json$", "");
  }

  Path beside(Engine engine) {
    String id =
        trade.isEmpty()
            ? ""
            : "." + URLEncoder.encode(trade, StandardCharsets.UTF_8).replace("*", "%2A");
    return file.resolveSibling(stem() + id + "." + engine + GoldenFiles.SUFFIX);
  }
}
