package dev.cdo2.cli;

import dev.cdo2.calibration.Quote;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.read.DealFile;
import dev.cdo2.io.read.Series;
import dev.cdo2.io.read.Tenors;
import dev.cdo2.io.table.DateColumn;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
import dev.cdo2.io.table.Numbers;
import dev.cdo2.io.table.Quantity;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.table.Titles;
import dev.cdo2.io.text.Place;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Timeline;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a table of tranche quotes. */
final class QuotesReader {
  private enum Kind {
    UPFRONT(Quantity.UPFRONT),
    SPREAD(Quantity.TRANCHE_SPREAD),
    PRICE(Quantity.PRICE);

    final Quantity quantity;

    Kind(Quantity quantity) {
      this.quantity = quantity;
    }
  }

  private static final TableKind KIND =
      new TableKind(
          List.of(Titles.among(Titles.ATTACH), Titles.among(List.of("detach", "detachment"))));

  private final DealFile deal;
  private final Table table;
  private final int attach;
  private final int detach;
  private final OptionalInt kind;
  private final OptionalInt coupon;
  private final OptionalInt mid;

  /** Where there is no mid: the columns that are titled as a kind of quote. */
  private final Map<Kind, Integer> titled = new EnumMap<>(Kind.class);

  private final Map<Kind, Numbers> quotes = new EnumMap<>(Kind.class);
  private final Numbers coupons;
  private final Numbers strikes;

  private final OptionalInt bid;
  private final OptionalInt offer;
  private final OptionalInt weight;
  private final OptionalInt maturity;

  private QuotesReader(DealFile deal, Table table, Findings findings) {
    this.deal = deal;
    this.table = table;
    attach = table.require(Titles.ATTACH);
    detach = table.require("detach", "detachment");
    kind = table.find("quote", "type", "quote type");
    coupon =
        table.find(
            "couponBp", "coupon", "running", "running coupon", "running spread", "running bp");
    OptionalInt plain = table.find("mid");
    if (plain.isEmpty()) {
      table
          .find("upfront", "puf", "upfront pts", "upfront points", "upfront mid")
          .ifPresent(column -> titled.put(Kind.UPFRONT, column));
      table.find("price", "price mid").ifPresent(column -> titled.put(Kind.PRICE, column));
      table
          .find("spread", "spreadBp", "spread bps", "spread mid")
          .ifPresent(column -> titled.put(Kind.SPREAD, column));
    }
    mid =
        titled.keySet().equals(Set.of(Kind.PRICE)) && isAnyQuote()
            ? OptionalInt.of(Objects.requireNonNull(titled.remove(Kind.PRICE)))
            : plain;
    bid = table.find("bid");
    offer = table.find("offer", "ask");
    weight = table.find("weight");
    maturity = table.findMaturity();
    History.select(
        table,
        deal.market().valuationDate(),
        IntStream.concat(IntStream.of(detach, attach), maturity.stream()).boxed().toList(),
        findings);
    table.free().forEach(this::checkIsNoMaturity);
    table.dropEmptyRows();
    table.rows().forEach(table::checkWhole);
    strikes = Numbers.of(table, Quantity.STRIKE, List.of(attach, detach), _ -> true, findings);
    coupons =
        Numbers.of(
            table,
            Quantity.COUPON,
            coupon.stream().boxed().toList(),
            row -> form(row) != Kind.SPREAD,
            findings);
    for (Kind form : Kind.values()) {
      List<Integer> columns =
          Stream.of(bid, mid, column(form), offer)
              .flatMapToInt(OptionalInt::stream)
              .boxed()
              .toList();
      quotes.put(
          form,
          Numbers.of(
              table,
              form.quantity,
              columns,
              row ->
                  form(row) == form
                      || (form == Kind.SPREAD
                          && coupon.isEmpty()
                          && titled.containsKey(form)
                          && bid.isEmpty()),
              findings));
    }
  }

  /** Whether a column titled Price is a mid of any kind, as it is where the rows say which. */
  private boolean isAnyQuote() {
    for (Row row : kind.isPresent() ? List.<Row>of() : table.rows()) {
      if (row.has(column(Kind.PRICE)) && !row.has(coupon)) {
        throw row.error(
            "a price needs its coupon; give it one, or title the column \"mid\" if it holds upfronts and spreads");
      }
    }
    return kind.isPresent();
  }

  private OptionalInt column(Kind form) {
    return Stream.ofNullable(titled.get(form)).mapToInt(column -> column).findFirst();
  }

  static List<Quote> read(String argument, DealFile deal, Findings findings) {
    Table table = Tables.open(argument, KIND);
    QuotesReader reader = new QuotesReader(deal, table, findings);
    table.finish(findings, List.of());
    Optional<DateColumn> dates =
        reader.maturity.stream().mapToObj(column -> new DateColumn(table, column)).findFirst();
    List<Quote> quotes = table.rows().stream().map(row -> reader.quote(row, dates)).toList();
    if (reader.strikes.isBare(table.rows().getFirst(), reader.detach)) {
      findings.warn(
          Warning.UNIT_IN_DOUBT,
          table.where() + ": the strikes have no % sign, and were read as fractions of the pool");
    }
    List<String> readings = reader.quotes.values().stream().flatMap(Numbers::readings).toList();
    if (!readings.isEmpty()) {
      findings.hint("the quotes were read with " + String.join(", ", readings));
    }
    return quotes;
  }

  /**
   * That which the row states; else that of its first filled column; else an upfront if it has a
   * coupon.
   */
  private Kind form(Row row) {
    if (row.has(kind)) {
      return table
          .at(row, kind.getAsInt())
          .check(
              () ->
                  Spelling.choose(
                      "kind of quote", row.cell(kind.getAsInt()), List.of(Kind.values())));
    }
    return Stream.of(Kind.UPFRONT, Kind.PRICE, Kind.SPREAD)
        .filter(form -> row.has(column(form)))
        .findFirst()
        .orElse(
            titled.keySet().equals(Set.of(Kind.PRICE))
                ? Kind.PRICE
                : row.has(coupon) ? Kind.UPFRONT : Kind.SPREAD);
  }

  /** Quotes whose tenors went unread would be taken for the deal's own maturity. */
  private void checkIsNoMaturity(int column) {
    if (maturity.isEmpty()
        && (table.title(column).matches("(?i).*(tenor|matur|expir).*")
            || table.rows().stream().allMatch(row -> Tenors.isTenor(row.cell(column))))) {
      throw table.error(
          "column "
              + table.describe(column)
              + " looks like the quotes' maturity; title it \"maturity\", or "
              + Table.howToIgnore(table.title(column)));
    }
  }

  private Quote quote(Row row, Optional<DateColumn> dates) {
    Kind form = form(row);
    boolean upfront = form != Kind.SPREAD;
    OptionalInt quoted = mid.isPresent() ? mid : column(form);
    if (form == Kind.UPFRONT
        && titled.containsKey(form)
        && !row.has(quoted)
        && !row.has(bid)
        && row.has(coupon)) {
      // Under Upfront and Running, a tranche with no upfront is all running.
      return finished(
          row,
          row.check(
              () ->
                  Quote.ofSpread(
                      strike(row, attach),
                      strike(row, detach),
                      coupons.get(row, coupon.getAsInt()))),
          dates);
    }
    // Beside an upfront and no coupon, a spread is what runs.
    boolean spreadRuns = coupon.isEmpty() && row.has(column(Kind.SPREAD));
    if (upfront && !row.has(coupon) && !spreadRuns) {
      throw row.error(
          (form == Kind.PRICE ? "a price" : "an upfront")
              + " needs its running coupon; add couponBp, or 0 for none");
    }
    if (row.has(bid) != row.has(offer) || !(row.has(quoted) || row.has(bid))) {
      throw row.error("give a mid, or a bid and an offer, or all three");
    }
    Numbers numbers = Objects.requireNonNull(quotes.get(form));
    ToDoubleFunction<OptionalInt> price =
        column ->
            form == Kind.PRICE
                ? 100 - numbers.get(row, column.getAsInt())
                : numbers.get(row, column.getAsInt());
    double middle =
        row.has(quoted)
            ? price.applyAsDouble(quoted)
            : (price.applyAsDouble(bid) + price.applyAsDouble(offer)) / 2;
    double from = strike(row, attach);
    double to = strike(row, detach);
    double couponBp =
        !upfront
            ? 0
            : spreadRuns
                ? Objects.requireNonNull(quotes.get(Kind.SPREAD))
                    .get(row, column(Kind.SPREAD).getAsInt())
                : coupons.get(row, coupon.getAsInt());
    Quote bare =
        row.check(
            () ->
                upfront
                    ? Quote.ofUpfront(from, to, middle, couponBp)
                    : Quote.ofSpread(from, to, middle));
    double[] sides =
        row.has(bid)
            ? new double[] {price.applyAsDouble(bid), price.applyAsDouble(offer)}
            : new double[0];
    if (form == Kind.PRICE) {
      Arrays.sort(sides);
    }
    return finished(
        row,
        sides.length == 0 ? bare : row.check(() -> bare.withBidOffer(sides[0], sides[1])),
        dates);
  }

  private Quote finished(Row row, Quote quote, Optional<DateColumn> dates) {
    boolean matures =
        maturity.isPresent() && !row.isGap(table.maturityOf(row, maturity.getAsInt()));
    Quote dated = matures ? quote.withSchedule(schedule(row, dates.orElseThrow())) : quote;
    double importance = row.has(weight) ? table.number(row, weight.getAsInt()) : dated.weight();
    return row.check(() -> dated.withWeight(importance));
  }

  /** In percent. */
  private double strike(Row row, int column) {
    double share = strikes.get(row, column);
    if (share > 1) {
      throw table
          .at(row, column)
          .error("a quote's strike is a share of the pool, up to 100%; write it such as 3%");
    }
    return Math.rint(1e12 * share) / 1e10;
  }

  /** A date, a tenor or a number of years, with the standard conventions if the deal has dates. */
  private Schedule schedule(Row row, DateColumn dates) {
    Timeline.Entry last =
        deal.trade().schedule().timeline(deal.market().valuationDate()).periods().getLast();
    Place cell = table.at(row, maturity.getAsInt());
    if (dates.meanings(row).isEmpty()) {
      return cell.check(() -> byTenor(row.cell(table.maturityOf(row, maturity.getAsInt())), last));
    }
    LocalDate date = dates.date(row);
    return cell.check(() -> dated(date, last));
  }

  private Schedule byTenor(String cell, Timeline.Entry last) {
    Period tenor = Tenors.parseOrYears(cell);
    return last.lastDay().isPresent()
        ? dated(
            Series.maturity(
                deal.market().valuationDate().orElseThrow(), tenor, last.lastDay().get()),
            last)
        : Schedule.ofYears(Tenors.years(tenor), (int) Math.round(1 / last.accrual()));
  }

  private Schedule dated(LocalDate date, Timeline.Entry dealsLast) {
    return dealsLast.lastDay().equals(Optional.of(date))
        ? deal.trade().schedule()
        : Schedule.toMaturity(date).build();
  }
}
