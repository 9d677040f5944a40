package dev.cdo2.cli;

import dev.cdo2.Engine;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.io.Deal;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.MarketUpdates;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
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
  static HostTrades ofBook(DealOptions options, Engine engine) {
    BookFile file = new BookFile(options.file);
    LiveBook.Builder builder = LiveBook.builder(file.market);
    List<Deal> deals = new ArrayList<>();
    for (String id : file.ids) {
      List<String> warnings = new ArrayList<>();
      Trade trade = file.trade(deals.size(), warnings);
      deals.add(new Deal(trade, file.market, warnings));
      builder.trade(id, trade, pricer -> options.set(pricer, engine));
    }
    Place place = options.file::toString;
    LiveBook book = place.check(builder::build);
    List<Held> trades =
        IntStream.range(0, deals.size())
            .mapToObj(i -> new Held(file.ids.get(i), deals.get(i), book.pricer(i), book.result(i)))
            .toList();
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
                : IntStream.range(0, deals.size())
                    .filter(book::wasRepriced)
                    .mapToObj(file.ids::get)
                    .toList(),
        book::warmUp,
        book::close);
  }
}
