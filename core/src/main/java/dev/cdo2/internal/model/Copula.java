package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.market.Tails;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The laws behind a name's latent variable, beta M + residual E. Engines integrate over a standard
 * normal x and ask here for M, so they work under any laws.
 */
public final class Copula {
  /** The trapezoid rule on which a threshold is solved: within 1e-6 of the default probability. */
  private static final double SPACING = 0.05;

  private static final double[] NODES =
      IntStream.rangeClosed(-180, 180).mapToDouble(i -> i * SPACING).toArray();
  private static final double[] WEIGHTS =
      Arrays.stream(NODES).map(x -> SPACING * Normal.density(x)).toArray();

  public final Law factor;
  public final Law own;
  public final boolean gaussian;

  private final double[] factorAtNodes;
  private final double[] ownAtNodes;

  public Copula(Tails tails) {
    factor = law(tails.factorDegrees());
    own = law(tails.nameDegrees());
    gaussian = Double.isInfinite(tails.factorDegrees()) && Double.isInfinite(tails.nameDegrees());
    factorAtNodes = Arrays.stream(NODES).map(factor::fromNormal).toArray();
    ownAtNodes = Arrays.stream(NODES).map(own::fromNormal).toArray();
  }

  private static Law law(double degrees) {
    return Double.isInfinite(degrees) ? Law.NORMAL : new StudentLaw(degrees);
  }

  /**
   * The level below which the latent variable falls with probability 1 - exp(-cumulativeHazard).
   */
  public double threshold(double cumulativeHazard, double beta, double residual) {
    double survival = Math.exp(-cumulativeHazard);
    double tail = Math.min(survival, -Math.expm1(-cumulativeHazard));
    double lower =
        gaussian || tail == 0 ? Normal.quantile(tail) : solve(tail, Math.abs(beta), residual);
    return survival < 0.5 ? -lower : lower;
  }

  /** The inverse of {@link #threshold}. */
  public double cumulativeHazard(double threshold, double beta, double residual) {
    double tail =
        gaussian
            ? Normal.cdf(-Math.abs(threshold))
            : cdf(-Math.abs(threshold), Math.abs(beta), residual);
    return threshold < 0 ? -Math.log1p(-tail) : -Math.log(tail);
  }

  /** The secant method, between coordinates in which the latent variable's law is nearly a line. */
  private double solve(double tail, double beta, double residual) {
    double target = Normal.quantile(Math.max(tail, 1e-16));
    Law larger = beta > residual ? factor : own;
    double before = target;
    double errorBefore = Normal.quantile(cdf(larger.fromNormal(before), beta, residual)) - target;
    double now = before - errorBefore;
    for (int step = 0; step < 50 && Math.abs(now - before) > 1e-10; step++) {
      double error = Normal.quantile(cdf(larger.fromNormal(now), beta, residual)) - target;
      double slope = (error - errorBefore) / (now - before);
      before = now;
      errorBefore = error;
      now -= Math.clamp(error / (slope > 0.01 ? slope : 1), -2, 2);
    }
    return larger.fromNormal(now);
  }

  /** Integrates over the term with the smaller weight, in which the other's law is smooth. */
  private double cdf(double level, double beta, double residual) {
    double sum = Double.MIN_NORMAL;
    for (int i = 0; i < NODES.length; i++) {
      sum +=
          WEIGHTS[i]
              * (beta > residual
                  ? factor.cdf((level - residual * ownAtNodes[i]) / beta)
                  : own.cdf((level - beta * factorAtNodes[i]) / residual));
    }
    return sum;
  }
}
