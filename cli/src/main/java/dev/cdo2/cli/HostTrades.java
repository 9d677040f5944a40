package dev.cdo2.cli;

import dev.cdo2.Engine;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.io.Deal;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.MarketUpdates;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One deal's pricer or a book's, behind the few calls that a {@link HostPricer} makes of either.
 */
record HostTrades(
    Market market,
    MarketUpdates live,
    List<Integer> followed,
    List<Held> trades,
    List<String> warnings,
    Supplier<List<String>> reprice,
    Runnable warmUp,
    Runnable close) {
  /** A trade with its pricer, and the result that each price overwrites. A deal's id is empty. */
  record Held(String id, Deal deal, Pricer pricer, Result result) {
    /** A warning about it. */
    String about(String warning) {
      return id.isEmpty() ? warning : "trade \"" + id + "\": " + warning;
    }
  }

  static HostTrades ofDeal(DealOptions options, Engine engine) {
    Deal deal = Deal.read(options.file);
    Pricer pricer = options.open(options.builder(deal, engine));
    Result result = pricer.price();
    return new HostTrades(
        deal.market(),
        pricer,
        Marks.of(deal.trade(), deal.market()).followed(),
        List.of(new Held("", deal, pricer, result)),
        deal.warnings(),
        () -> {
          pricer.price(result);
          return List.of();
        },
        pricer::warmUp,
        pricer::close);
  }

  /** Its repricing gives the ids of the trades that were priced again. */
  static HostTrades ofBook(HostBook host) {
    BookFile file = host.file;
    LiveBook book = host.live;
    List<Held> trades = host.trades;
    return new HostTrades(
        file.market,
        book,
        List.of(),
        trades,
        Stream.concat(
                file.warnings.stream(),
                trades.stream().flatMap(held -> held.deal.warnings().stream().map(held::about)))
            .toList(),
        () ->
            book.price() == 0
                ? List.of()
                : IntStream.range(0, trades.size())
                    .filter(book::wasRepriced)
                    .mapToObj(book.ids()::get)
                    .toList(),
        book::warmUp,
        book::close);
  }
}
