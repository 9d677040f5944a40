package dev.cdo2.internal.skew;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.integral.FactorIntegral;
import dev.cdo2.internal.model.Mix;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.market.BaseCorrelation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BaseCorrelation} as one payoff meets it: each pool's curve, and the copula that links
 * the pools. It follows the market without allocating.
 */
public final class Skew implements AutoCloseable {
  /** The tolerance of the calls that look for arbitrage, and of precise laws. */
  private static final double FINE = 1e-6;

  /**
   * More tranches of one pool than this are a grid, which reads the law and does not constrain it.
   */
  private static final int MOST_SLICES = Limits.CHILDREN;

  /** What the names default under, before their pools' losses are transformed. */
  public final Mix copula;

  /** The share of a spread by which arbitrage must move it to be reported. */
  public final double material;

  final ResolvedTrade payoff;
  final LiveMarket market;
  public final List<PoolCurve> curves;
  private final EngineBackend backend;

  /**
   * Under the quantile mapping, the index's laws; a pool then has only a law, and its curve serves
   * only for the copula.
   */
  final @Nullable ImpliedLaws indexLaws;

  private final @Nullable IndexPool indexOnEveryDate;
  final @Nullable Mapping mapping;

  /** By pool, if the skew is read as it is. */
  final List<QuotedCurve> quoted;

  /** Whether the market gives the copula. */
  final boolean hasCopula;

  private final boolean wholePool;
  private final double tolerance;

  /** By pool, once wanted: at the tolerance of a price, and then precise. */
  private final @Nullable ImpliedLaws[] laws;

  /** The market's correlation must be a skew. */
  public Skew(
      Marks marks,
      ResolvedTrade payoff,
      LiveMarket market,
      EngineBackend backend,
      double tolerance,
      double material) {
    this.tolerance = tolerance;
    this.material = material;
    if (payoff.isBasket() || payoff.hasShortNames()) {
      throw Checks.invalid(
          "base correlations do not price a basket or a pool with short names; use a mixture or a flat correlation");
    }
    if (!payoff.loans.isEmpty()
        && (!payoff.isPlain() || !Mapping.sources(marks, market).isEmpty())) {
      throw Checks.invalid(
          "loans that run off take base correlations only as they are, on one pool; use a mixture or a flat correlation");
    }
    this.payoff = payoff;
    this.market = market;
    this.backend = backend;
    laws = new ImpliedLaws[2 * payoff.pools];
    wholePool = payoff.isOneWholePool();
    BaseCorrelation skew = (BaseCorrelation) market.correlation.start;
    double years = market.schedule.times[market.state.dates - 1];
    List<LiveIndex> sources = Mapping.sources(marks, market);
    mapping = Mapping.of(sources, payoff, market, backend, tolerance);
    quoted =
        Arrays.stream(payoff.gross)
            .filter(_ -> sources.isEmpty())
            .mapToObj(gross -> new QuotedCurve(skew, years, gross))
            .toList();
    curves =
        mapping == null
            ? quoted.stream().map(each -> new PoolCurve(List.of(each.curve))).toList()
            : mapping.curves.stream().map(each -> each.curve).toList();
    hasCopula = skew.copula().isPresent();
    copula = skew.copula().map(Mix::new).orElseGet(() -> new Mix(0));
    IndexPool index =
        sources.stream()
            .filter(source -> source.terms.mapping() == BaseCorrelation.Mapping.QUANTILE)
            .findFirst()
            .map(
                source ->
                    new IndexPool(
                        market.quotes,
                        source,
                        market.schedule.dates,
                        backend,
                        SinglePool.Precision.checked(FINE)))
            .orElse(null);
    indexOnEveryDate = index;
    indexLaws =
        index == null
            ? null
            : new ImpliedLaws(
                new CallArbitrage.Concern("the index", _ -> false, material),
                index.pool,
                copula,
                new PoolCurve(List.of(index.curve)),
                List.of(),
                index.pool.gross,
                null,
                true);
    var _ = follow();
  }

  /**
   * Takes in the market as it stands, and returns whether a curve, the copula or the index's laws
   * may have moved.
   */
  public boolean follow() {
    boolean moved = mapping != null && mapping.follow();
    for (int j = 0; j < quoted.size(); j++) {
      moved |= quoted.get(j).follow(market.correlation);
    }
    boolean copulaMoved = hasCopula ? market.correlation.write(copula) : writeFlatCopula();
    if (indexOnEveryDate != null) {
      long before = indexOnEveryDate.version;
      indexOnEveryDate.follow();
      if (copulaMoved || before != indexOnEveryDate.version) {
        indexOnEveryDate.forgetLaws();
        moved = true;
      }
    }
    if (moved || copulaMoved) {
      market.state.moveAll();
    }
    return moved || copulaMoved;
  }

  private boolean writeFlatCopula() {
    double before = copula.correlations[0];
    copula.correlations[0] = amidTheChildren();
    return before != copula.correlations[0];
  }

  /** The skew's correlation there. Under a mapping, only what is left of a child counts. */
  double amidTheChildren() {
    double sum = 0;
    int count = 0;
    for (Layer slice : payoff.layers) {
      int j = slice.source();
      double lost = j < payoff.pools && mapping != null ? mapping.curves.get(j).pool.lost() : 0;
      if (j < payoff.pools && slice.detach() > lost) {
        sum +=
            curves
                .get(j)
                .at((Math.max(lost, slice.attach()) + slice.detach()) / 2 / payoff.gross[j]);
        count++;
      }
    }
    // One child alone has the copula that it would have among others like it.
    return Math.min(1, wholePool || count == 0 ? curves.getFirst().mean() : sum / count);
  }

  /** Children are priced to a few tenths of a percent, unless a finer tolerance asks for more. */
  static boolean isRough(ResolvedTrade payoff, double tolerance) {
    return !payoff.isPlain() && tolerance >= FactorIntegral.DEFAULT_TOLERANCE;
  }

  public boolean isMapped() {
    return mapping != null;
  }

  /**
   * Takes the mapped curves of the same trade on another market, which last until this market
   * moves.
   */
  public void holdCurvesOf(Skew other) {
    for (int j = 0; j < curves.size() && mapping != null; j++) {
      curves.get(j).take(other.curves.get(j));
    }
    var _ = hasCopula || writeFlatCopula();
    market.state.moveAll();
  }

  /** Whether an index behind the mapping has its hazard rates scaled. */
  public boolean scalesHazards() {
    return mapping != null && mapping.scalesHazards();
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
    try (SinglePool pool =
        new SinglePool(payoff, j, market, backend, SinglePool.Precision.checked(FINE))) {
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
      List<Layer> all = slices(j);
      List<Layer> slices = all.stream().filter(slice -> slice.width() < payoff.gross[j]).toList();
      found =
          new ImpliedLaws(
              inTranches(j),
              new SinglePool(
                  payoff,
                  j,
                  market,
                  backend,
                  fine
                      ? SinglePool.Precision.checked(Math.min(FINE, tolerance))
                      : new SinglePool.Precision(tolerance, isRough(payoff, tolerance))),
              copula,
              curves.get(j),
              slices.size() > MOST_SLICES ? List.of(payoff.layers[0]) : slices,
              all.stream().mapToDouble(Layer::detach).max().orElseThrow(),
              indexLaws,
              fine);
      laws[at] = found;
    }
    return found;
  }

  /** The law that it implies for a pool's loss at a date, on the market as it stands. */
  public LossLaw impliedLaw(int pool, int date) {
    laws(pool, true).prepare(date);
    return laws(pool, true).implied(date);
  }

  private List<Layer> slices(int pool) {
    return payoff.poolSlices().stream().filter(slice -> slice.source() == pool).toList();
  }

  /** The strikes of a pool's tranches at which a correlation is read. */
  private double[] strikes(int pool) {
    return slices(pool).stream()
        .flatMapToDouble(slice -> DoubleStream.of(slice.attach(), slice.detach()))
        .filter(strike -> strike > 0 && strike < payoff.gross[pool] * (1 - 1e-9))
        .sorted()
        .distinct()
        .toArray();
  }

  /** All that lies above a pool's tranches is checked too, and is not priced. */
  private CallArbitrage.Concern inTranches(int pool) {
    double top = slices(pool).stream().mapToDouble(Layer::detach).max().orElseThrow();
    return new CallArbitrage.Concern(label(pool), slice -> slice.attach() < top, material);
  }

  /** As {@code SkewReading}, with strikes as shares. */
  public record Reading(
      String pool,
      double strike,
      double correlation,
      String index,
      double indexStrike,
      boolean pastLastPoint) {}

  /** There are none under the quantile mapping, which has no curve. */
  public List<Reading> readings() {
    List<Reading> found = new ArrayList<>();
    for (int j = 0; j < payoff.pools && indexLaws == null; j++) {
      for (double money : strikes(j)) {
        double strike = money / payoff.gross[j];
        for (int p = 0; p < curves.get(j).parts.length; p++) {
          BaseCurve source =
              mapping == null ? curves.get(j).parts[p] : mapping.indices.get(p).curve;
          double there = mapping == null ? strike : curves.get(j).parts[p].strikeOn(source, strike);
          found.add(
              new Reading(
                  payoff.poolLabels.get(j),
                  strike,
                  curves.get(j).at(strike),
                  mapping == null ? "" : mapping.labels.get(p),
                  there,
                  source.isPastLastPoint(there)));
        }
      }
    }
    return found;
  }

  private String label(int pool) {
    return payoff.pools == 1 ? "" : payoff.poolLabels.get(pool);
  }

  /**
   * The arbitrage in a plain CDO's tranches, for an engine whose own losses are too noisy to show
   * it.
   */
  public List<String> arbitrageInTranches() {
    return onPool(
        0,
        pool -> CallArbitrage.of(inTranches(0), pool, payoff.poolSlices(), curves.getFirst(), 0));
  }

  /**
   * The arbitrage at maturity between a curve's own points, anywhere or around the trade's strikes:
   * the first pool's to have any.
   */
  public List<String> arbitrageInCurves(boolean anywhere) {
    List<String> found = List.of();
    for (int j = 0; j < payoff.pools && found.isEmpty() && indexLaws == null; j++) {
      double gross = payoff.gross[j];
      double[] read = strikes(j);
      CallArbitrage.Concern concern =
          new CallArbitrage.Concern(
              label(j),
              slice ->
                  anywhere
                      || Arrays.stream(read)
                          .anyMatch(
                              strike ->
                                  strike > slice.attach() * (1 - 1e-9)
                                      && strike < slice.detach() * (1 + 1e-9)),
              material);
      PoolCurve curve = curves.get(j);
      double[] strikes =
          IntStream.range(0, curve.capacity)
              .mapToDouble(curve::strike)
              .filter(strike -> strike > 0)
              .sorted()
              .distinct()
              .toArray();
      List<Layer> slices =
          IntStream.range(0, strikes.length)
              .mapToObj(
                  i -> new Layer(0, 0, i == 0 ? 0 : strikes[i - 1] * gross, strikes[i] * gross, 1))
              .toList();
      found =
          onPool(j, pool -> CallArbitrage.of(concern, pool, slices, curve, pool.times.length - 1));
    }
    return found;
  }

  @Override
  public void close() {
    Arrays.stream(laws).filter(Objects::nonNull).forEach(each -> each.pool.close());
    if (mapping != null) {
      mapping.close();
    }
    if (indexOnEveryDate != null) {
      indexOnEveryDate.close();
    }
  }
}
