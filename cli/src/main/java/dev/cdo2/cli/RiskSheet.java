package dev.cdo2.cli;

import dev.cdo2.Engine;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.Risk;
import dev.cdo2.trade.Child;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A deal's risk, worked out whole. Figures are those of {@link Risk}. */
@SuppressWarnings("ArrayRecordComponent")
record RiskSheet(
    Deal deal,
    Result result,
    boolean adjoint,
    List<OfTranche> tranches,
    List<String> pools,
    double[][] overlap,
    double[] childShares) {
  /** Slopes need more figures than prices. */
  private static final double INTEGRATION_TOLERANCE = 1e-6;

  /** A simulation runs several times for each name. */
  private static final long PATHS = 24_576;

  /** Names are in order of the size of their CS01. */
  record OfTranche(
      double spreadDv01,
      double spreadDv01Error,
      double spreadGamma,
      double correlation01,
      double rate01,
      double theta,
      double indexHedgeRatio,
      double[] childHedgeRatios,
      List<OfName> names) {}

  record OfName(
      Credit credit,
      double cs01,
      double cs01Error,
      double[] cs01ByQuote,
      double jumpToDefault,
      double jumpError,
      double recovery01,
      double beta01,
      double cdsHedge) {}

  /**
   * Without adjoints only the given number of names are bumped: those whose default would cost the
   * pools most.
   */
  static RiskSheet of(
      Deal deal,
      DealOptions options,
      Engine engine,
      boolean byQuote,
      int mostBumped,
      DoubleConsumer progress) {
    Result result;
try (Pricer pricer = options.open(options.builder(deal, engine))) {
  result = pricer.price();
}
// The price is that of the price command. Its slopes come from the same engine, with more figures.
Pricer.Builder builder = options.builder(deal, result.engine()).paths(Objects.requireNonNullElse(options.paths, engine == Engine.AMC ? 1 : PATHS));
if (engine != Engine.AMC) {
  builder.integrationTolerance(Objects.requireNonNullElse(options.integrationTolerance, INTEGRATION_TOLERANCE));
}
try (Pricer pricer = options.open(builder)) {
  Risk risk = pricer.risk();
      ResolvedTrade payoff = ResolvedTrade.of(deal.trade(), deal.market(), new ArrayList<>());

      int children = deal.trade().children().size();
      boolean adjoint = risk.hasAdjoints(0);
      int[] held =
          byExposure(payoff, deal.market())
              .limit(adjoint ? payoff.names : mostBumped)
              .sorted()
              .toArray();
      List<OfTranche> tranches =
          IntStream.range(0, result.trancheCount())
              .mapToObj(
                  t -> {
                    List<OfName> names =
                        IntStream.range(0, held.length)
                            .mapToObj(
                                i -> {
                                  progress.accept(adjoint ? 0 : (i + 1.0) / held.length);
                                  return name(
                                      risk,
                                      t,
                                      held[i],
                                      deal.market().credits().get(held[i]),
                                      adjoint || byQuote);
                                })
                            .sorted(Comparator.comparingDouble(name -> -Math.abs(name.cs01)))
                            .toList();
                    return new OfTranche(
                        risk.spreadDv01(t),
                        risk.spreadDv01StandardError(t),
                        risk.spreadGamma(t),
                        risk.correlation01(t),
                        risk.rate01(t),
                        risk.theta(t),
                        risk.indexHedgeRatio(t),
                        IntStream.range(0, children)
                            .mapToDouble(child -> risk.childHedgeRatio(t, child))
                            .toArray(),
                        names);
                  })
              .toList();
      List<String> pools =
          Stream.concat(
                  deal.trade().children().stream().flatMap(child -> child.pool().stream()),
                  payoff.poolLabels.stream())
              .distinct()
              .toList();
      return new RiskSheet(
          deal,
          result,
          adjoint,
          tranches,
          pools,
          pools.stream()
              .map(pool -> pools.stream().mapToDouble(other -> risk.overlap(pool, other)).toArray())
              .toArray(double[][]::new),
          IntStream.range(0, children).mapToDouble(risk::childLossShare).toArray());
    }
  }

  private static IntStream byExposure(ResolvedTrade payoff, Market market) {
    return Arrays.stream(payoff.nameGroups)
        .flatMap(
            nameGroup ->
                IntStream.range(nameGroup.from, nameGroup.to)
                    .mapToObj(
                        name ->
                            Map.entry(
                                payoff.marketIndex[name],
                                Arrays.stream(nameGroup.shares).map(Math::abs).sum()
                                    * payoff.size[name]
                                    * (1
                                        - market
                                            .credits()
                                            .get(payoff.marketIndex[name])
                                            .recovery()))))
        .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed())
        .mapToInt(Map.Entry::getKey);
  }

  private static OfName name(Risk risk, int t, int name, Credit credit, boolean byQuote) {
    return new OfName(
        credit,
        risk.cs01(t, name),
        risk.cs01StandardError(t, name),
        IntStream.range(0, byQuote ? credit.curve().times().length : 0)
            .mapToDouble(quote -> risk.cs01AtQuote(t, name, quote))
            .toArray(),
        risk.jumpToDefault(t, name),
        risk.jumpToDefaultStandardError(t, name),
        risk.recovery01(t, name),
        risk.beta01(t, name),
        risk.cdsHedge(t, name));
  }

  String trancheLabel(int tranche) {
    return PriceOutput.label(deal.trade().tranches().get(tranche));
  }

  String childLabel(int position) {
    Child child = deal.trade().children().get(position);
    return (child.isShort() ? "short " : "")
        + child.pool().orElse("child " + (position + 1))
        + " "
        + child.attach()
        + " - "
        + child.detach();
  }
}
