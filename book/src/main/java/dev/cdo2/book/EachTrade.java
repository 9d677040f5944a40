package dev.cdo2.book;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Workers;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;

/**
 * Some work on each trade of a book, on several threads. A trade that cannot be read or priced is
 * reported and left out.
 */
public final class EachTrade<T> {
  /** By id, in the book's order. */
  public final Map<String, T> done = new LinkedHashMap<>();

  public final Map<String, String> failed = new LinkedHashMap<>();
  public final List<String> warnings;

  /** The work on one trade, which may add to its warnings. */
  public interface Work<T> {
    T on(int position, Trade trade, List<String> warnings);
  }

  private record Outcome<T>(Optional<T> result, List<String> warnings, String error) {}

  /** Progress is told the share that is done, from any thread. */
  public EachTrade(BookFile book, int threads, DoubleConsumer progress, Work<T> work) {
    AtomicInteger count = new AtomicInteger();
    List<Outcome<T>> outcomes =
        Workers.map(
            book.ids.size(),
            threads,
            position -> {
              Outcome<T> outcome = attempt(book, position, work);
              progress.accept((double) count.incrementAndGet() / book.ids.size());
              return outcome;
            });
    warnings = new ArrayList<>(book.warnings);
    for (int position = 0; position < outcomes.size(); position++) {
      String id = book.ids.get(position);
      Outcome<T> outcome = outcomes.get(position);
      outcome.result.ifPresentOrElse(
          result -> done.put(id, result), () -> failed.put(id, outcome.error));
      outcome.warnings.stream()
          .distinct()
          .forEach(warning -> warnings.add("trade \"" + id + "\": " + warning));
    }
  }

  private static <T> Outcome<T> attempt(BookFile book, int position, Work<T> work) {
    List<String> warnings = new ArrayList<>();
    try {
      return new Outcome<>(
          Optional.of(work.on(position, book.trade(position, warnings), warnings)), warnings, "");
    } catch (InvalidInputException e) {
      return new Outcome<>(Optional.empty(), warnings, String.valueOf(e.getMessage()));
    }
  }
}
