package dev.cdo2.internal.skew;

import dev.cdo2.internal.curve.TradeDates;
import dev.cdo2.internal.engine.Resources;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.spi.EngineBackend;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The indices that a trade's skew is mapped from, and each of its pools' curves. */
final class Mapping implements AutoCloseable {
  /** The calls that map a curve are held to this share of a price's tolerance. */
  private static final double OF_TOLERANCE = 0.5;

  final List<BespokeCurve> curves;

  private final LiveMarket atMaturity;
  final List<IndexPool> indices;
  final List<String> labels;
  private boolean closed;

  private Mapping(
      List<LiveIndex> sources,
      ResolvedTrade payoff,
      LiveMarket market,
      EngineBackend backend,
      double priced) {
    atMaturity = market.atMaturity();
    labels = sources.stream().map(source -> source.terms.name()).toList();
    double tolerance = Math.max(1e-7, OF_TOLERANCE * priced);
    SinglePool.Precision precision =
        new SinglePool.Precision(tolerance, Skew.isRough(payoff, priced));
    TradeDates maturity = atMaturity.schedule.dates;
    indices =
        sources.stream()
            .map(
                source ->
                    market.quotes.shared.get(
                        IndexPool.class,
                        List.of(source, maturity.maturity(), backend.getClass(), precision),
                        () -> new IndexPool(market.quotes, source, maturity, backend, precision)))
            .toList();
    curves =
        Resources.openAll(
            IntStream.range(0, payoff.pools).boxed().toList(),
            j -> {
              SinglePool pool = new SinglePool(payoff, j, atMaturity, backend, precision);
              List<String> names =
                  Arrays.stream(pool.names)
                      .mapToObj(name -> market.curve(payoff.marketIndex[name]).name)
                      .toList();
              return new BespokeCurve(pool, names, indices, tolerance);
            },
            BespokeCurve::close);
  }

  /** The indices that a trade's skew is mapped from; none if its pools read it as it is. */
  static List<LiveIndex> sources(Marks marks, LiveMarket market) {
    return marks.followed().stream()
        .filter(_ -> marks.mapped())
        .map(market.quotes.indices::get)
        .toList();
  }

  static @Nullable Mapping of(
      List<LiveIndex> sources,
      ResolvedTrade payoff,
      LiveMarket market,
      EngineBackend backend,
      double tolerance) {
    return sources.isEmpty() ? null : new Mapping(sources, payoff, market, backend, tolerance);
  }

  /** Takes in the market as it stands, and returns whether some pool was mapped again. */
  boolean follow() {
    var _ = atMaturity.follow();
    for (int i = 0; i < indices.size(); i++) {
      indices.get(i).follow();
    }
    boolean moved = false;
    for (int j = 0; j < curves.size(); j++) {
      moved |= curves.get(j).follow();
    }
    return moved;
  }

  boolean scalesHazards() {
    boolean any = false;
    for (int i = 0; i < indices.size(); i++) {
      any |= indices.get(i).scalesHazards();
    }
    return any;
  }

  @Override
  public void close() {
    curves.forEach(BespokeCurve::close);
    if (!closed) {
      closed = true;
      indices.forEach(atMaturity.quotes.shared::release);
    }
  }
}
