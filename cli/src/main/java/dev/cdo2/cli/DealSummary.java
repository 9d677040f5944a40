package dev.cdo2.cli;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.PoolSummary;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.read.DealFile;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.trade.Timeline;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a deal was understood to be, in money and dates. */
final class DealSummary {
  private static final int MOST_OVERLAP_COLUMNS = 12;

  private final DealFile deal;
  private final ResolvedTrade payoff;
  private final Timeline timeline;
  private final PoolSummary pools;
  private final LiveMarket market;
  private final Marks marks;

  DealSummary(DealFile deal, List<String> warnings) {
    this.deal = deal;
    marks = Marks.of(deal.trade(), deal.market());
    warnings.addAll(marks.warnings());
    payoff = ResolvedTrade.of(marks.trade(), marks.market(), warnings);
    market = LiveMarket.of(payoff, marks, new LiveQuotes(deal.market()));
    timeline = market.schedule.timeline;
    pools = PoolSummary.of(payoff);
  }

  List<JsonText> names() {
    return Arrays.stream(payoff.marketIndex)
        .sorted()
        .mapToObj(
            name ->
                new JsonText()
                    .put("name", market.curve(name).name)
                    .put("recovery", market.curve(name).recovery())
                    .put(
                        "defaultProbabilityAtMaturity",
                        -Math.expm1(
                            -market
                                .state
                                .cumulativeHazard[
                                (market.held[name] + 1) * market.state.dates - 1])))
        .toList();
  }

  /** A sentence on the trade's indices, and one on how each index's names reach its levels. */
  private List<String> indices() {
    String followed =
        marks.followed().stream()
            .map(i -> deal.market().indices().get(i).name())
            .collect(Collectors.joining(" and "));
    return Stream.concat(
            Stream.of(
                    marks.scaledBy() == Marks.NONE
                        ? "The trade is a bespoke that follows "
                        : "The trade is a tranche of ")
                .filter(_ -> !followed.isEmpty())
                .map(start -> start + followed + "."),
            market.quotes.indices.stream()
                .flatMap(
                    index ->
                        index.want().basis().stream()
                            .map(
                                basis ->
                                    "To reach the levels of "
                                        + index.terms.name()
                                        + ", its names' "
                                        + (basis.scalesHazards()
                                            ? "forward hazard rates"
                                            : "spreads")
                                        + " are scaled by "
                                        + Arrays.stream(basis.factors())
                                            .mapToObj(factor -> TextTable.fixed(factor, 4))
                                            .collect(Collectors.joining(" and "))
                                        + ".")))
        .toList();
  }

  /** A pool's label, or for children under a child, their group's number. */
  private String sum(int index) {
    return index < payoff.pools
        ? payoff.poolLabels.get(index)
        : index == payoff.sums - 1 ? "the parent" : "group " + (index - payoff.pools + 1);
  }

  JsonText addTo(JsonText json) {
    return json.put(
            "periods",
            timeline.periods().stream()
                .map(
                    period -> {
                      JsonText entry =
                          new JsonText()
                              .put("years", period.end())
                              .put("accrual", period.accrual());
                      period.lastDay().ifPresent(day -> entry.put("lastDay", day));
                      period.paymentDate().ifPresent(day -> entry.put("paymentDate", day));
                      return entry;
                    })
                .toList())
        .put(
            "pools",
            IntStream.range(0, payoff.pools)
                .mapToObj(
                    j ->
                        new JsonText()
                            .put("pool", sum(j))
                            .put("names", pools.names()[j])
                            .put("notional", pools.gross()[j])
                            .put("overlap", pools.overlap()[j]))
                .toList())
        .put(
            "children",
            Arrays.stream(payoff.layers)
                .map(
                    layer ->
                        new JsonText()
                            .put("of", sum(layer.source()))
                            .put("in", sum(layer.target()))
                            .put("attach", layer.attach())
                            .put("detach", layer.detach())
                            .put("weight", layer.weight()))
                .toList())
        .put(
            "tranches",
            deal.trade().tranches().stream()
                .map(
                    tranche ->
                        new JsonText()
                            .put("name", PriceOutput.label(tranche))
                            .put("attach", tranche.attach().amount(payoff.base))
                            .put("detach", tranche.detach().amount(payoff.base)))
                .toList())
        .put("indices", indices())
        .put("names", names());
  }

  @Override
  public String toString() {
    int money = TextTable.decimalsFor(Arrays.stream(pools.gross()).max().orElseThrow());
    int shown = payoff.pools == 1 ? 0 : Math.min(MOST_OVERLAP_COLUMNS, payoff.pools);
    TextTable byPool =
        new TextTable()
            .row(
                Stream.concat(
                        Stream.of("Pool", "Names", "Notional"),
                        IntStream.range(0, shown).mapToObj(k -> "in " + sum(k)))
                    .toList());
    IntStream.range(0, payoff.pools)
        .forEach(
            j ->
                byPool.row(
                    Stream.concat(
                            Stream.of(
                                sum(j),
                                Integer.toString(pools.names()[j]),
                                TextTable.fixed(pools.gross()[j], money)),
                            IntStream.range(0, shown)
                                .mapToObj(
                                    k -> TextTable.fixed(100 * pools.overlap()[j][k], 0) + "%"))
                        .toList()));
    TextTable strikes = new TextTable().row("Tranche", "Attach", "Detach", "Weight");
    for (Layer layer : payoff.layers) {
      strikes.row(
          "of " + sum(layer.source()) + ", in " + sum(layer.target()),
          TextTable.fixed(layer.attach(), money),
          TextTable.fixed(layer.detach(), money),
          Checks.show(layer.weight()));
    }
    deal.trade()
        .tranches()
        .forEach(
            tranche ->
                strikes.row(
                    PriceOutput.label(tranche),
                    TextTable.fixed(tranche.attach().amount(payoff.base), money),
                    TextTable.fixed(tranche.detach().amount(payoff.base), money)));
    Timeline.Entry last = timeline.periods().getLast();
    String dates =
        last.lastDay()
            .map(
                day ->
                    day
                        + (timeline.startsForward()
                            ? "; protection starts after "
                                + timeline.periods().getFirst().lastDay().orElseThrow()
                            : "")
                        + "; first payment "
                        + timeline
                            .periods()
                            .get(timeline.startsForward() ? 1 : 0)
                            .paymentDate()
                            .orElseThrow()
                        + ", last "
                        + last.paymentDate().orElseThrow())
            .orElse(Checks.show(last.end()) + " years");
    return payoff.names
        + " names; "
        + timeline.periods().size()
        + " periods to "
        + dates
        + "\n"
        + indices().stream().map(line -> line + "\n").collect(Collectors.joining())
        + "\n"
        + byPool
        + "\n"
        + strikes;
  }
}
