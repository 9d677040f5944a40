package dev.cdo2.internal.skew;

import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.quotes.HazardSlopes;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.market.BaseCorrelation;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * Carries one tranche's slopes in its pools' correlations back to the skew's quoted points, and
 * through a mapping to the hazards at maturity of the pools' names and of the indices'. It
 * allocates nothing.
 */
public final class MappingSlopes {
  /** At a lower beta, its slope says too little of that in the correlation. */
  private static final double LEAST_BETA = 0.01;

  private static final double STEP = 1e-7;

  /** By the payoff's name. */
  public final double[] byHazard;

  /** By index: the slopes in its own names' hazards. */
  public final List<HazardSlopes> indices;

  private final Skew skew;

  /** By index, or one for a skew that is not mapped: the slopes in the quoted points. */
  private final double[][] byPoint;

  /**
   * By pool and part of its curve: the slopes in the points' strikes and correlations, and in the
   * part's weight.
   */
  private final double[][][] byStrike;

  private final double[][][] byCorrelation;
  private final double[][] byWeight;
  private final DoubleSupplier read = this::read;

  /**
   * The correlation in hand: a pool's at one of its points, or for a point of -1 at a strike; or
   * for a pool of -1 the copula's.
   */
  private int pool;

  private int point;
  private double strike;
  private boolean found;

  public MappingSlopes(Skew skew) {
    this.skew = skew;
    byHazard = new double[skew.payoff.names];
    List<IndexPool> mapped = skew.mapping == null ? List.of() : skew.mapping.indices;
    indices = mapped.stream().map(index -> new HazardSlopes(index.view)).toList();
    byPoint = new double[Math.max(1, mapped.size())][];
    Arrays.setAll(byPoint, p -> new double[correlation(p).points]);
    byStrike = byPoint();
    byCorrelation = byPoint();
    byWeight = skew.curves.stream().map(curve -> curve.weights.clone()).toArray(double[][]::new);
  }

  private double[][][] byPoint() {
    return skew.curves.stream()
        .map(
            curve ->
                Arrays.stream(curve.parts)
                    .map(part -> part.strikes.clone())
                    .toArray(double[][]::new))
        .toArray(double[][][]::new);
  }

  private LiveCorrelation correlation(int p) {
    return skew.mapping == null
        ? skew.market.correlation
        : skew.mapping.indices.get(p).view.correlation;
  }

  public void start() {
    found = skew.indexLaws == null;
    Arrays.fill(byHazard, 0);
    for (int p = 0; p < byPoint.length; p++) {
      Arrays.fill(byPoint[p], 0);
      for (int j = 0; j < byStrike.length; j++) {
        Arrays.fill(byStrike[j][p], 0);
        Arrays.fill(byCorrelation[j][p], 0);
        byWeight[j][p] = 0;
      }
    }
    for (int p = 0; p < indices.size(); p++) {
      Arrays.fill(indices.get(p).byHazard, 0);
    }
  }

  /**
   * Takes the slope in the beta that a pool's curve gives at a strike, which is a share of the
   * pool.
   */
  public void add(int pool, double strike, double byBeta) {
    this.pool = pool;
    this.strike = strike;
    point = -1;
    addTo(pool, perCorrelation(byBeta, read()));
  }

  /**
   * The same at one of the curve's own points, with the slope in that point's strike at a fixed
   * beta.
   */
  void addAtPoint(int pool, int point, double byBeta, double inStrike) {
    this.pool = pool;
    this.point = point;
    addTo(pool, perCorrelation(byBeta, read()));
    PoolCurve curve = skew.curves.get(pool);
    byStrike[pool][curve.partOf(point)][curve.inPart(point)] += inStrike;
  }

  /** Takes that in the copula's beta, which follows the curves unless the market gives it. */
  void addCopula(double byBeta) {
    pool = -1;
    for (int j = 0; j < byStrike.length && !skew.hasCopula; j++) {
      addTo(j, perCorrelation(byBeta, read()));
    }
  }

  private double read() {
    return pool < 0
        ? skew.amidTheChildren()
        : skew.curves.get(pool).at(point < 0 ? strike : skew.curves.get(pool).strike(point));
  }

  private double perCorrelation(double byBeta, double correlation) {
    found &= byBeta == 0 || correlation >= LEAST_BETA * LEAST_BETA;
    return byBeta / (2 * Math.max(LEAST_BETA, Math.sqrt(correlation)));
  }

  private void addTo(int j, double slope) {
    PoolCurve curve = skew.curves.get(j);
    for (int p = 0; p < curve.parts.length && slope != 0; p++) {
      for (int i = 0; i < curve.parts[p].count; i++) {
        byStrike[j][p][i] += slope * slope(read, curve.parts[p].strikes, i);
        byCorrelation[j][p][i] += slope * slope(read, curve.parts[p].correlations, i);
      }
      byWeight[j][p] += slope * slope(read, curve.weights, p);
    }
  }

  /** That of a function in one element of an array, which is put back as it was. */
  static double slope(DoubleSupplier function, double[] values, int at) {
    double value = values[at];
    values[at] = value + STEP * value;
    double up = function.getAsDouble();
    values[at] = value - STEP * value;
    double down = function.getAsDouble();
    values[at] = value;
    return value == 0 ? 0 : (up - down) / (2 * STEP * value);
  }

  /** Passes back all that it has taken; false if some part has no slope. */
  public boolean finish() {
    for (int j = 0; j < byStrike.length && found; j++) {
      for (int p = 0; p < byPoint.length; p++) {
        BaseCurve part = skew.curves.get(j).parts[p];
        QuotedCurve quoted =
            skew.mapping == null ? skew.quoted.get(j) : skew.mapping.indices.get(p).quoted;
        for (int i = 0, at = quoted.curve.count - part.count; i < part.count; i++, at++) {
          double byBeta =
              skew.mapping == null || byStrike[j][p][i] == 0
                  ? 0
                  : passBack(skew.mapping.curves.get(j), p, at, part.strikes[i], byStrike[j][p][i]);
          quoted.addSlopes(
              at,
              byCorrelation[j][p][i] + perCorrelation(byBeta, part.correlations[i]),
              byPoint[p]);
        }
      }
      if (skew.mapping != null) {
        passBack(skew.mapping.curves.get(j), byWeight[j]);
      }
    }
    return found;
  }

  /**
   * Passes back the slope in one mapped strike, and returns what that gives in the beta of its
   * point. Under the loss ratio the two pools' calls are the same share of their expected losses,
   * and the pool's falls with its strike by the chance of passing that.
   */
  private double passBack(BespokeCurve curve, int p, int quoted, double share, double slope) {
    SinglePool own = curve.pool;
    IndexPool index = curve.indices.get(p);
    double expected = own.mean(0) - own.lost();
    double at = share * own.gross;
    double above = index.calls[quoted] / index.expected;
    if (!(expected > 0 && index.expected > 0 && index.room(quoted) > 0)
        || (index.mapping == BaseCorrelation.Mapping.LOSS_RATIO && (above == 0 || above >= 1))) {
      return 0;
    }
    double byRatio = slope / own.gross * (at - own.lost());
    double byBeta = 0;
    if (index.mapping == BaseCorrelation.Mapping.LOSS_RATIO) {
      double correlation = index.curve.correlations[quoted];

      CallGradient call = curve.gradient(p, quoted);
      CallGradient indexCall = index.gradient(quoted);
      found &=
          call.take(at, correlation)
              && indexCall.take(index.curve.strikes[quoted] * index.pool.gross, correlation)
              && call.passed() > 0;
      double byCall = slope / own.gross / call.passed();
      double byIndexCall = -byCall * expected / index.expected;
      add(own, byCall, call, byHazard);
      add(index.pool, byIndexCall, indexCall, indices.get(p).byHazard);
      byBeta = byCall * call.allBetas + byIndexCall * indexCall.allBetas;
      byRatio = -byCall * above * expected;
    }
    for (int i = 0; i < own.names.length; i++) {
      byHazard[own.names[i]] += byRatio / expected * perHazard(own, i);
    }
    for (int i = 0; i < index.pool.names.length; i++) {
      indices.get(p).byHazard[index.pool.names[i]] -=
          byRatio / index.expected * perHazard(index.pool, i);
    }
    return byBeta;
  }

  private static void add(SinglePool pool, double weight, CallGradient call, double[] out) {
    for (int i = 0; i < pool.names.length; i++) {
      out[pool.names[i]] += weight * call.byHazard[i];
    }
  }

  /** The slope of a name's expected loss at maturity. */
  private static double perHazard(SinglePool pool, int name) {
    return pool.state.defaulted.get(name)
        ? 0
        : pool.state.loss[name] * (1 - Chances.ofHazard(pool.state.cumulativeHazard[name]));
  }

  /**
   * Passes back the slopes in the indices' weights, which are shares of a sum of expected losses.
   */
  private void passBack(BespokeCurve curve, double[] slopes) {
    double mean = 0;
    for (int p = 0; p < slopes.length; p++) {
      mean += slopes[p] * curve.curve.weights[p];
    }
    for (int p = 0; p < slopes.length && curve.countedLoss > 0; p++) {
      for (int i = 0; i < curve.pool.names.length; i++) {
        byHazard[curve.pool.names[i]] +=
            (slopes[p] - mean) / curve.countedLoss * curve.counted[p][i] * perHazard(curve.pool, i);
      }
    }
  }

  /** The slope in one quoted point of a skew, for 1 of correlation. */
  public double atPoint(LiveCorrelation model, int point) {
    double sum = 0;
    for (int p = 0; p < byPoint.length; p++) {
      sum += correlation(p).equals(model) ? byPoint[p][point] : 0;
    }
    return sum;
  }
}
