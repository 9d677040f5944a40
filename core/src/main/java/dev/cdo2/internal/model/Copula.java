package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.market.Tails;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedGamma;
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

  /** A normal score past this is of an event that is sure to happen, or not to. */
  static final double SURE = 14;

  static final double BETA_STEP = 1e-3;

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

  /**
   * Where the laws are not normal: by name and then by step in its beta, once wanted; and by step,
   * the last that was read.
   */
  private @Nullable ThresholdTable[] tables = {};

  private final @Nullable ThresholdTable[] recent = new ThresholdTable[3];

  public Copula(Tails tails) {
    this(tails, null, 1);
  }

  /** One value of the chi-squared variable of a Student t copula, with its weight. */
  public record Given(Copula copula, double weight) {}

  /**
   * A Student t copula as a mixture. Given s, the root of the chi-squared variable over its
   * degrees, the names are Gaussian, with s times the t quantile as their thresholds. The nodes are
   * even in the normal score of s, in which the trapezoid rule converges fast, and rise.
   *
   * @param blur the deviation over which the factor and the names' own risks blur a move of the
   *     thresholds
   */
  public static List<Given> student(double degrees, double blur) {
    Law law = new StudentLaw(degrees);
    double sharpness =
        Double.parseDouble(System.getProperty("sh", "2.2")) / Math.sqrt(2 * degrees) / blur;
    // A few spacings serve every deal, so that two markets seldom differ in theirs.
    double spacing =
        Math.max(
                2,
                Math.floor(
                    20
                        * Double.parseDouble(System.getProperty("sp", "1.45"))
                        / Math.hypot(1, sharpness)))
            / 20;
    double[] scores =
        IntStream.rangeClosed(
                (int) Math.floor(-Double.parseDouble(System.getProperty("lo", "4.4")) / spacing),
                (int) (4.2 / spacing))
            .mapToDouble(i -> i * spacing)
            .toArray();
    double sum = Arrays.stream(scores).map(Normal::density).sum();
    return Arrays.stream(scores)
        .mapToObj(
            score ->
                new Given(
                    new Copula(
                        Tails.GAUSSIAN, law, Math.sqrt(chiSquared(degrees, score) / (degrees - 2))),
                    Normal.density(score) / sum))
        .toList();
  }

  /** The value that has a normal score, by bisection in its log. */
  private static double chiSquared(double degrees, double score) {
    double log = -32;
    for (double step = 32; step > 1e-14; step /= 2) {
      log +=
          RegularizedGamma.P.value(degrees / 2, Math.exp(log + step) / 2) <= Normal.cdf(score)
              ? step
              : 0;
    }
    return Math.exp(log);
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

  /**
   * The same from the normal score of that probability, and from tables where it would have to be
   * solved. Neighbours with one beta share a table.
   *
   * @param steps from -1 to 1: how many times {@link #BETA_STEP} is added to the beta
   */
  double fromScore(double score, int name, double beta, int steps) {
    if (gaussian || Math.abs(score) > SURE) {
      return gaussian ? score : Math.copySign(Double.POSITIVE_INFINITY, score);
    }
    if (latent != null) {
      return stretch * latent.fromNormal(score);
    }
    double moved = Math.min(1, Math.abs(beta + steps * BETA_STEP));
    ThresholdTable table = recent[steps + 1];
    if (table == null || table.beta != moved) {
      table = table(3 * name + steps + 1);
      recent[steps + 1] = table;
    }
    return table.at(score, moved);
  }

  private ThresholdTable table(int at) {
    if (at >= tables.length) {
      tables = Arrays.copyOf(tables, 2 * at + 3);
    }
    ThresholdTable found = tables[at];
    if (found == null) {
      found = new ThresholdTable(this);
      tables[at] = found;
    }
    return found;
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
  double solve(double tail, double beta, double residual) {
    double target = Normal.quantile(Math.max(tail, 1e-17));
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
