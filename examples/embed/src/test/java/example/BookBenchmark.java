package example;

import dev.cdo2.io.Book;
import dev.cdo2.pricing.LiveBook;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** One name's tick, and the price of every trade that it touches. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 1, time = 1)
@Measurement(iterations = 3, time = 1)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class BookBenchmark {
  private LiveBook book;
  private double[] quotes;
  private double move = 1.01;

  @Setup
  public void open() {
    Book file = Book.read(Path.of("book.json"));
    quotes = file.market().credits().getFirst().curve().quotes();
    book = MarketMaker.book(file).build();
    book.warmUp();
  }

  @TearDown
  public void close() {
    book.close();
  }

  @Benchmark
  public int tick() {
    move = 1 / move;
    for (int k = 0; k < quotes.length; k++) {
      quotes[k] *= move;
    }
    book.updateCurve(0, quotes);
    return book.price();
  }
}
