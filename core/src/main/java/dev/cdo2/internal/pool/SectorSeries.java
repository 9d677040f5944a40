package dev.cdo2.internal.pool;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.Sectors;
import dev.cdo2.internal.spi.NormalRows;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Under sectors, which are independent given the common factor. Given its own factor too, a sector
 * is taken to be normal, so the pool's characteristic function is a product of mixtures.
 * Edgeworth's terms then put back what that misses of the pool's third and fourth cumulants.
 *
 * <p>A put is half of K - L and of |K - L|. Where |d| is at most P, it is d^2 / P + P / 6 - (P /
 * pi^2) sum cos(2 pi k d / P) / k^2, whose mean the characteristic function gives. That series is
 * ended smoothly, at a wavelength which the common factor averages away.
 */
public final class SectorSeries extends SmallLaw {
  /** A sector's own factor has even points over this range. */
  private static final double LOWEST = -6;

  private static final double HIGHEST = 4.8;

  /**
   * Their step is at most so much, this share of the distance over which a name turns, and so many
   * times the common factor's loading, which blurs them.
   */
  private static final double WIDEST = 0.6;

  private static final double OF_A_NAME = 0.4;
  private static final double OF_LOADING = 1.3;

  /**
   * In the pool's deviations: how far its law goes beyond one sector's furthest point, and at most.
   */
  private static final double BEYOND = 6;

  private static final double FURTHEST = 30;

  /**
   * The series fades at so many radians a deviation of the pool, or of what the common factor moves
   * it by; and has ended so many times further on.
   */
  private static final double OF_POOL = 5;

  private static final double OF_FACTOR = 4;
  private static final double ENDED = 1.42;
  private static final int MOST_TERMS = 256;

  /** A sector's variable for 1 of the common factor, and its deviation given that. */
  private final double loading;

  private final double own;

  private double low;
  private double high;

  /** The node that the rest is of; and whether its series has been worked out. */
  private int node;

  private boolean hasSeries;

  /** By point: its chance, its piece and its weights; and by sector too, its cumulants. */
  private int points;

  private double[] chances = {};
  private int[] pieces = {};
  private double[] weights = {};
  private double[] given = {};

  /** By sector. */
  private final double[] means;

  /** The pool's, and what the mixture misses of its third and fourth cumulants. */
  private double mean;

  private double deviation;
  private double least;
  private double most;
  private double third;
  private double fourth;

  /** How many times the pool's deviation the common factor moves it. */
  private double moved;

  /**
   * By term, in pairs of a real and an imaginary part: the pool's characteristic function about its
   * mean, times the term's weight; each sector's; and each point's.
   */
  private int terms;

  private final double[] series = new double[2 * MOST_TERMS];
  private final double[][] ofSectors;
  private double[] ofPoints = {};

  /**
   * Of the sum whose derivatives are wanted: its waves, those without one sector, and the slope and
   * the curvature of the rest.
   */
  private final double[] waves = new double[2 * MOST_TERMS];

  private final double[] others = new double[2 * MOST_TERMS];
  private double slope;
  private double curvature;
  private boolean hasWaves;
  private final double[] derivatives = new double[4];

  SectorSeries(SmallSums sums, NormalRows normal, int row, int orders, Sectors sectors) {
    super(sums, normal, row, orders);
    loading = Math.sqrt(sectors.between() / sectors.within());
    own = Math.sqrt(1 - loading * loading);
    means = new double[sums.sectors];
    ofSectors = new double[sums.sectors][2 * MOST_TERMS];
  }

  /**
   * Whether names turn gently with their sector's variable, and the common factor is enough of that
   * to blur the points.
   */
  public static boolean serves(Sectors sectors) {
    return sectors.within() <= 0.9
        && sectors.between() >= 0.05 * sectors.within()
        && sectors.between() > 0;
  }

  @Override
  void place(int date, double from, double to) {
    super.place(date, from, to);
    low = from;
    high = to;
    node = -1;
    double step =
        Math.min(
            Math.min(WIDEST, OF_LOADING * loading),
            OF_A_NAME
                / (Math.min(10, Math.abs(sums.model.beta[0]) / sums.model.residual[0]) * own));
    int wanted = (int) Math.ceil((HIGHEST - LOWEST) / step) + 1;
    if (wanted != points) {
      points = wanted;
      chances = IntStream.range(0, points).mapToDouble(g -> Normal.density(point(g))).toArray();
      double sum = Arrays.stream(chances).sum();
      Arrays.setAll(chances, g -> chances[g] / sum);
      pieces = new int[points];
      weights = new double[points * NODES];
      given = new double[4 * points * means.length];
    }
  }

  private double point(int g) {
    return LOWEST + g * (HIGHEST - LOWEST) / (points - 1);
  }

  private void turnTo(int wanted) {
    if (wanted == node) {
      return;
    }
    node = wanted;
    hasSeries = false;
    for (int g = 0; g < points; g++) {
      pieces[g] =
          sums.pieces.weigh(
              loading * Panel.node(node, low, high) + own * point(g), weights, g * NODES);
    }
    mean = scheduled();
    third = 0;
    fourth = 0;
    least = 0;
    most = 0;
    moved = 0;
    double variance = 0;
    for (int sector = 0; sector < means.length; sector++) {
      variance += addSector(sector);
    }
    deviation = Math.sqrt(variance);
    moved = Math.abs(moved) * loading / Math.max(1e-9, own) / deviation;
    least = mean + Math.max(least - BEYOND * deviation, -FURTHEST * deviation);
    most = mean + Math.min(most + BEYOND * deviation, FURTHEST * deviation);
  }

  /** Returns its variance. */
  private double addSector(int sector) {
    means[sector] = 0;
    for (int g = 0, at = 4 * points * sector; g < points; g++, at += 4) {
      read(sector, pieces[g], weights, g * NODES, given, at);
      means[sector] += chances[g] * given[at];
    }
    mean += means[sector];
    double variance = 0;
    for (int g = 0, at = 4 * points * sector; g < points; g++, at += 4) {
      double gap = given[at] - means[sector];
      variance += chances[g] * (given[at + 1] + gap * gap);
      third += chances[g] * given[at + 2];
      fourth += chances[g] * (given[at + 3] + 4 * gap * given[at + 2]);
      moved += chances[g] * gap * point(g);
      least = Math.min(least, gap);
      most = Math.max(most, gap);
    }
    return variance;
  }

  private double frequency() {
    return 2 * Math.PI / (most - least);
  }

  private void sumSeries() {
    if (hasSeries) {
      return;
    }
    hasSeries = true;
    double first = frequency();
    double fading =
        Math.min(
            Math.max(OF_POOL, OF_FACTOR / Math.max(0.25, moved)) / deviation,
            first * (MOST_TERMS - 1) / ENDED);
    terms = (int) (ENDED * fading / first) + 1;
    if (ofPoints.length < 2 * terms * points * means.length) {
      ofPoints = new double[4 * terms * points * means.length];
    }
    for (int k = 0; k < terms; k++) {
      double u = (k + 1) * first;
      double square = u / fading * (u / fading);
      double weight =
          -(most - least)
              / (2 * Math.PI * Math.PI * (k + 1) * (k + 1))
              * Math.exp(-square * square * square * square);
      double lean = orders < 1 ? 0 : third * u * u * u / 6;
      series[2 * k] = weight * (orders < 2 ? 1 : 1 + fourth * u * u * u * u / 24 - lean * lean / 2);
      series[2 * k + 1] = -weight * lean;
    }
    for (int sector = 0; sector < means.length; sector++) {
      double[] sum = ofSectors[sector];
      Arrays.fill(sum, 0, 2 * terms, 0);
      for (int g = 0; g < points; g++) {
        addPoint(sector, g, first, sum);
      }
      for (int k = 0; k < 2 * terms; k += 2) {
        double real = series[k] * sum[k] - series[k + 1] * sum[k + 1];
        series[k + 1] = series[k] * sum[k + 1] + series[k + 1] * sum[k];
        series[k] = real;
      }
    }
  }

  /** Each term of a normal law's characteristic function follows from the one before. */
  private void addPoint(int sector, int g, double first, double[] sum) {
    int point = points * sector + g;
    double angle = first * (given[4 * point] - means[sector]);
    double fall = Math.exp(-first * first * given[4 * point + 1] / 2);
    double stepReal = fall * Math.cos(angle);
    double stepImaginary = fall * Math.sin(angle);
    double real = chances[g];
    double imaginary = 0;
    for (int k = 0, at = 2 * terms * point; k < 2 * terms; k += 2) {
      double next = real * stepReal - imaginary * stepImaginary + 1e-100;
      imaginary = real * stepImaginary + imaginary * stepReal + 1e-100;
      real = next;
      stepReal *= fall * fall;
      stepImaginary *= fall * fall;
      ofPoints[at + k] = real;
      ofPoints[at + k + 1] = imaginary;
      sum[k] += real;
      sum[k + 1] += imaginary;
    }
  }

  @Override
  double mean(int at) {
    turnTo(at);
    return mean;
  }

  @Override
  double deviation(int at) {
    turnTo(at);
    return deviation;
  }

  @Override
  double least(int at) {
    turnTo(at);
    return least;
  }

  @Override
  double most(int at) {
    turnTo(at);
    return most;
  }

  @Override
  double put(double strike, int at) {
    turnTo(at);
    double gap = strike - mean;
    if (strike <= least || strike >= most) {
      return Math.max(0, gap);
    }
    double period = most - least;
    return gap / 2
        + (gap * gap + deviation * deviation) / (2 * period)
        + period / 12
        + sumWaves(gap, 0);
  }

  /**
   * The sum of the series at a distance from the mean. It adds a multiple of each term to the
   * {@link #waves}.
   */
  private double sumWaves(double gap, double multiple) {
    sumSeries();
    double cos = Math.cos(frequency() * gap);
    double sin = -Math.sin(frequency() * gap);
    double real = cos;
    double imaginary = sin;
    double sum = 0;
    for (int k = 0; k < 2 * terms; k += 2) {
      double term = series[k] * real - series[k + 1] * imaginary;
      sum += term;
      waves[k] += multiple * term;
      waves[k + 1] += multiple * (series[k] * imaginary + series[k + 1] * real);
      double next = real * cos - imaginary * sin;
      imaginary = real * sin + imaginary * cos;
      real = next;
    }
    return sum;
  }

  @Override
  void addPut(double strike, int at, double weight) {
    turnTo(at);
    if (strike <= least || strike >= most) {
      slope -= strike > mean ? weight : 0;
      return;
    }
    slope -= weight * (0.5 + (strike - mean) / (most - least));
    curvature += weight / (most - least);
    hasWaves = true;
    var _ = sumWaves(strike - mean, weight);
  }

  /**
   * Given one sector's point, that point's characteristic function takes the place of the sector's.
   */
  @Override
  void finish(int at, double ofMean) {
    turnTo(at);
    for (int sector = 0; sector < means.length && (hasWaves || slope + ofMean != 0); sector++) {
      double[] sum = ofSectors[sector];
      for (int k = 0; k < 2 * terms && hasWaves; k += 2) {
        double size = sum[k] * sum[k] + sum[k + 1] * sum[k + 1] + 1e-300;
        others[k] = (waves[k] * sum[k] + waves[k + 1] * sum[k + 1]) / size;
        others[k + 1] = (waves[k + 1] * sum[k] - waves[k] * sum[k + 1]) / size;
      }
      for (int g = 0; g < points; g++) {
        derivatives[0] =
            chances[g]
                * (slope + ofMean + curvature * (given[4 * (points * sector + g)] - means[sector]));
        derivatives[1] = chances[g] * curvature;
        derivatives[2] = 0;
        derivatives[3] = 0;
        addWaves(2 * terms * (points * sector + g));
        keep(sector, pieces[g], weights, g * NODES, derivatives);
      }
    }
    Arrays.fill(waves, 0, 2 * terms, 0);
    slope = 0;
    curvature = 0;
    hasWaves = false;
  }

  /** Each derivative in a shift multiplies a term by i u. */
  private void addWaves(int at) {
    double first = frequency();
    for (int k = 0; k < 2 * terms && hasWaves; k += 2) {
      double u = first * (k + 2) / 2;
      double real = (others[k] * ofPoints[at + k] - others[k + 1] * ofPoints[at + k + 1]) * u * u;
      double imaginary = (others[k] * ofPoints[at + k + 1] + others[k + 1] * ofPoints[at + k]) * u;
      derivatives[0] -= imaginary;
      derivatives[1] -= real;
      derivatives[2] += imaginary * u * u;
      derivatives[3] += real * u * u;
    }
  }
}
