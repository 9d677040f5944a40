package dev.cdo2.cli;

import dev.cdo2.Engine;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.io.Deal;
import dev.cdo2.market.BaseCorrelation;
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
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A deal's risk, worked out whole. Figures are those of {@link Risk}. */
@SuppressWarnings("ArrayRecordComponent")
record RiskSheet(
    Deal deal,
    Result result,
    String method,
    List<String> warnings,
    List<OfTranche> tranches,
    List<String> pools,
    double[][] overlap,
    double[] childShares) {
  /** Slopes need more figures than prices. */
  private static final double INTEGRATION_TOLERANCE = 1e-6;

  /** For a simulation that has to run several times for each name. */
  private static final long PATHS = 24_576;

  /** Names are in order of the size of their CS01. */
  record OfTranche(
      double spreadDv01,
      double spreadGamma,
      double correlation01,
      double rate01,
      double theta,
      double indexHedgeRatio,
      double[] childHedgeRatios,
      double[] baseCorrelation01,
      List<OfName> names,
      TrancheErrors errors) {}

  /** The standard errors of a tranche's figures; 0 unless they were sampled. */
  record TrancheErrors(
      double spreadDv01,
      double spreadGamma,
      double correlation01,
      double rate01,
      double theta,
      double[] baseCorrelation01) {}

  record OfName(
      Credit credit,
      double cs01,
      double[] cs01ByQuote,
      double jumpToDefault,
      double recovery01,
      double beta01,
      double cdsHedge,
      NameErrors errors) {}

  record NameErrors(
      double cs01, double[] cs01ByQuote, double jumpToDefault, double recovery01, double beta01) {}

  /**
   * Where names must be repriced, only so many are: those whose default would cost the pools most.
   */
  static RiskSheet of(
      Deal deal,
      DealOptions options,
      Engine engine,
      boolean byQuote,
      int mostBumped,
      DoubleConsumer progress) {
    boolean transformed = isTransformed(deal);
    Result result;
    try (Pricer pricer = options.open(options.builder(deal, engine))) {
      result = pricer.price();
      if ((result.engine() == Engine.MC && !transformed)
          || (result.engine() == Engine.CONVOLUTION && transformed)) {
        return of(deal, result, pricer, options, byQuote, mostBumped, progress);
      }
    }
    // The price is that of the price command. Its slopes need more figures, or fewer paths.
    Pricer.Builder builder =
        options
            .builder(deal, engine)
            .continuing(result)
            .paths(Objects.requireNonNullElse(options.paths, engine == Engine.AMC ? 1 : PATHS));
    if (engine != Engine.AMC && !transformed) {
      builder.integrationTolerance(
          Objects.requireNonNullElse(options.integrationTolerance, INTEGRATION_TOLERANCE));
    }
    try (Pricer pricer = options.open(builder)) {
      return of(deal, result, pricer, options, byQuote, mostBumped, progress);
    }
  }

  private static RiskSheet of(
      Deal deal,
      Result result,
      Pricer pricer,
      DealOptions options,
      boolean byQuote,
      int mostBumped,
      DoubleConsumer progress) {
    Result own = pricer.price();
    Risk risk = pricer.risk();
    Marks marks = Marks.of(deal.trade(), deal.market());
    ResolvedTrade payoff = ResolvedTrade.of(marks.trade(), marks.market(), new ArrayList<>());
    boolean onSkew = own.engine() == Engine.CONVOLUTION && isTransformed(deal);
    boolean reprices = onSkew || risk.bumpsEachName();
    int[] held =
        byExposure(payoff, deal.market())
            .limit(reprices ? mostBumped : payoff.names)
            .sorted()
            .toArray();
    Map<Integer, double[]> jumps =
        onSkew
            ? RepricedJumps.of(
                pricer,
                () -> options.open(options.builder(deal, own.engine()).continuing(own)),
                options.threads(),
                held,
                () -> tranche(deal, risk, 0, List.of()),
                progress)
            : Map.of();
    boolean bumps = risk.bumpsEachName();
    // A CDO-squared that is small enough for exact is quick to reprice for each quote.
    boolean splits =
        !bumps
            || byQuote
            || (own.engine() == Engine.EXACT && !payoff.isPlain() && !payoff.isBasket());
    List<OfTranche> tranches =
        IntStream.range(0, result.trancheCount())
            .mapToObj(
                t ->
                    tranche(
                        deal,
                        risk,
                        t,
                        IntStream.range(0, held.length)
                            .mapToObj(
                                i -> {
                                  if (bumps) {
                                    progress.accept((i + 1.0) / held.length);
                                  }
                                  return name(
                                      risk,
                                      t,
                                      held[i],
                                      deal.market().credits().get(held[i]),
                                      jumps.get(held[i]),
                                      splits);
                                })
                            .sorted(Comparator.comparingDouble(name -> -Math.abs(name.cs01)))
                            .toList()))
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
        bumps ? "bump" : own.engine() == Engine.MC ? "pathwise" : "adjoint",
        PriceOutput.warnings(deal, result),
        tranches,
        pools,
        pools.stream()
            .map(pool -> pools.stream().mapToDouble(other -> risk.overlap(pool, other)).toArray())
            .toArray(double[][]::new),
        IntStream.range(0, deal.trade().children().size())
            .mapToDouble(risk::childLossShare)
            .toArray());
  }

  private static boolean isTransformed(Deal deal) {
    return Marks.of(deal.trade(), deal.market()).market().correlation() instanceof BaseCorrelation
        && !deal.trade().children().isEmpty();
  }

  private static OfTranche tranche(Deal deal, Risk risk, int t, List<OfName> names) {
    int points =
        Marks.of(deal.trade(), deal.market()).market().correlation() instanceof BaseCorrelation skew
            ? skew.points().size()
            : 0;
    return new OfTranche(
        risk.spreadDv01(t),
        risk.spreadGamma(t),
        risk.correlation01(t),
        risk.rate01(t),
        risk.theta(t),
        risk.indexHedgeRatio(t),
        each(deal.trade().children().size(), child -> risk.childHedgeRatio(t, child)),
        each(points, point -> risk.baseCorrelation01(t, point)),
        names,
        new TrancheErrors(
            risk.spreadDv01StandardError(t),
            risk.spreadGammaStandardError(t),
            risk.correlation01StandardError(t),
            risk.rate01StandardError(t),
            risk.thetaStandardError(t),
            each(points, point -> risk.baseCorrelation01StandardError(t, point))));
  }

  private static double[] each(int count, IntToDoubleFunction figure) {
    return IntStream.range(0, count).mapToDouble(figure).toArray();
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

  private static OfName name(
      Risk risk, int t, int name, Credit credit, double @Nullable [] jumps, boolean byQuote) {
    int quotes = byQuote ? credit.curve().times().length : 0;
    return new OfName(
        credit,
        risk.cs01(t, name),
        each(quotes, quote -> risk.cs01AtQuote(t, name, quote)),
        jumps != null ? jumps[t] : risk.jumpToDefault(t, name),
        risk.recovery01(t, name),
        risk.beta01(t, name),
        risk.cdsHedge(t, name),
        new NameErrors(
            risk.cs01StandardError(t, name),
            each(quotes, quote -> risk.cs01AtQuoteStandardError(t, name, quote)),
            risk.jumpToDefaultStandardError(t, name),
            risk.recovery01StandardError(t, name),
            risk.beta01StandardError(t, name)));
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
