package dev.cdo2.internal.skew;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.model.LiveMarket;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A {@link BaseCorrelation} as one payoff meets it: each pool's curve, and the copula that links
 * the pools.
 */
public final class Skew {

  /** What the names default under, before their pools' losses are transformed. */
  public final Correlation.Mixture copula;

  final ResolvedTrade payoff;
  final LiveMarket market;
  public final List<BaseCurve> curves;
  private final EngineBackend backend;

  /**
   * Under the quantile mapping, the index's laws; a pool then has only a law, and no curve of its
   * own.
   */
  final Optional<ImpliedLaws> indexLaws;

  public Skew(
      BaseCorrelation skew,
      Schedule schedule,
      ResolvedTrade payoff,
      LiveMarket market,
      EngineBackend backend) {
    if (payoff.isBasket() || payoff.hasShortNames()) {
      throw Checks.invalid(
          "base correlations do not price a basket or a pool with short names; use a mixture or a flat correlation");
    }
    this.payoff = payoff;
    this.market = market;
    this.backend = backend;
    double years = market.schedule.times[market.state.dates - 1];
    Optional<SinglePool> index = skew.index().map(given -> indexPool(given.market(), schedule));
    curves =
        IntStream.range(0, payoff.pools)
            .mapToObj(
                j -> {
                  BaseCurve curve = BaseCurve.of(skew, years, payoff.gross[j]);
                  return index
                      .map(
                          pool ->
                              BespokeCurve.map(
                                  curve, skew.index().orElseThrow().mapping(), pool, pool(j)))
                      .orElse(curve);
                })
            .toList();
    copula = skew.copula().orElseGet(this::flatCopula);
    boolean byQuantile =
        skew.index()
            .filter(given -> given.mapping() == BaseCorrelation.Mapping.QUANTILE)
            .isPresent();
    indexLaws =
        index
            .filter(_ -> byQuantile)
            .map(pool -> ImpliedLaws.of("the index", pool, copula, curves.getFirst(), List.of()));
  }

  private SinglePool indexPool(Market index, Schedule schedule) {
    Market.Builder today =
        index.toBuilder(credit -> credit.withLoadings())
            .correlation(new Correlation.Flat(0))
            .tails(Tails.GAUSSIAN)
            .studentCopula(Double.POSITIVE_INFINITY)
            .stochasticRecovery(
                index.recoveryFloor() < 1 ? index.recoveryFloor() : market.start().recoveryFloor());
    market.start().valuationDate().ifPresent(today::valuationDate);
    Market names = today.build();
    ResolvedTrade whole =
        ResolvedTrade.of(
            Trade.builder(schedule)
                .tranche(Tranche.of(Strike.percent(0), Strike.percent(100)))
                .build(),
            names,
            new ArrayList<>());
    return new SinglePool(whole, 0, new LiveMarket(whole, schedule, names), backend);
  }

  private Correlation.Mixture flatCopula() {
    double correlation =
        payoff.isPlain()
            ? Arrays.stream(curves.getFirst().correlations).average().orElseThrow()
            : payoff.poolSlices().stream()
                .mapToDouble(
                    slice ->
                        curves
                            .get(slice.source())
                            .at(
                                (slice.attach() + slice.detach())
                                    / 2
                                    / payoff.gross[slice.source()]))
                .average()
                .orElseThrow();
    return new Correlation.Mixture(
        List.of(new Correlation.Mixture.Component(Math.min(1, correlation), 1)),
        Correlation.Mixture.Mixing.PORTFOLIO);
  }

  /**
   * Whether the trade is tranches of one pool that has a curve, and so has a price by {@link
   * BaseTranches}.
   */
  public boolean pricesByDifferences() {
    return payoff.isPlain() && indexLaws.isEmpty();
  }

  SinglePool pool(int pool) {
    return new SinglePool(payoff, pool, market, backend);
  }

  String label(int pool) {
    return payoff.pools == 1 ? "" : payoff.poolLabels.get(pool);
  }

  /**
   * The arbitrage in a plain CDO's tranches, for an engine whose own losses are too noisy to show
   * it.
   */
  public List<Warning> arbitrageInTranches() {
    SinglePool pool = pool(0);
    return Arbitrage.inCalls("", pool, payoff.poolSlices(), pool.calls(curves.getFirst()), 0);
  }

  /**
   * The arbitrage at maturity between a curve's own points, whatever is priced: the first pool's to
   * have any.
   */
  public List<Warning> arbitrageInCurves() {
    List<Warning> found = List.of();
    for (int j = 0; j < payoff.pools && found.isEmpty() && indexLaws.isEmpty(); j++) {
      SinglePool pool = pool(j);
      double[] strikes = curves.get(j).strikes;
      List<Layer> slices =
          IntStream.range(0, strikes.length)
              .mapToObj(
                  i ->
                      new Layer(
                          0,
                          0,
                          i == 0 ? 0 : strikes[i - 1] * pool.gross,
                          strikes[i] * pool.gross,
                          1))
              .toList();
      found =
          Arbitrage.inCalls(
              label(j), pool, slices, pool.calls(curves.get(j)), pool.times.length - 1);
    }
    return found;
  }
}
