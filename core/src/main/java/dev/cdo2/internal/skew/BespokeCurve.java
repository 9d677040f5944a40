package dev.cdo2.internal.skew;

import dev.cdo2.internal.math.Chances;
import dev.cdo2.market.BaseCorrelation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a bespoke pool's curve mapped from its indices: each point of an index moves to the strike
 * that corresponds to it at maturity. Both pools count only what survives, so strikes and losses
 * are measured from the loss so far. Several indices are weighted by the shares of the pool's
 * expected loss that their names have.
 *
 * <p>Every search starts afresh, so the curve depends on the quotes alone. It allocates nothing.
 */
final class BespokeCurve implements AutoCloseable {
  private static final int MOST_STEPS = 60;

  /**
   * The log of minus the log of a call over the mean is nearly a line in the log of the strike,
   * with about this slope.
   */
  private static final double SLOPE = 0.75;

  /** A secant step leaves less than this times the product of the last two steps. */
  private static final double BEND = 0.3;

  final PoolCurve curve;

  /** On one date, its maturity. */
  final SinglePool pool;

  final List<IndexPool> indices;

  /** By index and the pool's name: the share of that name's loss that counts for the index. */
  final double[][] counted;

  private final long[] indexAt;
  private final double tolerance;
  private long poolAt = -1;

  /** The expected loss of the names that some index holds, if there are several indices. */
  double countedLoss;

  /** By index and point, once wanted: the slopes of the call at the mapped strike. */
  private final @Nullable CallGradient[][] gradients;

  /** The labels are those of the pool's names. The tolerance is a share of a strike. */
  BespokeCurve(SinglePool pool, List<String> labels, List<IndexPool> indices, double tolerance) {
    this.pool = pool;

    this.indices = indices;
    this.tolerance = tolerance;
    curve = new PoolCurve(indices.stream().map(index -> index.curve.copy()).toList());
    indexAt = new long[indices.size()];
    gradients =
        indices.stream()
            .map(index -> new CallGradient[index.calls.length])
            .toArray(CallGradient[][]::new);

    counted =
        indices.stream()
            .map(
                index ->
                    labels.stream()
                        .mapToDouble(
                            name ->
                                index.names.contains(name)
                                    ? 1.0
                                        / indices.stream()
                                            .filter(other -> other.names.contains(name))
                                            .count()
                                    : 0)
                        .toArray())
            .toArray(double[][]::new);
  }

  /** Maps the curve again if the pool or an index has moved, and returns whether one has. */
  boolean follow() {
    pool.follow();
    boolean moved = false;
    for (int p = 0; p < indexAt.length; p++) {
      IndexPool index = indices.get(p);
      if (poolAt != pool.version || indexAt[p] != index.version) {
        map(index, curve.parts[p]);

        indexAt[p] = index.version;
        moved = true;
      }
    }
    poolAt = pool.version;
    if (moved) {
      weigh();
    }
    return moved;
  }

  private void weigh() {
    double sum = 0;
    for (int p = 0; p < counted.length && counted.length > 1; p++) {
      curve.weights[p] = 0;
      for (int name = 0; name < counted[p].length; name++) {
        curve.weights[p] +=
            pool.state.defaulted.get(name)
                ? 0
                : counted[p][name]
                    * pool.state.loss[name]
                    * Chances.ofHazard(pool.state.cumulativeHazard[name]);
      }
      sum += curve.weights[p];
    }
    for (int p = 0; p < counted.length; p++) {
      curve.weights[p] = sum > 0 ? curve.weights[p] / sum : 1.0 / counted.length;
    }
    countedLoss = sum;
  }

  private void map(IndexPool index, BaseCurve out) {
    double expected = pool.mean(0) - pool.lost();
    out.count = 0;
    for (int i = 0; i < index.curve.count && index.expected > 0 && expected > 0; i++) {
      if (index.room(i) > 0) {
        double strike = (pool.lost() + room(index, i, expected)) / pool.gross;
        out.strikes[out.count] =
            Math.max(strike, out.count == 0 ? 0 : out.strikes[out.count - 1] + 1e-9);
        out.correlations[out.count++] = index.curve.correlations[i];
      }
    }
    if (out.count == 0) {
      out.count = index.curve.count;
      System.arraycopy(index.curve.strikes, 0, out.strikes, 0, out.count);
      System.arraycopy(index.curve.correlations, 0, out.correlations, 0, out.count);
    }
  }

  /**
   * What the pool can still lose before the strike that corresponds to one of an index's points.
   */
  private double room(IndexPool index, int point, double expected) {
    double normalised = index.room(point) * expected / index.expected;
    if (index.mapping == BaseCorrelation.Mapping.NORMALISED_STRIKE) {
      return normalised;
    }
    // The quantile mapping moves laws, and past the index's greatest loss it has no call. Strikes
    // then correspond as shares of what survives.
    double above = index.calls[point] / index.expected;
    return above == 0
        ? index.room(point) / index.pool.surviving() * pool.surviving()
        : above >= 1
            ? 0
            : solve(
                Math.log(-Math.log(above)), index.curve.correlations[point], normalised, expected);
  }

  /** The secant method in the log of the room, kept inside a bracket. */
  private double solve(double target, double correlation, double guess, double expected) {
    double low = Double.NEGATIVE_INFINITY;
    double high = Math.log(pool.greatest - pool.lost());
    double x = Math.min(Math.log(guess), high - 0.1);
    double slope = SLOPE;
    double lastGap = Double.NaN;
    double lastStep = Double.NaN;
    for (int i = 0; i < MOST_STEPS; i++) {
      double call = pool.call.at(pool.lost() + Math.exp(x), correlation, 0);
      double gap = Math.log(-Math.log(Math.min(1, call / expected))) - target;
      low = gap < 0 ? x : low;
      high = gap < 0 ? high : x;
      boolean secant = Double.isFinite(gap - lastGap) && (gap - lastGap) / lastStep > 0;
      slope = secant ? (gap - lastGap) / lastStep : slope;
      double next = x - gap / slope;
      boolean inside = next >= low && next <= high && Double.isFinite(next);
      double step = (inside ? next : Math.max(high - 2, (low + high) / 2)) - x;
      x += step;
      // Near the greatest loss the line bends, and its slope shows that.
      double left =
          secant && inside
              ? Math.min(1, BEND * Math.max(1, slope * slope) * Math.abs(lastStep))
              : 1;
      if (Math.abs(step) * left < tolerance) {
        break;
      }
      lastGap = gap;
      lastStep = step;
    }
    return Math.exp(x);
  }

  CallGradient gradient(int p, int point) {
    CallGradient found = gradients[p][point];
    if (found == null) {
      found = new CallGradient(pool.call, 0);
      gradients[p][point] = found;
    }
    return found;
  }

  @Override
  public void close() {
    pool.close();
  }
}
