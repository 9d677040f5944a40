package dev.cdo2.golden;

import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Risk from outside the code under test: fresh pricers on changed markets, with every tranche at
 * its first par spread.
 */
final class Repricing {
  final Deal deal;
  private final Engine engine;
  private final Result first;

  private final double tolerance;

  Repricing(Deal deal, Engine engine) {
    this(deal, engine, 1e-9);
  }

  Repricing(Deal deal, Engine engine, double tolerance) {
    this.tolerance = tolerance;
    this.deal = deal;
    this.engine = engine;
    first = Cases.price(builder(deal.market()));
  }

  Pricer.Builder builder(Market market) {
    return Pricer.builder(deal.trade(), market).engine(engine).integrationTolerance(tolerance);
  }

  /** To a buyer, with any loss since the first price paid. */
  double[] values(Market market) {
    Result result = Cases.price(builder(market));
    return IntStream.range(0, result.trancheCount())
        .mapToDouble(
            t ->
                result.protectionLeg(t)
                    + result.realisedLoss(t)
                    - first.realisedLoss(t)
                    - 1e-4
                        * deal.trade().tranches().get(t).couponBp().orElse(first.parSpreadBp(t))
                        * result.riskyAnnuity(t))
        .toArray();
  }

  Market with(int name, UnaryOperator<Credit> change) {
    String label = deal.market().credits().get(name).name();
    return deal.market().toBuilder(
            credit -> credit.name().equals(label) ? change.apply(credit) : credit)
        .build();
  }

  double[] change(Market from, Market to, double divisor) {
    double[] before = values(from);
    double[] after = values(to);
    return IntStream.range(0, after.length)
        .mapToDouble(t -> (after[t] - before[t]) / divisor)
        .toArray();
  }

  double[] central(DoubleFunction<Market> moved, double step) {
    return change(moved.apply(-step), moved.apply(step), 2 * step);
  }

  /** The curve with basis points added to its spreads. */
  static Credit widened(Credit credit, double bp) {
    double[] quotes = credit.curve().quotes();
    double[] times = credit.curve().times();
    double hazard = 1e-4 * bp / (1 - credit.recovery());
    Arrays.setAll(
        quotes,
        k ->
            switch (credit.curve().form()) {
              case HAZARD -> quotes[k] + hazard;
              case DEFAULT_PROBABILITY -> 1 - (1 - quotes[k]) * Math.exp(-hazard * times[k]);
              default -> quotes[k] + bp;
            });
    return credit.withCurve(credit.curve().withQuotes(quotes));
  }
}
