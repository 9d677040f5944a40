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

  /** A normal score past this is of an event that is sure to happen, or not to. */
  static final double SURE = 14;

  static final double BETA_STEP = 1e-3;

  /** A sharper pool takes no more nodes of a Student t copula. */
  private static final double LEAST_BLUR = 0.05;

  private static final double MOST_BLUR = 0.7;

  /** The nodes in a unit of log s, times the blur. */
  private static final double STEPS_IN_A_BLUR = 1.25;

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
   * degrees, the names are Gaussian, with s times the t quantile as their thresholds. The trapezoid
   * rule converges fast in a sum of log s, which resolves the thresholds, and of nearly the normal
   * score of s, which resolves its law. The nodes rise.
   *
   * @param blur the deviation over which the factor and the names' own risks blur a move of the
   *     thresholds
   */
  public static List<Given> student(double degrees, double blur) {
    Law law = new StudentLaw(degrees);
    // A few values serve every deal, so that two markets seldom differ in their nodes.
    double ofLog = Math.ceil(10 * STEPS_IN_A_BLUR / Math.clamp(blur, LEAST_BLUR, MOST_BLUR)) / 10;
    double ofRoot = Math.sqrt(4.5 * degrees) / 2;
    DoubleUnaryOperator weight =
        y ->
            Math.exp(degrees * (y - Math.expm1(2 * y) / 2))
                * (ofLog + ofRoot / 1.5)
                / (ofLog + ofRoot / 1.5 * Math.exp(y / 1.5));
    double[] logs =
        IntStream.range(-400, 100)
            .mapToDouble(node -> bisect(y -> ofLog * y + ofRoot * Math.expm1(y / 1.5) - node))
            .filter(y -> weight.applyAsDouble(y) > 2e-6)
            .toArray();
    double sum = Arrays.stream(logs).map(weight).sum();
    return Arrays.stream(logs)
        .mapToObj(
            y ->
                new Given(
                    new Copula(
                        Tails.GAUSSIAN, law, Math.exp(y) * Math.sqrt(degrees / (degrees - 2))),
                    weight.applyAsDouble(y) / sum))
        .toList();
  }

  /** The root of a rising function, within 32 of 0. */
  private static double bisect(DoubleUnaryOperator function) {
    double root = -32;
    for (double step = 32; step > 1e-14; step /= 2) {
      root += function.applyAsDouble(root + step) <= 0 ? step : 0;
    }
    return root;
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
