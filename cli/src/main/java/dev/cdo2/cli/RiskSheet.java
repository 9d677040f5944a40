package dev.cdo2.cli;

import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.Risk;
import dev.cdo2.pricing.RiskScope;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@link Risk} says of a deal, kept for printing. */
@SuppressWarnings("ArrayRecordComponent")
record RiskSheet(
    Trade trade,
    Result result,
    String method,
    List<OfTranche> tranches,
    List<String> pools,
    double[][] overlap,
    double[] childShares) {

  /** The hedges are by name. */
  record OfTranche(
      RiskTables tables,
      double indexHedgeRatio,
      Hedge tradedIndex,
      double[] childHedgeRatios,
      Map<String, Double> cdsHedges,
      Map<String, Hedge> tradedCds) {}

  record Hedge(double size, double couponBp) {}

  static RiskSheet of(Deal deal, Pricer pricer, RiskScope scope) {
    Result result = pricer.price();
    Risk risk = pricer.risk();
    Marks marks = Marks.of(deal.trade(), deal.market());
    List<String> pools =
        Stream.concat(
                deal.trade().children().stream().flatMap(child -> child.pool().stream()),
                ResolvedTrade.of(marks.trade(), marks.market(), new ArrayList<>())
                    .poolLabels
                    .stream())
            .distinct()
            .toList();
    int children = deal.trade().children().size();
    return new RiskSheet(
        deal.trade(),
        result,
        risk.bumpsEachName() ? "bump" : risk.hasAdjoints(0) ? "adjoint" : "pathwise",
        IntStream.range(0, result.trancheCount())
            .mapToObj(
                t ->
                    tranche(
                        pricer,
                        t,
                        new RiskTables(risk.report(t, scope), RiskTables.isSampled(result)),
                        children))
            .toList(),
        pools,
        pools.stream()
            .map(pool -> pools.stream().mapToDouble(other -> risk.overlap(pool, other)).toArray())
            .toArray(double[][]::new),
        IntStream.range(0, children).mapToDouble(risk::childLossShare).toArray());
  }

  private static OfTranche tranche(Pricer pricer, int t, RiskTables tables, int children) {
    Risk risk = pricer.risk();
    List<String> names = tables.names();
    return new OfTranche(
        tables,
        risk.indexHedgeRatio(t),
        new Hedge(risk.tradedIndexHedgeRatio(t), risk.tradedIndexCouponBp(t)),
        IntStream.range(0, children).mapToDouble(child -> risk.childHedgeRatio(t, child)).toArray(),
        names.stream()
            .collect(
                Collectors.toMap(name -> name, name -> risk.cdsHedge(t, pricer.indexOf(name)))),
        names.stream()
            .collect(
                Collectors.toMap(
                    name -> name,
                    name ->
                        new Hedge(
                            risk.tradedCdsHedge(t, pricer.indexOf(name)),
                            risk.tradedCdsCouponBp(t, pricer.indexOf(name))))));
  }

  String trancheLabel(int tranche) {
    return PriceOutput.label(trade.tranches().get(tranche));
  }

  String childLabel(int position) {
    Child child = trade.children().get(position);
    return (child.isShort() ? "short " : "")
        + child.pool().orElse("child " + (position + 1))
        + " "
        + child.attach()
        + " - "
        + child.detach();
  }
}
