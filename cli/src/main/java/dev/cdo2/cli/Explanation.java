package dev.cdo2.cli;

import dev.cdo2.Engine;
import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Side;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Why each tranche's value moved between two markets. Each part is a full repricing with one cause
 * changed, and what they leave of the total is unexplained. Arrays are by tranche.
 */
final class Explanation {
  final double[] before;
  final double[] after;
  final Map<MarketChange.Cause, double[]> parts = new EnumMap<>(MarketChange.Cause.class);

  /** The part of the spreads that belongs to each of the names that moved the value most. */
  final Map<String, double[]> names = new LinkedHashMap<>();

  final List<String> warnings;
  final Result first;
  final Result last;
  private final Deal deal;
  private final DealOptions options;

  Explanation(Deal deal, Deal later, DealOptions options, Engine asked, int mostNames) {
    this.deal = deal;
    this.options = options;
    first = price(options.builder(deal, asked));
    last = price(options.builder(later, asked));

    before = values(first);
    after = values(last);
    MarketChange change = new MarketChange(deal.market(), later.market());
    try (Pricer pricer = options.open(on(deal.market()))) {
      Result start = pricer.price();
      for (MarketChange.Cause cause : MarketChange.Cause.values()) {
        parts.put(
            cause,
            change
                .after(cause)
                .map(market -> since(start, market))
                .orElseGet(() -> new double[before.length]));
      }
      largestMoves(change, pricer, start)
          .limit(mostNames)
          .forEach(name -> names.put(name, since(start, change.afterQuotesOf(name))));
      warnings =
          Stream.of(
                  PriceOutput.warnings(deal, first),
                  PriceOutput.warnings(later, last),
                  first.isCorrected() || last.isCorrected()
                      ? List.of(
                          "each market's value rests on its own simulation, and their noise is in what is unexplained; give a smaller --tolerance to lessen it")
                      : List.<String>of(),
                  start.paths() > 0 && !start.isCorrected()
                      ? List.of(
                          "the parts are simulated, so a small one may be noise; give more --paths, or another --seed to see how much")
                      : List.<String>of())
              .flatMap(List::stream)
              .distinct()
              .toList();
    }
  }

  private Pricer.Builder on(Market market) {
    return options
        .builder(new Deal(deal.trade(), market, List.of()), first.engine())
        .continuing(first)
        .paths(Math.max(1, first.paths()));
  }

  private Result price(Pricer.Builder builder) {
    try (Pricer pricer = options.open(builder)) {
      return pricer.price();
    }
  }

  private double[] since(Result start, Market market) {
    double[] from = values(start);
    double[] to = values(price(on(market)));
    return IntStream.range(0, to.length).mapToDouble(t -> to[t] - from[t]).toArray();
  }

  /** A tranche with no coupon pays the first market's par spread. */
  private double[] values(Result result) {
    return IntStream.range(0, result.trancheCount())
        .mapToDouble(
            t ->
                deal.trade().tranches().get(t).couponBp().isPresent()
                    ? result.presentValue(t)
                    : sign(t)
                        * (result.protectionLeg(t)
                            - 1e-4 * first.parSpreadBp(t) * result.riskyAnnuity(t)))
        .toArray();
  }

  private int sign(int tranche) {
    return deal.trade().tranches().get(tranche).side() == Side.BUY ? 1 : -1;
  }

  /**
   * The requoted names, by the move in their mean hazard times their CS01s, where those are quick
   * to find.
   */
  private Stream<String> largestMoves(MarketChange change, Pricer pricer, Result start) {
    List<Credit> credits = change.from.credits();
    int[] moved =
        IntStream.range(0, credits.size())
            .filter(name -> change.isRequoted(credits.get(name)))
            .toArray();
    double[] size = new double[credits.size()];
    for (int t = 0; t < before.length; t++) {
      for (int name : moved) {
        size[name] += pricer.risk().hasAdjoints(t) ? Math.abs(pricer.risk().cs01(t, name)) : 1;
      }
    }
    HazardCurves curves = new HazardCurves(change.from);
    double years = start.time(start.dateCount() - 1);
    for (int name : moved) {
      Credit credit = credits.get(name);
      size[name] *=
          (1 - credit.recovery())
              * Math.abs(
                  curves.defaultProbability(credit.withCurve(change.later(credit).curve()), years)
                      - curves.defaultProbability(credit, years));
    }
    return Arrays.stream(moved)
        .boxed()
        .sorted(Comparator.comparingDouble(name -> -size[name]))
        .map(name -> credits.get(name).name());
  }

  double total(int tranche) {
    return after[tranche] - before[tranche];
  }

  double unexplained(int tranche) {
    return total(tranche) - parts.values().stream().mapToDouble(part -> part[tranche]).sum();
  }

  /**
   * What the listed names leave of the spreads' part: the others, and the effect of moving
   * together.
   */
  double otherNames(int tranche) {
    return Objects.requireNonNull(parts.get(MarketChange.Cause.SPREADS))[tranche]
        - names.values().stream().mapToDouble(part -> part[tranche]).sum();
  }

  /** What new defaults paid the holder. It is cash, and so in neither value. */
  double lossesPaid(int tranche) {
    return last.timeline().startsForward()
        ? 0
        : sign(tranche) * (last.realisedLoss(tranche) - first.realisedLoss(tranche)) + 0.0;
  }
}
