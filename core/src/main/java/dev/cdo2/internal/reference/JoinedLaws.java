package dev.cdo2.internal.reference;

import static dev.cdo2.internal.lattice.ConvolutionPlan.LEAST_CORRELATION;
import static dev.cdo2.internal.lattice.ConvolutionPlan.NEWTON_STEPS;
import static dev.cdo2.internal.lattice.ConvolutionPlan.REST_POWER;
import static dev.cdo2.internal.lattice.ConvolutionPlan.TINY;
import static dev.cdo2.internal.lattice.ConvolutionPlan.factorial;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Two lattice laws under a Gaussian copula, by Mehler's series. Edgeworth terms add the two mixed
 * third cumulants that the copula lacks, and the comonotone law stands in for the rest of the
 * series.
 */
final class JoinedLaws {
  private final LatticeLaw a;
  private final LatticeLaw b;
  private final double e112;
  private final double e122;
  private final boolean close;
  private final int terms;

  /** The covariance, as a polynomial in the correlation. */
  private final double[] polynomial = new double[REST_POWER + 1];

  JoinedLaws(LatticeLaw a, LatticeLaw b, double e112, double e122, boolean close) {
    this.a = a;
    this.b = b;
    this.e112 = e112;
    this.e122 = e122;
    this.close = close;
    terms = ConvolutionPlan.terms(close);
    for (int n = 0; n <= terms; n++) {
      polynomial[n] = term(n, m -> a.sums[m], m -> b.sums[m]);
    }
    polynomial[REST_POWER] = close ? a.lockedCovariance(b) - Arrays.stream(polynomial).sum() : 0;
  }

  /** What multiplies the n-th power of the correlation, from the two sides' rows. */
  private double term(int n, IntToDoubleFunction first, IntToDoubleFunction second) {
    double sum = n == 0 ? 0 : first.applyAsDouble(n) * second.applyAsDouble(n);
    if (n + 2 <= terms) {
      sum += e112 / 2 * first.applyAsDouble(n + 2) * second.applyAsDouble(n + 1);
      sum += e122 / 2 * first.applyAsDouble(n + 1) * second.applyAsDouble(n + 2);
    }
    return sum / factorial(n);
  }

  double covariance(double rho) {
    return IntStream.rangeClosed(0, REST_POWER)
        .mapToDouble(n -> polynomial[n] * Math.pow(rho, n))
        .sum();
  }

  /** The correlation that gives a covariance, by a fixed count of Newton's steps. */
  double correlation(double covariance, double guess) {
    double least = a.sums[1] * b.sums[1];
    double rho = guess;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      double slope = 0;
      for (int n = REST_POWER; n > 0; n--) {
        slope = slope * rho + n * polynomial[n];
      }
      rho =
          Math.clamp(
              rho - (covariance(rho) - covariance) / (Math.max(slope, least / 2) + TINY),
              LEAST_CORRELATION,
              1);
    }
    return rho;
  }

  /** The chance that the first loss is at least i cells and the second at least k. */
  private double both(int i, int k, double rho) {
    double independent = a.reach(i) * b.reach(k);
    if (i < 1 || i > a.cells || k < 1 || k > b.cells) {
      return independent;
    }
    double rest = close ? Math.pow(rho, REST_POWER) : 0;
    double sum = independent + rest * (Math.min(a.reach(i), b.reach(k)) - independent);
    double power = 1;
    for (int n = 0; n <= terms; n++, power *= rho) {
      sum += (power - rest) * term(n, m -> a.rows[m][i - 1], m -> b.rows[m][k - 1]);
    }
    return sum;
  }

  /** E[(A + B - strike)+]: the count of whole i with i at most A and strike + 1 - i at most B. */
  double callOnSum(int strike, double rho) {
    return IntStream.rangeClosed(strike + 1 - b.cells, a.cells)
        .mapToDouble(i -> both(i, strike + 1 - i, rho))
        .sum();
  }

  /** E[(A - B - strike)+]: the count of whole k with B below k and strike + k at most A. */
  double callOnDifference(int strike, double rho) {
    return IntStream.rangeClosed(1, a.cells - strike)
        .mapToDouble(k -> a.reach(strike + k) - both(strike + k, k, rho))
        .sum();
  }
}
