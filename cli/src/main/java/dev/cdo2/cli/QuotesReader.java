package dev.cdo2.cli;

import dev.cdo2.calibration.Quote;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.io.read.DealFile;
import dev.cdo2.io.read.Tenors;
import dev.cdo2.io.table.DateColumn;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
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
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Reads a table of tranche quotes. */
final class QuotesReader {
  private enum Kind {
    UPFRONT,
    SPREAD,
    PRICE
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
  private final OptionalInt bid;
  private final OptionalInt offer;
  private final OptionalInt weight;
  private final OptionalInt maturity;

  private QuotesReader(DealFile deal, Table table) {
    this.deal = deal;
    this.table = table;
    attach = table.require(Titles.ATTACH);
    detach = table.require("detach", "detachment");
    kind = table.find("quote", "type", "quote type");
    coupon = table.find("couponBp", "coupon", "running");
    mid = table.find("mid", "price");
    bid = table.find("bid");
    offer = table.find("offer", "ask");
    weight = table.find("weight");
    maturity = table.find("maturity", "tenor", "years", "maturity date", "term");
  }

  static List<Quote> read(String argument, DealFile deal, Findings findings) {
    Table table = Tables.open(argument, KIND);
    QuotesReader reader = new QuotesReader(deal, table);
    History.select(
        table,
        deal.market().valuationDate(),
        IntStream.concat(IntStream.of(reader.detach, reader.attach), reader.maturity.stream())
            .boxed()
            .toList(),
        findings);
    table.free().forEach(reader::checkIsNoMaturity);
    table.finish(findings, List.of());
    Optional<DateColumn> dates =
        reader.maturity.stream().mapToObj(column -> new DateColumn(table, column)).findFirst();
    List<Quote> quotes = table.rows().stream().map(row -> reader.quote(row, dates)).toList();
    if (!table.hasUnit(table.rows().getFirst(), reader.detach)) {
      findings.warn(
          table.where() + ": the strikes have no % sign, and were read as fractions of the pool");
    }
    return quotes;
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
    table.checkWhole(row);
    Kind form =
        table.has(row, kind)
            ? table
                .at(row, kind.getAsInt())
                .check(
                    () ->
                        Spelling.choose(
                            "kind of quote", row.cell(kind.getAsInt()), List.of(Kind.values())))
            : table.has(row, coupon) ? Kind.UPFRONT : Kind.SPREAD;
    boolean upfront = form != Kind.SPREAD;
    if (upfront && !table.has(row, coupon)) {
      throw row.error(
          (form == Kind.PRICE ? "a price" : "an upfront")
              + " needs its running coupon; add couponBp, or 0 for none");
    }
    if (table.has(row, bid) != table.has(row, offer)
        || !(table.has(row, mid) || table.has(row, bid))) {
      throw row.error("give a mid, or a bid and an offer, or all three");
    }
    ToDoubleFunction<OptionalInt> price =
        column ->
            form == Kind.PRICE
                ? 100 - table.inUnit(row, column.getAsInt(), 100)
                : table.inUnit(row, column.getAsInt(), upfront ? 100 : 1e4);
    double middle =
        table.has(row, mid)
            ? price.applyAsDouble(mid)
            : (price.applyAsDouble(bid) + price.applyAsDouble(offer)) / 2;
    double from = strike(row, attach);
    double to = strike(row, detach);
    double couponBp = upfront ? table.inUnit(row, coupon.getAsInt(), 1e4) : 0;
    Quote bare =
        row.check(
            () ->
                upfront
                    ? Quote.ofUpfront(from, to, middle, couponBp)
                    : Quote.ofSpread(from, to, middle));
    double[] sides =
        table.has(row, bid)
            ? new double[] {price.applyAsDouble(bid), price.applyAsDouble(offer)}
            : new double[0];
    if (form == Kind.PRICE) {
      Arrays.sort(sides);
    }
    Quote sided = sides.length == 0 ? bare : row.check(() -> bare.withBidOffer(sides[0], sides[1]));
    Quote dated =
        table.has(row, maturity) ? sided.withSchedule(schedule(row, dates.orElseThrow())) : sided;
    double importance =
        table.has(row, weight) ? table.number(row, weight.getAsInt()) : dated.weight();
    return row.check(() -> dated.withWeight(importance));
  }

  /** In percent. */
  private double strike(Row row, int column) {
    double share = table.number(row, column);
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
      return cell.check(() -> byTenor(row.cell(maturity.getAsInt()), last));
    }
    LocalDate date = dates.date(row);
    return cell.check(() -> dated(date, last));
  }

  private Schedule byTenor(String cell, Timeline.Entry last) {
    Period tenor = Tenors.parse(cell.matches("[\\d.,]+") ? cell + "Y" : cell);
    return last.lastDay().isPresent()
        ? dated(
            deal.market().roll().maturity(deal.market().valuationDate().orElseThrow(), tenor), last)
        : Schedule.ofYears(Tenors.years(tenor), (int) Math.round(1 / last.accrual()));
  }

  private Schedule dated(LocalDate date, Timeline.Entry dealsLast) {
    return dealsLast.lastDay().equals(Optional.of(date))
        ? deal.trade().schedule()
        : Schedule.toMaturity(date).build();
  }
}
