package dev.cdo2.skew;

import dev.cdo2.copula.BaseCurve;
import dev.cdo2.deal.Layer;
import dev.cdo2.deal.LiveMarket;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.Methods;
import dev.cdo2.input.Checks;
import dev.cdo2.input.Limits;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A {@link BaseCorrelation} as one structure meets it: each pool's curve, and the laws that those
 * imply (Li and Liang 4.1).
 */
public final class Skew {
  /** More tranches of one pool than this are a grid, which reads the law and does not anchor it. */
  private static final int MOST_SLICES = Limits.CHILDREN;

  /** What the names default under, before their pools' losses are transformed. */
  public final Correlation.Mixture copula;

  final Structure structure;
  final LiveMarket market;
  final List<BaseCurve> curves;
  private final Methods methods;

  /**
   * For the quantile map, the index's law by date under the copula and under the skew; otherwise
   * none.
   */
  private final List<LossLaw> indexModel;

  private final List<LossLaw> indexImplied;

  /** One pool's laws by date, and the arbitrage that was taken out of them. */
  public record Laws(List<LossLaw> model, List<LossLaw> implied, List<String> arbitrage) {}

  public Skew(
      BaseCorrelation skew,
      Schedule schedule,
      Structure structure,
      LiveMarket market,
      Methods methods) {
    if (structure.isBasket()
        || Arrays.stream(structure.holdings)
            .flatMapToDouble(holding -> Arrays.stream(holding.shares))
            .anyMatch(share -> share < 0)) {
      throw Checks.invalid(
          "base correlations do not price a basket or a pool with short names; use a mixture or a flat correlation");
    }
    this.structure = structure;
    this.market = market;
    this.methods = methods;
    double years = market.times[market.times.length - 1];
    Optional<Pool> index = skew.index().map(given -> indexPool(given.market(), schedule));
    curves =
        IntStream.range(0, structure.pools)
            .mapToObj(
                j -> {
                  BaseCurve curve = BaseCurve.of(skew, years, structure.gross[j]);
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
    indexModel = byQuantile ? index.orElseThrow().laws(copula, false) : List.of();
    indexImplied =
        byQuantile
            ? imply("the index", index.orElseThrow(), curves.getFirst(), indexModel, List.of())
                .implied
            : List.of();
  }

  private Pool indexPool(Market index, Schedule schedule) {
    Market.Builder today =
        index.toBuilder(credit -> credit.withLoadings())
            .correlation(new Correlation.Flat(0))
            .tails(Tails.GAUSSIAN);
    market.start().valuationDate().ifPresent(today::valuationDate);
    Market names = today.build();
    Structure whole =
        Structure.compile(
            Trade.builder(schedule)
                .tranche(Tranche.of(Strike.percent(0), Strike.percent(100)))
                .build(),
            names,
            new ArrayList<>());
    return new Pool(whole, 0, new LiveMarket(whole, schedule, names).portfolio, methods);
  }

  private Correlation.Mixture flatCopula() {
    double correlation =
        structure.isPlain()
            ? Arrays.stream(curves.getFirst().correlations).average().orElseThrow()
            : structure.poolSlices().stream()
                .mapToDouble(
                    slice ->
                        curves
                            .get(slice.source())
                            .at(
                                (slice.attach() + slice.detach())
                                    / 2
                                    / structure.gross[slice.source()]))
                .average()
                .orElseThrow();
    return new Correlation.Mixture(
        List.of(new Correlation.Mixture.Component(Math.min(1, correlation), 1)),
        Correlation.Mixture.Mixing.PORTFOLIO);
  }

  /** Whether a pool has only a law, and no curve of its own. */
  public boolean mapsQuantiles() {
    return !indexModel.isEmpty();
  }

  /**
   * Whether the trade is tranches of a whole pool with a curve, which every engine prices as the
   * market does, by differences.
   */
  public boolean isOnOneWholePool() {
    return structure.isPlain()
        && structure.layers[0].width() == structure.gross[0]
        && !mapsQuantiles();
  }

  /**
   * The arbitrage in such a trade's tranches, for an engine whose own losses are too noisy to show
   * it.
   */
  public List<String> arbitrageInTranches() {
    Pool pool = pool(0);
    return arbitrage("", pool, structure.poolSlices(), calls(pool, curves.getFirst()), 0);
  }

  Pool pool(int pool) {
    return new Pool(structure, pool, market.portfolio, methods);
  }

  /**
   * A pool's laws on the market as it stands. They reprice the curve's points and the structure's
   * tranches of the pool.
   */
  public Laws laws(int j) {
    Pool pool = pool(j);
    List<LossLaw> model = pool.laws(copula, false);
    if (mapsQuantiles()) {
      // The paper's map does not keep the bespoke pool's expected loss, so a tilt restores it.
      return new Laws(
          model,
          IntStream.range(0, pool.dates)
              .mapToObj(
                  date ->
                      Tilt.of(
                          model.get(date).distorted(indexModel.get(date), indexImplied.get(date)),
                          new Anchors(pool.mean(date), pool.greatest)))
              .toList(),
          List.of());
    }
    List<Layer> slices =
        structure.poolSlices().stream()
            .filter(slice -> slice.source() == j && slice.width() < pool.gross)
            .toList();
    return imply(
        label(j),
        pool,
        curves.get(j),
        model,
        slices.size() > MOST_SLICES ? List.of(structure.layers[0]) : slices);
  }

  private String label(int pool) {
    return structure.pools == 1 ? "" : structure.poolLabels.get(pool);
  }

  private Laws imply(
      String label, Pool pool, BaseCurve curve, List<LossLaw> model, List<Layer> slices) {
    Function<Double, double[]> calls = calls(pool, curve);
    List<LossLaw> implied =
        IntStream.range(0, pool.dates)
            .mapToObj(
                date -> {
                  Anchors anchors = new Anchors(pool.mean(date), pool.greatest);
                  slices.stream()
                      .flatMap(slice -> Stream.of(slice.attach(), slice.detach()))
                      .forEach(
                          strike ->
                              anchors.add(strike, calls.apply(strike)[date], 1e-6 * pool.gross));
                  Arrays.stream(curve.strikes)
                      .map(share -> share * pool.gross)
                      .forEach(
                          strike ->
                              anchors.add(
                                  strike,
                                  calls.apply(strike)[date],
                                  slices.isEmpty() ? 0 : pool.largestLoss));
                  return Tilt.of(model.get(date), anchors);
                })
            .toList();
    return new Laws(model, implied, arbitrage(label, pool, slices, calls, 0));
  }

  private static Function<Double, double[]> calls(Pool pool, BaseCurve curve) {
    Map<Double, double[]> known = new HashMap<>();
    return strike ->
        known.computeIfAbsent(strike, _ -> pool.calls(strike, curve.at(strike / pool.gross)));
  }

  /**
   * The tranches end at the pool's greatest loss, and one more is added to reach it: all that lies
   * above them must fit there.
   */
  private List<String> arbitrage(
      String label, Pool pool, List<Layer> given, Function<Double, double[]> calls, int firstDate) {
    double top = given.stream().mapToDouble(Layer::detach).max().orElse(pool.greatest);
    List<Layer> slices =
        Stream.concat(given.stream(), Stream.of(new Layer(0, 0, top, pool.greatest, 1)))
            .filter(slice -> slice.attach() < pool.greatest)
            .map(
                slice ->
                    new Layer(0, 0, slice.attach(), Math.min(pool.greatest, slice.detach()), 1))
            .toList();
    double[] losses =
        IntStream.range(firstDate, pool.dates)
            .boxed()
            .flatMapToDouble(
                date ->
                    slices.stream()
                        .mapToDouble(
                            slice ->
                                calls.apply(slice.attach())[date]
                                    - calls.apply(slice.detach())[date]))
            .toArray();
    return new Arbitrage(
            label, slices, pool.gross, Arrays.copyOfRange(market.times, firstDate, pool.dates))
        .in(losses);
  }

  /**
   * The arbitrage at maturity between the curve's own points, whatever is priced: that of the first
   * pool to have any.
   */
  public List<String> arbitrageInCurves() {
    return IntStream.range(0, mapsQuantiles() ? 0 : structure.pools)
        .mapToObj(
            j -> {
              Pool pool = pool(j);
              double[] strikes = curves.get(j).strikes;
              List<Layer> slices =
                  IntStream.range(0, strikes.length)
                      .mapToObj(
                          i ->
                              new Layer(
                                  j,
                                  j,
                                  i == 0 ? 0 : strikes[i - 1] * pool.gross,
                                  strikes[i] * pool.gross,
                                  1))
                      .toList();
              return arbitrage(label(j), pool, slices, calls(pool, curves.get(j)), pool.dates - 1);
            })
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }
}
