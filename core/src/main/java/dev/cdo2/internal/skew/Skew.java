package dev.cdo2.internal.skew;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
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
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BaseCorrelation} as one payoff meets it: each pool's curve, and the copula that links
 * the pools.
 */
public final class Skew implements AutoCloseable {
  /** The tolerance of the calls that map a curve or look for arbitrage, and of precise laws. */
  private static final double FINE = 1e-6;

  /**
   * More tranches of one pool than this are a grid, which reads the law and does not constrain it.
   */
  private static final int MOST_SLICES = Limits.CHILDREN;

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
  final double @Nullable [][][] indexLaws;

  private final double tolerance;

  /** By pool, once wanted: at the tolerance of a price, and then precise. */
  private final @Nullable ImpliedLaws[] laws;

  public Skew(
      BaseCorrelation skew,
      Schedule schedule,
      ResolvedTrade payoff,
      LiveMarket market,
      EngineBackend backend,
      double tolerance) {
    this.tolerance = tolerance;
    if (payoff.isBasket() || payoff.hasShortNames()) {
      throw Checks.invalid(
          "base correlations do not price a basket or a pool with short names; use a mixture or a flat correlation");
    }
    this.payoff = payoff;
    this.market = market;
    this.backend = backend;

    laws = new ImpliedLaws[2 * payoff.pools];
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
                              onPool(
                                  j,
                                  own ->
                                      BespokeCurve.map(
                                          curve, skew.index().orElseThrow().mapping(), pool, own)))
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
            .map(
                pool ->
                    new ImpliedLaws(
                            "the index",
                            pool,
                            copula,
                            curves.getFirst(),
                            List.of(),
                            pool.greatest,
                            null)
                        .distortions())
            .orElse(null);
    index.ifPresent(SinglePool::close);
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
    return new SinglePool(whole, 0, new LiveMarket(whole, schedule, names), backend, FINE);
  }

  private Correlation.Mixture flatCopula() {
    // One child alone has the copula that it would have among others like it.
    double correlation =
        payoff.isOneWholePool()
            ? Arrays.stream(curves.getFirst().correlations).average().orElseThrow()
            : Arrays.stream(payoff.layers)
                .filter(layer -> layer.source() < payoff.pools)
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
    return flat(correlation);
  }

  static Correlation.Mixture flat(double correlation) {
    return new Correlation.Mixture(
        List.of(new Correlation.Mixture.Component(Math.min(1, correlation), 1)),
        Correlation.Mixture.Mixing.PORTFOLIO);
  }

  /**
   * Whether the trade is tranches of one pool that has a curve, and so has a price by {@link
   * BaseTranches}.
   */
  public boolean pricesByDifferences() {
    return payoff.isPlain() && indexLaws == null;
  }

  /** Works something out on one pool alone, to many figures. */
  private <T> T onPool(int j, Function<SinglePool, T> work) {
    try (SinglePool pool = new SinglePool(payoff, j, market, backend, FINE)) {
      return work.apply(pool);
    }
  }

  /**
   * A pool's laws, which every engine on this deal shares. They reprice the payoff's tranches of
   * it.
   */
  ImpliedLaws laws(int j, boolean precise) {
    boolean fine = precise || payoff.isPlain() || tolerance <= FINE;
    int at = fine ? payoff.pools + j : j;
    ImpliedLaws found = laws[at];
    if (found == null) {
      List<Layer> all = payoff.poolSlices().stream().filter(slice -> slice.source() == j).toList();
      List<Layer> slices = all.stream().filter(slice -> slice.width() < payoff.gross[j]).toList();
      found =
          new ImpliedLaws(
              label(j),
              new SinglePool(
                  payoff, j, market, backend, fine ? Math.min(FINE, tolerance) : tolerance),
              copula,
              curves.get(j),
              slices.size() > MOST_SLICES ? List.of(payoff.layers[0]) : slices,
              all.stream().mapToDouble(Layer::detach).max().orElseThrow(),
              indexLaws);
      laws[at] = found;
    }
    return found;
  }

  /** The law that it implies for a pool's loss at a date, on the market as it stands. */
  public LossLaw impliedLaw(int pool, int date) {
    laws(pool, true).prepare(date);
    return laws(pool, true).implied(date);
  }

  private String label(int pool) {
    return payoff.pools == 1 ? "" : payoff.poolLabels.get(pool);
  }

  /**
   * The arbitrage in a plain CDO's tranches, for an engine whose own losses are too noisy to show
   * it.
   */
  public List<Warning> arbitrageInTranches() {
    return onPool(0, pool -> CallArbitrage.of("", pool, payoff.poolSlices(), curves.getFirst(), 0));
  }

  /**
   * The arbitrage at maturity between a curve's own points, whatever is priced: the first pool's to
   * have any.
   */
  public List<Warning> arbitrageInCurves() {
    List<Warning> found = List.of();
    for (int j = 0; j < payoff.pools && found.isEmpty() && indexLaws == null; j++) {
      double gross = payoff.gross[j];
      String label = label(j);
      BaseCurve curve = curves.get(j);
      double[] strikes = curve.strikes;
      List<Layer> slices =
          IntStream.range(0, strikes.length)
              .mapToObj(
                  i -> new Layer(0, 0, i == 0 ? 0 : strikes[i - 1] * gross, strikes[i] * gross, 1))
              .toList();
      found =
          onPool(j, pool -> CallArbitrage.of(label, pool, slices, curve, pool.times.length - 1));
    }
    return found;
  }

  @Override
  public void close() {
    Arrays.stream(laws).filter(Objects::nonNull).forEach(each -> each.pool.close());
  }
}
