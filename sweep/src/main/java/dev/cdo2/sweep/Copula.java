package dev.cdo2.sweep;

import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import dev.cdo2.sweep.Features.Model;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A model of how names default together: as the market states it, and as a plain simulation. */
final class Copula {
  static final int DEGREES = 5;

  /** Gives a t variable a variance of 1. */
  private static final double TO_UNIT = Math.sqrt((DEGREES - 2.0) / DEGREES);

  private static final int SECTORS = 3;
  private static final double BETWEEN_FACTORS = 0.4;

  private final Model model;

  /**
   * A mixture's two correlations and the first's weight; or those between sectors and within one.
   */
  private final double low;

  private final double high;
  private final double weight;

  /** By name: its loadings on two factors. The first is its beta. */
  private final double[][] loadings;

  private final Table marginal;

  /**
   * On the path in hand: two factors, the sectors' own, the scale of a t copula, and a mixture's
   * correlation.
   */
  private final double[] factors = new double[2 + SECTORS];

  private double scale = 1;
  private double drawn;

  Copula(Model model, int names, SplittableRandom random) {
    this(
        model,
        random.nextDouble(0.05, 0.55),
        random.nextDouble(0.1, 0.35),
        random.nextDouble(0.3, 0.8),
        Stream.generate(() -> new double[] {random.nextDouble(0.2, 0.7), random.nextDouble(0.35)})
            .limit(names)
            .toArray(double[][]::new));
  }

  private Copula(Model model, double low, double gap, double weight, double[][] loadings) {
    this.model = model;
    this.low = low;
    this.weight = weight;
    this.loadings = loadings;
    high = low + gap;
    marginal =
        model == Model.T_COPULA
            ? Table.STUDENT
            : model == Model.DOUBLE_T ? new Table(this::sumOfStudents) : Table.NORMAL;
  }

  /** The Gaussian copula with one correlation. */
  static Copula flat(double correlation) {
    return new Copula(Model.FLAT, correlation, 0, 1, new double[0][]);
  }

  /** The correlation of a flat model. */
  double correlation() {
    return low;
  }

  private double sumOfStudents(double x) {
    double sum = 0;
    double before = 0;
    for (int i = -200; i <= 200; i++) {
      double reached = Table.STUDENT.at(Math.sinh(0.025 * (i + 0.5)));
      sum +=
          (reached - before)
              * Table.STUDENT.at(
                  (x / TO_UNIT - Math.sqrt(low) * Math.sinh(0.025 * i)) / Math.sqrt(1 - low));
      before = reached;
    }
    return sum;
  }

  /** Gives a market this model, which must not be a skew. */
  void mark(Market.Builder market) {
    market.correlation(
        switch (model) {
          case BETAS -> new Correlation.Betas();
          case SECTORS -> new Correlation.Sectors(high, low);
          case FACTORS ->
              new Correlation.Factors(new double[][] {{1, BETWEEN_FACTORS}, {BETWEEN_FACTORS, 1}});
          case MIXTURE, MIXTURE_BY_NAME ->
              new Correlation.Mixture(
                  List.of(
                      new Correlation.Mixture.Component(low, weight),
                      new Correlation.Mixture.Component(high, 1 - weight)),
                  model == Model.MIXTURE
                      ? Correlation.Mixture.Mixing.PORTFOLIO
                      : Correlation.Mixture.Mixing.NAME);
          default -> new Correlation.Flat(low);
        });
    market.studentCopula(model == Model.T_COPULA ? DEGREES : Double.POSITIVE_INFINITY);
    market.tails(model == Model.DOUBLE_T ? new Tails(DEGREES, DEGREES) : Tails.GAUSSIAN);
  }

  Credit mark(Credit credit, int name) {
    return switch (model) {
      case BETAS -> credit.withBeta(loadings[name][0]);
      case FACTORS -> credit.withLoadings(loadings[name]);
      case SECTORS -> credit.withSector("S" + name % SECTORS);
      default -> credit;
    };
  }

  /** Starts a path by drawing all that the names share. */
  void drawFactors(SplittableRandom random) {
    Arrays.setAll(factors, _ -> noise(random));
    factors[1] =
        BETWEEN_FACTORS * factors[0]
            + Math.sqrt(1 - BETWEEN_FACTORS * BETWEEN_FACTORS) * factors[1];
    scale = model == Model.T_COPULA ? chi(random) : 1;
    drawn = random.nextDouble() < weight ? low : high;
  }

  /**
   * A name's place in its own law, from 0 to 1. It has defaulted once its default probability
   * passes that.
   */
  double drawRank(int name, SplittableRandom random) {
    double correlation =
        model == Model.MIXTURE_BY_NAME ? (random.nextDouble() < weight ? low : high) : shared();
    return marginal.at(
        (common(name, correlation) + own(name, correlation) * noise(random)) / scale);
  }

  /** The chance that a name's rank is below a probability, given the factors. */
  double given(int name, double probability) {
    double level = scale * marginal.quantile(probability);
    return model == Model.MIXTURE_BY_NAME
        ? weight * below(name, level, low) + (1 - weight) * below(name, level, high)
        : below(name, level, shared());
  }

  private double shared() {
    return model == Model.MIXTURE ? drawn : low;
  }

  private double below(int name, double level, double correlation) {
    double z = (level - common(name, correlation)) / own(name, correlation);
    return model == Model.DOUBLE_T ? Table.STUDENT.at(z / TO_UNIT) : Table.NORMAL.at(z);
  }

  private double common(int name, double correlation) {
    return switch (model) {
      case BETAS -> loadings[name][0] * factors[0];
      case FACTORS -> loadings[name][0] * factors[0] + loadings[name][1] * factors[1];
      case SECTORS ->
          Math.sqrt(low) * factors[0] + Math.sqrt(high - low) * factors[2 + name % SECTORS];
      default -> Math.sqrt(correlation) * factors[0];
    };
  }

  private double own(int name, double correlation) {
    return Math.sqrt(
        1
            - switch (model) {
              case BETAS -> loadings[name][0] * loadings[name][0];
              case FACTORS ->
                  Math.pow(loadings[name][0], 2)
                      + Math.pow(loadings[name][1], 2)
                      + 2 * BETWEEN_FACTORS * loadings[name][0] * loadings[name][1];
              case SECTORS -> high;
              default -> correlation;
            });
  }

  private double noise(SplittableRandom random) {
    return model == Model.DOUBLE_T
        ? TO_UNIT * random.nextGaussian() / chi(random)
        : random.nextGaussian();
  }

  private static double chi(SplittableRandom random) {
    double sum = 0;
    for (int i = 0; i < DEGREES; i++) {
      sum += Math.pow(random.nextGaussian(), 2);
    }
    return Math.sqrt(sum / DEGREES);
  }
}
