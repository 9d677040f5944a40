package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.market.Tails;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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

  /** Whether M and E are normal; and whether a threshold is a normal quantile too. */
  public final boolean normalLaws;

  public final boolean gaussian;

  /**
   * Under a Student t copula, the latent variable's law; and what turns its quantile into a
   * threshold, given the chi-squared variable.
   */
  private final @Nullable Law latent;

  private final double stretch;

  private final double[] factorAtNodes;
  private final double[] ownAtNodes;

  public Copula(Tails tails) {
    this(tails, null, 1);
  }

  /** One value of the chi-squared variable of a Student t copula, with its weight. */
  public record Given(Copula copula, double weight) {}

  /**
   * A Student t copula as a mixture. Given s, the root of the chi-squared variable over its
   * degrees, the names are Gaussian, with s times the t quantile as their thresholds. The nodes are
   * even in log s, in which the trapezoid rule converges fast.
   */
  public static List<Given> student(double degrees) {
    Law law = new StudentLaw(degrees);
    double spacing = Math.min(0.25, 0.7 / Math.sqrt(2 * degrees));
    DoubleUnaryOperator density = y -> Math.exp(degrees * (y - Math.expm1(2 * y) / 2));
    double[] nodes =
        IntStream.range(-100, 100)
            .mapToDouble(i -> i * spacing)
            .filter(y -> density.applyAsDouble(y) > 1e-6)
            .toArray();
    double sum = Arrays.stream(nodes).map(density).sum();
    return Arrays.stream(nodes)
        .mapToObj(
            y ->
                new Given(
                    new Copula(
                        Tails.GAUSSIAN, law, Math.exp(y) * Math.sqrt(degrees / (degrees - 2))),
                    density.applyAsDouble(y) / sum))
        .toList();
  }

  private Copula(Tails tails, @Nullable Law latent, double stretch) {
    this.latent = latent;
    this.stretch = stretch;
    factor = law(tails.factorDegrees());
    own = law(tails.nameDegrees());
    normalLaws = Double.isInfinite(tails.factorDegrees()) && Double.isInfinite(tails.nameDegrees());
    gaussian = normalLaws && latent == null;
    factorAtNodes = Arrays.stream(NODES).map(factor::fromNormal).toArray();
    ownAtNodes = Arrays.stream(NODES).map(own::fromNormal).toArray();
  }

  private static Law law(double degrees) {
    return Double.isInfinite(degrees) ? Law.NORMAL : new StudentLaw(degrees);
  }

  /** Whether it is one value of a Student t copula's chi-squared variable. */
  public boolean isGiven() {
    return latent != null;
  }

  /**
   * The level below which the latent variable falls with probability 1 - exp(-cumulativeHazard).
   */
  public double threshold(double cumulativeHazard, double beta, double residual) {
    double survival = Math.exp(-cumulativeHazard);
    double tail = Math.min(survival, -Math.expm1(-cumulativeHazard));
    double lower =
        gaussian || tail == 0
            ? Normal.quantile(tail)
            : latent != null
                ? stretch * latent.fromNormal(Normal.quantile(tail))
                : solve(tail, Math.abs(beta), residual);
    return survival < 0.5 ? -lower : lower;
  }

  /** The inverse of {@link #threshold}. */
  public double cumulativeHazard(double threshold, double beta, double residual) {
    double tail =
        gaussian
            ? Normal.cdf(-Math.abs(threshold))
            : latent != null
                ? latent.cdf(-Math.abs(threshold) / stretch)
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
