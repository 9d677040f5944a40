package dev.cdo2.internal.risk;

import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.curve.TradeDates;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.valuation.Links;
import dev.cdo2.internal.valuation.Valuation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A trade's risk to moves of its whole market, and to ticks that an index or a mapped skew answers.
 * A slope comes from the adjoints where they cover the move, which then needs no price; a change of
 * a given size is a repricing. Each is worked out for all tranches when first asked for.
 */
public final class MarketRisk implements TickRisk {

  private static final double DAY = TradeDates.DAY;

  /**
   * The steps in a zero rate, in an index's level, and as a share of a name's spread. They are
   * large, to show through a mapping's noise.
   */
  private static final double RATE_STEP_BP = 20;

  private static final double LEVEL_STEP_BP = 1;
  private static final double SPREAD_STEP = 0.1;
  private static final double POINT_STEP = 0.005;

  private final Valuation valuation;
  private final Copies copies;
  private final Supplier<BumpedRisk> bumps;
  private final Map<List<?>, Estimate> known = new HashMap<>();

  /** For a slope with the mapping held, for one in which it follows, and for a change. */
  private final Differences.Way held;

  private final Differences.Way following;
  private final Differences.Way change;

  MarketRisk(Valuation valuation, AdjointRisk adjoint, Copies copies, Supplier<BumpedRisk> bumps) {
    this.valuation = valuation;
    this.copies = copies;
    this.bumps = bumps;
    boolean whole = adjoint.isWhole();
    held = whole ? Differences.Way.FIRST_ORDER : Differences.Way.REPEATED;
    // The adjoints have a slope in a mapped curve only where that is the correlation of a term.
    // A swap is quick to reprice, and its first-order terms can all but cancel.
    following =
        whole
                && !valuation.marks().swap()
                && (!valuation.links.isMapped() || valuation.payoff().isPlain())
            ? held
            : Differences.Way.AFRESH;
    change = adjoint.has(0) ? Differences.Way.AFRESH : Differences.Way.REPEATED;
  }

  private Estimate once(Supplier<Estimate> estimate, Object... key) {
    return known.computeIfAbsent(List.of(key), _ -> estimate.get());
  }

  public Estimate gamma() {
    return once(() -> bumps.get().gamma(), "gamma");
  }

  /** For a rise of 0.01. */
  public Estimate correlation() {
    return once(() -> shocked(change, 0.01, 0, 1), "correlation");
  }

  /**
   * For a rise of 1 bp in every zero rate. A mapping's noise would hide so small a step, and there
   * it is the slope.
   */
  public Estimate rates() {
    return valuation.links.isMapped()
        ? rateAt(EVERY)
        : once(() -> rates(copies.bumps(), EVERY, 0, 1), "rates");
  }

  /** For a day. The first period must outlast the step. */
  public Estimate theta() {
    return once(
        () -> shocked(held, 0, DAY, Math.min(1, valuation.market().schedule.times[0] / DAY / 2)),
        "theta");
  }

  private Estimate shocked(Differences.Way way, double correlation, double years, double step) {
    Differences on = copies.bumps();
    return on.slope(
        way, size -> on.copy.market().shockAll(0, size * correlation, size * years), 0, step);
  }

  /** For 1 bp at one of the discount curve's times, or at {@link #EVERY} one. */
  public Estimate rateAt(int pillar) {
    return once(() -> rates(copies.ticks(), pillar, RATE_STEP_BP, RATE_STEP_BP), "rates", pillar);
  }

  private Estimate rates(Differences on, int pillar, double down, double up) {
    double[] rates = on.copy.quotes().zeroRates();
    return on.slope(
        following,
        bp ->
            on.copy
                .quotes()
                .updateZeroRates(
                    IntStream.range(0, rates.length)
                        .mapToDouble(
                            k -> rates[k] + (pillar == EVERY || pillar == k ? 1e-4 * bp : 0))
                        .toArray()),
        down,
        up);
  }

  @Override
  public double value(int tranche, Quote quote, int subject, int part) {
    return tick(quote, subject, part).value()[tranche];
  }

  @Override
  public double standardError(int tranche, Quote quote, int subject, int part) {
    return tick(quote, subject, part).standardError()[tranche];
  }

  private Estimate tick(Quote quote, int subject, int part) {
    return switch (quote) {
      case NAME -> remapped(subject, part);
      case LEVEL -> indexLevel(subject, part);
      case POINT -> basePoint(subject, part, 1, POINT_STEP, POINT_STEP);
    };
  }

  private Estimate indexLevel(int index, int level) {
    return once(
        () ->
            copies
                .ticks()
                .slope(following, bp -> moveLevels(index, level, bp), LEVEL_STEP_BP, LEVEL_STEP_BP),
        "level",
        index,
        level);
  }

  private void moveLevels(int index, int level, double bp) {
    Valuation copy = copies.ticks().copy;
    LiveIndex moved = copy.links.indices().get(index);
    IntStream.range(0, moved.levels().count())
        .filter(k -> level == EVERY || level == k)
        .forEach(k -> copy.quotes().scenario.move(moved, k, 1, bp));
  }

  /**
   * For 1 bp in every level of the index that scales its curves, the gain on bought protection of 1
   * on that index, at a coupon or {@linkplain CdsHedge#AT_PAR at par}.
   */
  public double indexSwap(double couponBp) {
    Valuation copy = copies.ticks().copy;
    CdsHedge swaps = new CdsHedge(copy);
    double paid = couponBp == CdsHedge.AT_PAR ? swaps.indexParBp() : couponBp;
    DoubleUnaryOperator value =
        bp -> {
          moveLevels(0, EVERY, bp);
          var _ = copy.revision();
          return swaps.indexValue(paid, couponBp == CdsHedge.AT_PAR);
        };
    try {
      return (value.applyAsDouble(LEVEL_STEP_BP) - value.applyAsDouble(-LEVEL_STEP_BP))
          / (2 * LEVEL_STEP_BP);
    } finally {
      var _ = value.applyAsDouble(0);
    }
  }

  /**
   * For a rise of 0.01, up to 1, in one point of one of the {@linkplain Links#correlations skews}
   * that it reads.
   */
  public Estimate basePoint(int model, int point) {
    return basePoint(model, point, 0.01, 0, 1);
  }

  /** The slope for a unit of correlation, between steps of so many units. */
  private Estimate basePoint(int model, int point, double unit, double down, double up) {
    return once(
        () -> {
          Differences on = copies.bumps();
          LiveCorrelation skew = on.copy.links.correlations().get(model);
          double[] values = skew.copy(new double[skew.count()]);
          double value = values[point];
          return on.slope(
              change,
              size -> {
                values[point] = Math.clamp(value + unit * size, 0, 1);
                on.copy.quotes().updateCorrelations(skew, values);
              },
              Math.min(down, value / unit),
              down == 0 ? up : Math.min(up, (1 - value) / unit));
        },
        "point",
        model,
        point,
        unit);
  }

  private Estimate remapped(int name, int quote) {
    return once(
        () -> {
          LiveQuotes quotes = copies.ticks().copy.quotes();
          double step =
              Math.max(
                  0.1,
                  SPREAD_STEP
                      / (quote == EVERY ? 1 : 4)
                      * CdsHedge.meanSpreadBp(
                          quotes.names[name], valuation.market().schedule.times));
          Shock shock = new Shock();
          return copies
              .ticks()
              .slope(
                  following, bp -> quotes.scenario.move(name, shock.spread(bp, quote)), step, step);
        },
        "name",
        name,
        quote);
  }
}
