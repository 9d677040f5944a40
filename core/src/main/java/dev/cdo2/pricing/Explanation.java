package dev.cdo2.pricing;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Timeline;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Why each tranche's clean value moved between two markets. Each part is a full repricing with one
 * cause changed, and what the parts leave of the change is unexplained. Figures are the holder's,
 * in money, and add across trades. A tranche with no coupon pays the first market's par spread.
 * Immutable.
 */
public final class Explanation {
  /** What can change. */
  public enum Cause {
    /**
     * The trade's dates come nearer, with every curve the same in time. With the {@linkplain
     * #premium premium} and any {@linkplain #upfrontPaid upfront}, a day of this is theta.
     */
    TIME,
    /** The discount curve. */
    RATES,
    /**
     * The names' curves and the indices' levels, with the {@linkplain #roll roll} and the
     * {@linkplain #mapping mapping}.
     */
    SPREADS,
    /** The recoveries, and their model. */
    RECOVERIES,
    /** The names that have defaulted. */
    DEFAULTS,
    /** The correlations as quoted. */
    CORRELATION
  }

  private final Pricer.Builder deal;
  private final Trade laterTrade;
  private final Result first;
  private final double[] before;
  private final double[] after;
  private final double[] premium;
  private final double[] lossesPaid;
  private final double[] upfrontPaid;
  private final double[] indexLevels;
  private final double[] roll;
  private final double[] mapping;
  private final Map<Cause, double[]> parts = new EnumMap<>(Cause.class);
  private final Map<Cause, double[]> predicted = new EnumMap<>(Cause.class);
  private final Map<String, double[]> names = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final Settings settings;

  private Explanation(Pricer.Builder deal, Pricer start, Pricer end, int mostNames) {
    this.deal = deal;
    first = start.price();
    Result last = end.price();
    settings =
        deal.settings
            .continuing(first.engine(), first.correction)
            .withSampling(
                Math.max(1, first.paths()), deal.settings.seed(), deal.settings.threads());
    before = values(start.valuation);
    after = values(end.valuation);
    double years = unearned(first.timeline()) - unearned(last.timeline());
    premium = each(t -> 0 - sign(t) * 1e-4 * couponBp(t) * years * first.outstanding(t));
    lossesPaid =
        each(
            t ->
                last.timeline().startsForward()
                    ? 0
                    : sign(t) * (last.realisedLoss(t) - first.realisedLoss(t)) + 0.0);
    boolean settles =
        start.valuation.market().schedule.atUpfront() > 0
            && end.valuation.market().schedule.atUpfront() == 0;
    upfrontPaid =
        each(
            t ->
                settles
                    ? 0
                        - sign(t)
                            * deal.trade.tranches().get(t).upfrontPercent()
                            / 100
                            * first.notional(t)
                    : 0);
    laterTrade = end.valuation.trade();
    roll = each(_ -> 0);
    mapping = each(_ -> 0);
    MarketChange change = new MarketChange(deal.market, end.quotes.start);
    Prediction prediction = new Prediction(start.risk(), change);
    try (Valuation base = new Valuation(deal.trade, deal.market, settings)) {
      double[] from = values(base);
      for (Cause cause : Cause.values()) {
        Optional<Market> market = change.after(cause);
        parts.put(
            cause,
            market.map(moved -> part(cause, base, from, moved)).orElseGet(() -> each(_ -> 0)));
        predicted.put(
            cause,
            each(
                t ->
                    market
                        .map(
                            moved ->
                                prediction.of(cause, moved, t)
                                    - (cause == Cause.TIME
                                        ? premium[t] + upfrontPaid[t]
                                        : cause == Cause.DEFAULTS ? lossesPaid[t] : 0))
                        .orElse(0.0)));
      }
      indexLevels =
          change
              .afterLevels()
              .map(moved -> less(valuesOn(moved, base), from))
              .orElseGet(() -> each(_ -> 0));
      prediction
          .largestMoves()
          .limit(mostNames)
          .forEach(name -> names.put(name, less(valuesOn(change.afterQuotesOf(name), base), from)));
    }
    warn(last);
  }

  /**
   * Explains the change from one deal to the same trade on a later market, each with its pricer's
   * settings.
   *
   * @param mostNames how many of the names that moved the value most are repriced alone
   * @throws InvalidInputException if the count is negative, the trades have different numbers of
   *     tranches, or either cannot be priced
   */
  public static Explanation between(Pricer.Builder first, Pricer.Builder later, int mostNames) {
    Checks.between("the count of names", mostNames, 0, Integer.MAX_VALUE, "give 0 or more");
    if (first.trade.tranches().size() != later.trade.tranches().size()) {
      throw Checks.invalid(
          "the two deals have different tranches; give the same trade on both markets");
    }
    try (Pricer start = first.build();
        Pricer end = later.build()) {
      if (start.valuation.trade().pools().isEmpty()
          && !labels(first.market).equals(labels(later.market))) {
        throw Checks.invalid(
            "the later market has other names than the first, and the trade holds every name; list the same names in both, and mark a default as defaulted");
      }
      return new Explanation(first, start, end, mostNames);
    }
  }

  private static Set<String> labels(Market market) {
    return market.credits().stream().map(Credit::name).collect(Collectors.toSet());
  }

  /**
   * Time comes first. What a later date does beside it, with the quotes held, is a move of the
   * curves, and is kept for the spreads.
   */
  private double[] part(Cause cause, Valuation base, double[] from, Market moved) {
    if (cause != Cause.TIME && cause != Cause.SPREADS) {
      return less(valuesOn(deal.trade, moved), from);
    }
    try (Valuation valuation =
        cause == Cause.TIME
            ? new Valuation(
                aged(moved.valuationDate().map(base.marks()::on).orElse(base.marks())),
                deal.market,
                settings)
            : new Valuation(deal.trade, moved, settings)) {
      double[] remapped = values(valuation);
      if (base.links.isMapped() && valuation.links.isMapped()) {
        valuation.holdCurvesOf(base);
      }
      double[] held = values(valuation);
      Arrays.setAll(mapping, t -> mapping[t] + remapped[t] - held[t]);
      if (cause == Cause.TIME) {
        System.arraycopy(
            less(valuesOn(laterTrade.isOnLoans() ? laterTrade : deal.trade, moved), remapped),
            0,
            roll,
            0,
            roll.length);
      }
      return less(held, from);
    }
  }

  private void warn(Result last) {
    Stream.concat(first.warnings().stream(), last.warnings().stream())
        .distinct()
        .forEach(warnings::add);
    if (first.isCorrected() || last.isCorrected()) {
      warnings.add(
          Warning.SIMULATION_NOISE.of(
              "each market's value rests on its own simulation, and their noise is in what is unexplained; give a smaller --tolerance to lessen it"));
    }
    if (first.paths() > 0 && !first.isCorrected()) {
      warnings.add(
          Warning.SIMULATION_NOISE.of(
              "the parts are simulated, so a small one may be noise; give more --paths, or another --seed to see how much"));
    }
  }

  /** The years of premium that are still to be earned. */
  private static double unearned(Timeline timeline) {
    return timeline.periods().stream().mapToDouble(Timeline.Entry::accrual).sum()
        - timeline.accrued();
  }

  /** Loans' times count from the market's date, so time brings the later trade's. */
  private Marks aged(Marks marks) {
    return laterTrade.isOnLoans() ? marks.forPart(laterTrade) : marks;
  }

  private double[] valuesOn(Trade trade, Market market) {
    try (Valuation valuation = new Valuation(trade, market, settings)) {
      return values(valuation);
    }
  }

  /** With the mapped curves of another valuation, for the mapping has a line of its own. */
  private double[] valuesOn(Market market, Valuation base) {
    try (Valuation valuation = new Valuation(deal.trade, market, settings)) {
      valuation.holdCurvesOf(base);
      return values(valuation);
    }
  }

  private double[] values(Valuation valuation) {
    return each(
        t -> {
          return valuation
              .legs(t, valuation.losses().expected, new Legs())
              .presentValue(deal.trade.tranches().get(t).side(), couponBp(t));
        });
  }

  private double couponBp(int tranche) {
    return deal.trade.tranches().get(tranche).couponBp().orElse(first.parSpreadBp(tranche));
  }

  private int sign(int tranche) {
    return deal.trade.tranches().get(tranche).side() == Side.BUY ? 1 : -1;
  }

  private double[] each(IntToDoubleFunction figure) {
    return IntStream.range(0, first.trancheCount()).mapToDouble(figure).toArray();
  }

  private double[] less(double[] to, double[] from) {
    return each(t -> to[t] - from[t]);
  }

  private int checked(int tranche) {
    return Checks.position("tranche", tranche, before.length);
  }

  /** The number of parent tranches. */
  public int trancheCount() {
    return before.length;
  }

  /** The value on the first market. */
  public double valueBefore(int tranche) {
    return before[checked(tranche)];
  }

  /** The value on the later market. */
  public double valueAfter(int tranche) {
    return after[checked(tranche)];
  }

  /** What one cause alone does to the value. */
  public double part(Cause cause, int tranche) {
    return Objects.requireNonNull(parts.get(cause))[checked(tranche)]
        + (cause == Cause.SPREADS ? roll[tranche] + mapping[tranche] : 0);
  }

  /**
   * What the first market's risk said that it would do, to first order. That leaves out the roll.
   */
  public double predicted(Cause cause, int tranche) {
    return Objects.requireNonNull(predicted.get(cause))[checked(tranche)];
  }

  /** The change in value, less every part. */
  public double unexplained(int tranche) {
    return valueAfter(tranche)
        - valueBefore(tranche)
        - Stream.of(Cause.values()).mapToDouble(cause -> part(cause, tranche)).sum();
  }

  /**
   * Within the spreads' part: the same quotes are now for swaps that are shorter, or after a roll
   * date longer.
   */
  public double roll(int tranche) {
    return roll[checked(tranche)];
  }

  /**
   * Within the spreads' part: the indices' levels alone have moved, by more than defaults explain.
   */
  public double indexLevels(int tranche) {
    return indexLevels[checked(tranche)];
  }

  /**
   * An agreed upfront that the holder was paid between the two dates. It is cash, and leaves the
   * value with time.
   */
  public double upfrontPaid(int tranche) {
    return upfrontPaid[checked(tranche)];
  }

  /** Within the spreads' part: a skew has been mapped again. */
  public double mapping(int tranche) {
    return mapping[checked(tranche)];
  }

  /**
   * Within the spreads' part, by name, the move of its quotes alone, for those that moved the value
   * most.
   */
  public Map<String, Double> byName(int tranche) {
    Map<String, Double> moves = new LinkedHashMap<>();
    names.forEach((name, move) -> moves.put(name, move[checked(tranche)]));
    return moves;
  }

  /**
   * The premium earned between the two dates, paid or accrued, on the first one's notional. It is
   * in neither value.
   */
  public double premium(int tranche) {
    return premium[checked(tranche)];
  }

  /** What new defaults paid the holder. It is cash, and in neither value. */
  public double lossesPaid(int tranche) {
    return lossesPaid[checked(tranche)];
  }

  /** The engine of the first price, and of every part. */
  public Engine engine() {
    return first.engine();
  }

  /** What a user should know before trusting these figures. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** For each of the {@link #warnings}, a code that never changes, such as {@code arbitrage}. */
  public List<String> warningCodes() {
    return Warning.codes(warnings());
  }
}
