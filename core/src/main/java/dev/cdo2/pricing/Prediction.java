package dev.cdo2.pricing;

import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.math.LinearCurve;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.risk.TickRisk;
import dev.cdo2.internal.skew.BaseCurve;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.DatedSchedule;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a trade's risk on one market says, to first order, of each cause of the change to another.
 */
final class Prediction {
  private final Risk risk;
  private final Valuation valuation;
  private final MarketChange change;
  private final List<Credit> credits;
  private final int[] names;

  /**
   * By position in the market, for a name that is quoted afresh: the move in its spread at each
   * quote.
   */
  private final Map<Integer, double[]> moves = new LinkedHashMap<>();

  Prediction(Risk risk, MarketChange change) {
    this.risk = risk;
    this.change = change;
    valuation = risk.source.refresh().valuation;
    credits = change.from.credits();
    names =
        risk.source.namesRead().stream()
            .filter(name -> !valuation.quotes().names[name].isDefaulted())
            .toArray();
    HazardCurves curves = new HazardCurves(change.from);
    for (int name : names) {
      Credit credit = credits.get(name);
      if (change.isRequoted(credit) && !credit.isIndexOnly()) {
        double[] from = curves.spreadsBp(credit, credit.curve());
        double[] to = curves.spreadsBp(credit, change.later(credit).curve());
        moves.put(name, IntStream.range(0, to.length).mapToDouble(k -> to[k] - from[k]).toArray());
      }
    }
  }

  /**
   * Given the first market after that cause alone. Time has its premium in it, and defaults their
   * losses paid.
   */
  double of(Explanation.Cause cause, Market moved, int t) {
    return switch (cause) {
      case TIME ->
          change
              .from
              .valuationDate()
              .filter(_ -> valuation.trade().schedule() instanceof DatedSchedule)
              .map(
                  day ->
                      risk.theta(t)
                          * ChronoUnit.DAYS.between(day, moved.valuationDate().orElse(day)))
              .orElse(0.0);
      case RATES -> rates(moved.discount(), t);
      case SPREADS -> spreads(t) + levels(moved, t);
      case RECOVERIES ->
          overNames(
              moved,
              (name, later) ->
                  weighted(
                      100 * (later.recovery() - credits.get(name).recovery()),
                      () -> risk.recovery01(t, name)));
      case DEFAULTS ->
          overNames(
              moved,
              (name, later) ->
                  later.curve().form() == CreditCurve.Form.DEFAULTED
                      ? jump(t, name, later.recovery())
                      : 0);
      case CORRELATION -> correlation(moved, t);
    };
  }

  /** A figure that no move needs is not worked out. */
  private static double weighted(double move, DoubleSupplier figure) {
    return move == 0 ? 0 : move * figure.getAsDouble();
  }

  private double overNames(Market moved, BiFunction<Integer, Credit, Double> figure) {
    return Arrays.stream(names)
        .mapToDouble(name -> figure.apply(name, moved.credits().get(name)))
        .sum();
  }

  private double rates(DiscountCurve later, int t) {
    double[] times = change.from.discount().times();
    double[] rates = change.from.discount().zeroRates();
    return IntStream.range(0, times.length)
        .mapToDouble(
            k ->
                weighted(
                    1e4 * (LinearCurve.at(times[k], later.times(), later.zeroRates()) - rates[k]),
                    () -> risk.source.market().rateAt(k).value()[t]))
        .sum();
  }

  /** Where each name would take its own bumps, all are taken to move by their mean. */
  private double spreads(int t) {
    if (moves.isEmpty() || risk.bumpsEachName()) {
      return weighted(
          moves.keySet().stream().mapToDouble(this::atMaturity).sum() / Math.max(1, names.length),
          () -> risk.spreadDv01(t));
    }
    return moves.entrySet().stream()
        .mapToDouble(move -> ofName(t, move.getKey(), move.getValue()))
        .sum();
  }

  private double ofName(int t, int name, double[] move) {
    return IntStream.range(0, move.length)
            .mapToDouble(k -> move[k] * risk.cs01AtQuote(t, name, k))
            .sum()
        + (risk.remappedCs01(t, name) - risk.cs01(t, name)) * atMaturity(name);
  }

  private double atMaturity(int name) {
    double[] move = Objects.requireNonNull(moves.get(name));
    double[] times = valuation.market().schedule.times;
    return move.length == 1
        ? move[0]
        : LinearCurve.at(times[times.length - 1], credits.get(name).curve().times(), move);
  }

  private double levels(Market moved, int t) {
    List<LiveIndex> indices = valuation.links.indices();
    List<LiveIndex> all = valuation.quotes().indices;
    List<LiveIndex> later = indices.isEmpty() ? all : new LiveQuotes(moved).indices;
    double sum = 0;
    for (int i = 0; i < indices.size() && later.size() == all.size(); i++) {
      LiveIndex from = indices.get(i);
      LiveIndex to = later.get(all.indexOf(from)).want();
      for (int k = 0;
          k < from.terms.levels().size() && from.terms.levels().size() == to.terms.levels().size();
          k++) {
        double move = to.levels().spreadBp(k) - from.levels().spreadBp(k);
        sum += move == 0 ? 0 : move * risk.source.ticks(t).value(t, TickRisk.Quote.LEVEL, i, k);
      }
    }
    return sum;
  }

  /** On the line through the jumps at the name's recovery and at none. */
  private double jump(int t, int name, double recovery) {
    double marked = credits.get(name).recovery();
    return risk.jumpToDefault(t, name)
        + weighted(
            marked == 0 ? 0 : 1 - recovery / marked,
            () -> risk.jumpToZeroRecovery(t, name) - risk.jumpToDefault(t, name));
  }

  /** A skew by its points, betas by name, and anything else by its mean correlation. */
  private double correlation(Market moved, int t) {
    Marks marks = valuation.marks();
    double sum = 0;
    for (int m = 0; m < valuation.links.correlations().size() && !marks.swap(); m++) {
      Correlation from = valuation.links.correlations().get(m).start;
      Correlation to =
          marks.followed().isEmpty()
              ? moved.correlation()
              : moved
                  .indices()
                  .get(marks.followed().get(m))
                  .correlation()
                  .orElse(moved.correlation());
      if (from instanceof BaseCorrelation skew && to instanceof BaseCorrelation next) {
        double gross = valuation.payoff().gross[0];
        double[] times = valuation.market().schedule.times;
        for (int p = 0; p < skew.points().size(); p++) {
          BaseCorrelation.Point point = skew.points().get(p);
          double move =
              BaseCurve.of(next, point.years().orElse(times[times.length - 1]), gross)
                      .at(point.detach().amount(gross) / gross)
                  - point.correlation();
          sum +=
              Math.abs(move) < 1e-12
                  ? 0
                  : 100 * move * risk.source.market().basePoint(m, p).value()[t];
        }
      } else if (from instanceof Correlation.Betas
          && to instanceof Correlation.Betas
          && !risk.bumpsEachName()) {
        sum +=
            overNames(
                moved,
                (name, later) ->
                    weighted(
                        100 * (later.loadings()[0] - credits.get(name).loadings()[0]),
                        () -> risk.beta01(t, name)));
      } else if (!(from instanceof BaseCorrelation || to instanceof BaseCorrelation)) {
        sum +=
            weighted(
                100 * (mean(to, moved) - mean(from, change.from)), () -> risk.correlation01(t));
      }
    }
    return sum;
  }

  private double mean(Correlation model, Market market) {
    return switch (model) {
      case Correlation.Flat flat -> flat.correlation();
      case Correlation.Mixture mixture ->
          mixture.components().stream()
              .mapToDouble(each -> each.weight() * each.correlation())
              .sum();
      case Correlation.Sectors sectors -> sectors.between();
      default ->
          overNames(
                  market,
                  (_, credit) ->
                      Arrays.stream(credit.loadings()).map(loading -> loading * loading).sum())
              / Math.max(1, names.length);
    };
  }

  /**
   * The names that are quoted afresh, by their moves times their CS01s where those are quick to
   * find.
   */
  Stream<String> largestMoves() {
    Map<Integer, Double> size = new HashMap<>();
    for (int t = 0; t < valuation.payoff().tranches; t++) {
      for (int name : moves.keySet()) {
        size.merge(
            name,
            Math.abs(atMaturity(name) * (risk.hasAdjoints(t) ? risk.cs01(t, name) : 1)),
            Double::sum);
      }
    }
    return moves.keySet().stream()
        .sorted(Comparator.comparingDouble(name -> -size.getOrDefault(name, 0.0)))
        .map(name -> credits.get(name).name());
  }
}
