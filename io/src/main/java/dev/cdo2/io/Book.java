package dev.cdo2.io;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A market and its trades, as read from a book file. Immutable. */
public final class Book {
  private final Market market;
  private final Map<String, Trade> trades = new LinkedHashMap<>();
  private final Map<String, String> failed = new LinkedHashMap<>();
  private final List<String> warnings;

  private Book(BookFile file) {
    market = file.market;
    warnings = new ArrayList<>(file.warnings);
    for (int position = 0; position < file.ids.size(); position++) {
      String id = file.ids.get(position);
      List<String> own = new ArrayList<>();
      try {
        trades.put(id, file.trade(position, own));
      } catch (InvalidInputException e) {
        failed.put(id, String.valueOf(e.getMessage()));
      }
      own.forEach(warning -> warnings.add("trade \"" + id + "\": " + warning));
    }
  }

  /**
   * Reads a book file, or throws an {@link InvalidInputException} if its market or its list of
   * trades cannot be read.
   */
  public static Book read(Path file) {
    return new Book(new BookFile(file));
  }

  /** The market of every trade. */
  public Market market() {
    return market;
  }

  /** By id and in the book's order, the trades that could be read. */
  public Map<String, Trade> trades() {
    return Collections.unmodifiableMap(trades);
  }

  /** By id, why each of the others could not be. */
  public Map<String, String> failed() {
    return Collections.unmodifiableMap(failed);
  }

  /** What deserves a second look in the files. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** For each of the {@link #warnings}, a code that never changes, such as {@code arbitrage}. */
  public List<String> warningCodes() {
    return Warning.codes(warnings());
  }
}
