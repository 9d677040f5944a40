package dev.cdo2.bench;

import dev.cdo2.internal.quotes.MarketMoves;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Trade;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(
    name = "ticks",
    description =
        "Time ticks of an index, of a skew and of a name in a book, each against plain prices.")
final class LiveTicks implements Callable<Integer> {
  private static final int BESPOKES = 50;
  private static final int NAMES = 350;

  @Override
  public Integer call() {
    TextTable table =
        new TextTable()
            .row(
                "Deal",
                "Price without index, us",
                "Level tick",
                "Name tick",
                "Correlation tick",
                "Bytes");
    for (String name : List.of("desk-index", "desk-high-yield", "desk-index-fixed")) {
      compare(table, name + ", 1 level", name, Desk.scaled(name, 1));
      compare(table, name + ", 2 levels", name, Desk.scaled(name, 2));
    }
    for (String name : List.of("desk-bespoke", "desk-squared-skew")) {
      compare(table, name + ", mapped", name, Desk.mapped(name));
    }
    System.out.println(
        table + "A tick's time includes its price, and is in prices without the index.\n");
    TextTable books =
        new TextTable().row("Book", "Tick, us", "Its holders' prices, us", "Ratio", "Bytes");
    Market market = Desk.market(NAMES);
    book(books, "one skew", market);
    book(books, "mapped from an index", Desk.mapped(market));
    System.out.print(books);
    return 0;
  }

  private static void compare(TextTable table, String label, String plain, Deal indexed) {
    try (MovingPricer without = new MovingPricer(Deals.named(plain), "auto", "simd");
        MovingPricer with = new MovingPricer(indexed, "auto", "simd")) {
      with.pricer.warmUp();
      double[] micros =
          Turns.micros(without::oneName, with::indexLevels, with::oneName, with::correlations);
      table.row(
          label,
          TextTable.fixed(micros[0], 0),
          TextTable.fixed(micros[1] / micros[0], 2),
          TextTable.fixed(micros[2] / micros[0], 2),
          TextTable.fixed(micros[3] / micros[0], 2),
          Long.toString(
              Stream.<Runnable>of(with::indexLevels, with::oneName, with::correlations)
                  .mapToLong(job -> Turns.bytes(job, 20))
                  .sum()));
    }
  }

  /** The other side gives each trade a pricer of its own, and ticks those that hold the name. */
  private static void book(TextTable table, String label, Market market) {
    List<Trade> trades = Desk.bespokes(BESPOKES, market);
    LiveBook.Builder builder = LiveBook.builder(market);
    IntStream.range(0, BESPOKES).forEach(i -> builder.trade("T" + i, trades.get(i)));
    List<Pricer> alone =
        trades.stream().map(trade -> Pricer.builder(trade, market).build()).toList();
    List<Result> results = alone.stream().map(Pricer::price).toList();
    MarketMoves moves = MarketMoves.of(market, true);
    int[] names = IntStream.range(0, 7).map(i -> i * NAMES / 7).toArray();
    try (LiveBook book = builder.build()) {
      book.warmUp();
      Runnable shared =
          () -> {
            moves.advance();
            for (int name : names) {
              book.updateCurve(name, moves.quotes(name));
              book.price();
            }
          };
      Runnable apart =
          () -> {
            moves.advance();
            for (int name : names) {
              for (int i = 0; i < BESPOKES; i++) {
                if (trades
                    .get(i)
                    .pools()
                    .values()
                    .iterator()
                    .next()
                    .containsKey(market.credits().get(name).name())) {
                  alone.get(i).updateCurve(name, moves.quotes(name));
                  alone.get(i).price(results.get(i));
                }
              }
            }
          };
      double[] micros = Turns.micros(shared, apart);
      table.row(
          label,
          TextTable.fixed(micros[0] / names.length, 0),
          TextTable.fixed(micros[1] / names.length, 0),
          TextTable.fixed(micros[0] / micros[1], 2),
          Long.toString(Turns.bytes(shared, 3)));
    } finally {
      alone.forEach(Pricer::close);
    }
  }
}
