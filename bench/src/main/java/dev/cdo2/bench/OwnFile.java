package dev.cdo2.bench;

import dev.cdo2.internal.quotes.MarketMoves;
import dev.cdo2.io.Deal;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.pricing.LiveBook;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A user's deal or book, under {@code auto}. Its name keeps it out of the project's own suite. */
@State(Scope.Thread)
public class OwnFile {
  @Param("")
  public String file;

  private LiveBook book;
  private MarketMoves moves;
  private int next;

  static LiveBook.Builder book(Path file) {
    if (!BookFile.isBook(file)) {
      Deal deal = Deal.read(file);
      return LiveBook.builder(deal.market()).trade("deal", deal.trade());
    }
    BookFile read = new BookFile(file);
    LiveBook.Builder builder = LiveBook.builder(read.market);
    read.trades().forEach(builder::trade);
    return builder;
  }

  @Setup
  public void open() {
    book = book(Path.of(file)).build();
    moves = MarketMoves.of(book.market(), false);
    book.warmUp();
  }

  @TearDown
  public void close() {
    book.close();
  }

  @Benchmark
  public int everyName() {
    moves.advance();
    for (int name = 0; name < moves.names(); name++) {
      book.updateCurve(name, moves.quotes(name));
    }
    return book.price();
  }

  @Benchmark
  public int oneName() {
    moves.advance();
    next = (next + 1) % moves.names();
    book.updateCurve(next, moves.quotes(next));
    return book.price();
  }
}
