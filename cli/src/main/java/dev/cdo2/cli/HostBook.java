package dev.cdo2.cli;

import dev.cdo2.Engine;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.Deal;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.text.Place;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.trade.Trade;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** A host's live book, whose trades and date can change. */
final class HostBook {
  final BookFile file;
  final LiveBook live;

  /** In the book's order. Each change writes it again. */
  final List<HostTrades.Held> trades = new ArrayList<>();

  private final Map<String, Deal> deals = new HashMap<>();
  private final Consumer<Pricer.Builder> settings;

  HostBook(DealOptions options, Engine engine) {
    file = new BookFile(options.file);
    settings = pricer -> options.set(pricer, engine);
    LiveBook.Builder builder = LiveBook.builder(file.market);
    for (String id : file.ids) {
      List<String> warnings = new ArrayList<>();
      Trade trade = file.trade(deals.size(), warnings);
      deals.put(id, new Deal(trade, file.market, warnings));
      builder.trade(id, trade, settings);
    }
    Place place = options.file::toString;
    live = place.check(builder::build);
    list();
  }

  private void list() {
    List<String> ids = live.ids();
    deals.keySet().retainAll(ids);
    trades.clear();
    for (int i = 0; i < ids.size(); i++) {
      trades.add(
          new HostTrades.Held(
              ids.get(i),
              Objects.requireNonNull(deals.get(ids.get(i))),
              live.pricer(i),
              live.result(i)));
    }
  }

  void add(String id, Path terms) {
    List<String> warnings = new ArrayList<>();
    Trade trade = file.trade(terms, live.market().valuationDate(), warnings);
    live.add(id, trade, settings);
    deals.put(id, new Deal(trade, file.market, warnings));
    list();
  }

  void remove(String id) {
    live.remove(id);
    list();
  }

  void moveTo(String date) {
    try {
      live.updateValuationDate(LocalDate.parse(date));
    } catch (DateTimeParseException e) {
      throw Checks.invalid("\"%s\" is not a date; write one such as 2027-01-15", date);
    }
    list();
  }
}
