package dev.cdo2.internal.skew;

import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.market.BaseCorrelation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A skew's curve for one maturity, between those of the two nearest maturities that it is quoted
 * at.
 */
final class QuotedCurve {
  final BaseCurve curve;

  private final Quoted early;
  private final Quoted late;
  private final double share;
  private long readAt = 1;

  /** One maturity's curve, and where each of its points is among the skew's. */
  private static final class Quoted {
    final int[] points;
    final BaseCurve curve;
    private final DoubleSupplier value = this::value;
    private double strike;

    Quoted(BaseCorrelation skew, List<Integer> at, double gross) {
      points = at.stream().mapToInt(i -> i).toArray();
      curve =
          new BaseCurve(
              at.stream()
                  .mapToDouble(i -> skew.points().get(i).detach().amount(gross) / gross)
                  .toArray(),
              at.stream().mapToDouble(i -> skew.points().get(i).correlation()).toArray(),
              skew.interpolation() == BaseCorrelation.Interpolation.LINEAR);
    }

    /** Adds to the skew's points the slopes of its value at a strike, with a weight. */
    void addSlopes(double at, double weight, double[] out) {
      strike = at;
      for (int i = 0; i < points.length; i++) {
        out[points[i]] += weight * MappingSlopes.slope(value, curve.correlations, i);
      }
    }

    private double value() {
      return curve.at(strike);
    }

    void read(LiveCorrelation values) {
      for (int i = 0; i < points.length; i++) {
        curve.correlations[i] = values.value(points[i]);
      }
    }
  }

  /** On a pool of the given gross notional. */
  QuotedCurve(BaseCorrelation skew, double years, double gross) {
    List<BaseCorrelation.Point> points = skew.points();
    NavigableMap<Double, List<Integer>> byMaturity =
        IntStream.range(0, points.size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> points.get(i).detach().amount(gross)))
            .collect(
                Collectors.groupingBy(
                    i -> points.get(i).years().orElse(years), TreeMap::new, Collectors.toList()));
    double within = Math.clamp(years, byMaturity.firstKey(), byMaturity.lastKey());
    var before = Objects.requireNonNull(byMaturity.floorEntry(within));
    var after = Objects.requireNonNull(byMaturity.ceilingEntry(within));
    early = new Quoted(skew, before.getValue(), gross);
    late = new Quoted(skew, after.getValue(), gross);
    share =
        within == before.getKey()
            ? 0
            : (within - before.getKey()) / (after.getKey() - before.getKey());
    double[] strikes =
        DoubleStream.concat(Arrays.stream(early.curve.strikes), Arrays.stream(late.curve.strikes))
            .sorted()
            .distinct()
            .toArray();
    curve =
        new BaseCurve(
            strikes,
            new double[strikes.length],
            skew.interpolation() == BaseCorrelation.Interpolation.LINEAR);
    var _ = blend();
  }

  /**
   * Takes the skew's points as they stand, without allocating, and returns whether the curve has
   * moved.
   */
  boolean follow(LiveCorrelation values) {
    if (readAt == values.version) {
      return false;
    }
    readAt = values.version;
    early.read(values);
    late.read(values);
    return blend();
  }

  /** Passes the slope in one of the curve's points on to the skew's. */
  void addSlopes(int point, double slope, double[] out) {
    early.addSlopes(curve.strikes[point], (1 - share) * slope, out);
    late.addSlopes(curve.strikes[point], share * slope, out);
  }

  private boolean blend() {
    boolean moved = false;
    for (int i = 0; i < curve.count; i++) {
      double first = early.curve.at(curve.strikes[i]);
      double correlation = first + share * (late.curve.at(curve.strikes[i]) - first);
      moved |= correlation != curve.correlations[i];
      curve.correlations[i] = correlation;
    }
    return moved;
  }
}
