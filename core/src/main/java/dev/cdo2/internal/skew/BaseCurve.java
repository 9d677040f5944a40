package dev.cdo2.internal.skew;

import dev.cdo2.market.BaseCorrelation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * One maturity's base correlations by strike, as a share of the pool: Fritsch and Butland's
 * monotone cubic, or straight lines.
 */
public final class BaseCurve {
  public final double[] strikes;
  public final double[] correlations;

  private final boolean linear;

  /** The strikes rise. */
  public BaseCurve(double[] strikes, double[] correlations, boolean linear) {
    this.linear = linear;
    this.strikes = strikes;
    this.correlations = correlations;
  }

  /** The curve for a maturity, on a pool of the given gross notional. */
  public static BaseCurve of(BaseCorrelation skew, double years, double gross) {
    NavigableMap<Double, List<BaseCorrelation.Point>> byMaturity =
        skew.points().stream()
            .sorted(Comparator.comparingDouble(point -> point.detach().amount(gross)))
            .collect(
                Collectors.groupingBy(
                    point -> point.years().orElse(years), TreeMap::new, Collectors.toList()));
    double within = Math.clamp(years, byMaturity.firstKey(), byMaturity.lastKey());
    var before = Objects.requireNonNull(byMaturity.floorEntry(within));
    var after = Objects.requireNonNull(byMaturity.ceilingEntry(within));
    boolean linear = skew.interpolation() == BaseCorrelation.Interpolation.LINEAR;
    BaseCurve early = through(before.getValue(), gross, linear);
    BaseCurve late = through(after.getValue(), gross, linear);
    double share =
        within == before.getKey()
            ? 0
            : (within - before.getKey()) / (after.getKey() - before.getKey());
    double[] strikes =
        DoubleStream.concat(Arrays.stream(early.strikes), Arrays.stream(late.strikes))
            .sorted()
            .distinct()
            .toArray();
    return new BaseCurve(
        strikes,
        Arrays.stream(strikes).map(k -> early.at(k) + share * (late.at(k) - early.at(k))).toArray(),
        linear);
  }

  private static BaseCurve through(
      List<BaseCorrelation.Point> points, double gross, boolean linear) {
    return new BaseCurve(
        points.stream().mapToDouble(point -> point.detach().amount(gross) / gross).toArray(),
        points.stream().mapToDouble(BaseCorrelation.Point::correlation).toArray(),
        linear);
  }

  /** The same kind of curve through other points. */
  BaseCurve through(double[] at, double[] values) {
    return new BaseCurve(at, values, linear);
  }

  public double at(double strike) {
    int found = Arrays.binarySearch(strikes, strike);
    int next = found >= 0 ? found : -found - 1;
    if (next == 0 || next == strikes.length) {
      return correlations[Math.max(0, next - 1)];
    }
    double length = strikes[next] - strikes[next - 1];
    double f = (strike - strikes[next - 1]) / length;
    double chord = chord(next - 1);
    double bend = linear ? 0 : (1 - f) * (slope(next - 1) - chord) - f * (slope(next) - chord);
    return Math.clamp(correlations[next - 1] + length * f * (chord + (1 - f) * bend), 0, 1);
  }

  private double chord(int from) {
    return (correlations[from + 1] - correlations[from]) / (strikes[from + 1] - strikes[from]);
  }

  private double slope(int point) {
    double left = chord(Math.max(0, point - 1));
    double right = chord(Math.min(point, strikes.length - 2));
    return left * right <= 0 ? 0 : 2 * left * right / (left + right);
  }
}
