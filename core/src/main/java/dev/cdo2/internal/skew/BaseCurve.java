package dev.cdo2.internal.skew;

import dev.cdo2.market.BaseCorrelation;
import java.util.Arrays;

/**
 * One maturity's base correlations by strike, as a share of the pool: Fritsch and Butland's
 * monotone cubic, or straight lines.
 */
public final class BaseCurve {
  public final double[] strikes;
  public final double[] correlations;

  private final boolean linear;

  /** How many of the points are in use. Their strikes rise. */
  int count;

  /** It keeps the arrays, whose owner may write them again. */
  public BaseCurve(double[] strikes, double[] correlations, boolean linear) {
    this.linear = linear;
    this.strikes = strikes;
    this.correlations = correlations;
    count = strikes.length;
  }

  /** The curve for a maturity, on a pool of the given gross notional. */
  public static BaseCurve of(BaseCorrelation skew, double years, double gross) {
    return new QuotedCurve(skew, years, gross).curve;
  }

  BaseCurve copy() {
    BaseCurve copy = new BaseCurve(strikes.clone(), correlations.clone(), linear);
    copy.count = count;
    return copy;
  }

  public double at(double strike) {
    int found = Arrays.binarySearch(strikes, 0, count, strike);
    int next = found >= 0 ? found : -found - 1;
    if (next == 0 || next == count) {
      return correlations[Math.max(0, next - 1)];
    }
    double length = strikes[next] - strikes[next - 1];
    double f = (strike - strikes[next - 1]) / length;
    double chord = chord(next - 1);
    double bend = linear ? 0 : (1 - f) * (slope(next - 1) - chord) - f * (slope(next) - chord);
    return Math.clamp(correlations[next - 1] + length * f * (chord + (1 - f) * bend), 0, 1);
  }

  /**
   * The strike on another curve that one on this stands for, where this has the other's last points
   * at strikes of its own. Between them, and on to the whole pool, it is on a straight line.
   */
  double strikeOn(BaseCurve other, double strike) {
    int skipped = other.count - count;
    int next = 0;
    while (next < count && strikes[next] < strike) {
      next++;
    }
    double from = next == 0 ? 0 : strikes[next - 1];
    double low = next == 0 ? 0 : other.strikes[skipped + next - 1];
    double high = next == count ? 1 : other.strikes[skipped + next];
    return low + (high - low) * (strike - from) / ((next == count ? 1 : strikes[next]) - from);
  }

  /** A point at the whole pool is fitted to nothing, for no correlation moves its price. */
  boolean isPastLastPoint(double strike) {
    return Arrays.stream(strikes, 0, count)
        .noneMatch(point -> point < 1 && point * (1 + 1e-9) >= strike);
  }

  private double chord(int from) {
    return (correlations[from + 1] - correlations[from]) / (strikes[from + 1] - strikes[from]);
  }

  private double slope(int point) {
    double left = chord(Math.max(0, point - 1));
    double right = chord(Math.min(point, count - 2));
    return left * right <= 0 ? 0 : 2 * left * right / (left + right);
  }
}
