package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.lanes.Lanes.total;

import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/**
 * Every name's jump to default under NAP. A default adds x = s (1 - p) to its pools' means and
 * takes y = s^2 p (1 - p) from their covariances, in the shares of its {@link NameGroup}. So at
 * each node the tranches' losses are a smooth function of x and y that a name group's names have in
 * common, and a polynomial through 15 points serves them all.
 */
final class NapJumps {
  private static final int X_POINTS = 5;
  private static final int Y_POINTS = 3;
  private static final int POINTS = X_POINTS * Y_POINTS;

  /** A smaller name group's names are as quick to reprice. */
  private static final int FEWEST_NAMES = 20;

  /**
   * Row m takes the values at the points to the coefficient of x^(m / Y_POINTS) y^(m % Y_POINTS).
   */
  private static final double[] TO_POWERS =
      IntStream.range(0, POINTS * POINTS)
          .mapToDouble(
              i ->
                  lagrange(X_POINTS, i % POINTS / Y_POINTS)[i / POINTS / Y_POINTS]
                      * lagrange(Y_POINTS, i % Y_POINTS)[i / POINTS % Y_POINTS])
          .toArray();

  private final VectorNap nap;
  private final NameProbabilities names;
  private final double[] severity;
  private final int size;
  private final MemorySegment weights;
  private final MemorySegment moments;

  /** Three rows: the least x of the name group's names, the greatest, and the greatest y. */
  private final MemorySegment range;

  /**
   * By point, then tranche: the losses; then those before any default. And by power: the weighted
   * coefficients.
   */
  private final MemorySegment values;

  private final MemorySegment powers;

  /** Two rows: a name's x and y, each scaled to run from -1 to 1. */
  private final MemorySegment place;

  private final MemorySegment byLane;

  private final double[] changes;
  private final Kernel ranges = new Ranges();
  private final Kernel shift = new Shift();
  private final Kernel fit = new Fit();
  private final Kernel locate = new Locate();
  private final Kernel evaluate = new Evaluate();
  private NameGroup nameGroup;
  private int point;
  private long version;

  NapJumps(VectorNap nap) {
    this.nap = nap;
    names = new NameProbabilities(nap.columns, nap.payoff, nap.model);
    severity = nap.model.severity;
    size = nap.payoff.tranches * ROW;
    weights = nap.columns.rows(1);
    moments = nap.columns.rows(nap.pools.overlaps.rows);
    range = nap.columns.rows(3);
    values = nap.columns.elements((POINTS + 1L) * size);
    powers = nap.columns.elements((long) POINTS * size);
    place = nap.columns.rows(2);
    byLane = nap.columns.rows(1);
    changes = new double[nap.payoff.tranches];
    nameGroup = nap.payoff.nameGroups[0];
  }

  private static double chebyshev(int count, int i) {
    return Math.cos(Math.PI * (i + 0.5) / count);
  }

  /** The coefficients of the polynomial that is 1 at one point and 0 at the others. */
  private static double[] lagrange(int count, int at) {
    double[] powers = new double[count];
    powers[0] = 1;
    for (int other = 0; other < count; other++) {
      for (int n = count - 1; n >= 0 && other != at; n--) {
        powers[n] =
            ((n > 0 ? powers[n - 1] : 0) - chebyshev(count, other) * powers[n])
                / (chebyshev(count, at) - chebyshev(count, other));
      }
    }
    return powers;
  }

  void add(int date, double low, double high, double[] nodeWeights, Jumps out) {
    if (version != nap.model.state.version()) {
      version = nap.model.state.version();
      names.refresh();
    }
    names.evaluate(date, low, high);
    Columns.write(nodeWeights, weights);
    nap.pools.evaluate(date, low, high);
    MemorySegment.copy(nap.pools.moments, 0, moments, 0, moments.byteSize());
    keep(POINTS);
    for (NameGroup each : nap.payoff.nameGroups) {
      nameGroup = each;
      if (nameGroup.to - nameGroup.from >= FEWEST_NAMES) {
        tabulate();
        addNames(date, out);
      }
      for (int name = nameGroup.from;
          name < nameGroup.to && nameGroup.to - nameGroup.from < FEWEST_NAMES;
          name++) {
        out.error[name][0] = Double.POSITIVE_INFINITY;
      }
    }
  }

  private void keep(int slot) {
    nap.fromPools();
    MemorySegment.copy(nap.tranches.mean, 0, values, 8L * slot * size, 8L * size);
  }

  private void tabulate() {
    ranges.run(nameGroup.from, nameGroup.to);
    for (point = 0; point < POINTS; point++) {
      shift.run(0, ROW);
      keep(point);
    }
    MemorySegment.copy(moments, 0, nap.pools.moments, 0, moments.byteSize());
    fit.run(0, size);
  }

  /** The error is put at the size of the last Chebyshev term in each direction. */
  private void addNames(int date, Jumps out) {
    for (int t = 0; t < changes.length; t++) {
      double error = 0;
      for (int i = t * ROW; i < (t + 1) * ROW; i++) {
        error +=
            Math.abs(get(powers, (long) (X_POINTS - 1) * Y_POINTS * size + i)) / 8
                + Math.abs(get(powers, (Y_POINTS - 1L) * size + i)) / 2;
      }
      for (int name = nameGroup.from; name < nameGroup.to; name++) {
        out.error[name][t] += error;
      }
    }
    for (int name = nameGroup.from; name < nameGroup.to; name++) {
      locate.run(name, name + 1);
      evaluate.run(0, changes.length);
      for (int t = 0; t < changes.length; t++) {
        out.change[name][date * changes.length + t] += changes[t];
      }
    }
  }

  /** Over a range of names. */
  private final class Ranges extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += step) {
        DoubleVector least = splat(Double.MAX_VALUE);
        DoubleVector greatest = splat(0);
        DoubleVector widest = splat(1e-100);
        for (int name = from; name < to; name += one) {
          DoubleVector loss = splat(severity[name]);
          DoubleVector expected = load(names.rows, names.rowAt[name] + lane).mul(loss);
          DoubleVector x = loss.sub(expected);
          least = min(x, least);
          greatest = max(fma(loss, splat(1e-6), x.add(splat(1e-100))), greatest);
          widest = max(x.mul(expected), widest);
        }
        store(range, lane, least);
        store(range, ROW + lane, greatest);
        store(range, 2 * ROW + lane, widest);
      }
    }
  }

  /** Writes the pools' moments at the current point. */
  private final class Shift extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double alongX = 0.5 + 0.5 * chebyshev(X_POINTS, point / Y_POINTS);
      double alongY = 0.5 + 0.5 * chebyshev(Y_POINTS, point % Y_POINTS);
      for (int lane = from; lane < to; lane += step) {
        DoubleVector least = load(range, lane);
        DoubleVector x = fma(load(range, ROW + lane).sub(least), splat(alongX), least);
        DoubleVector y = load(range, 2 * ROW + lane).mul(splat(-alongY));
        for (int j = 0; j < nameGroup.pools.length; j += one) {
          long at = (long) nameGroup.pools[j] * ROW + lane;
          store(nap.pools.moments, at, fma(x, splat(nameGroup.shares[j]), load(moments, at)));
          for (int k = 0; k <= j; k += one) {
            at =
                (long) nap.pools.overlaps.covarianceRow(nameGroup.pools[j], nameGroup.pools[k])
                        * ROW
                    + lane;
            store(
                nap.pools.moments,
                at,
                fma(y, splat(nameGroup.shares[j] * nameGroup.shares[k]), load(moments, at)));
          }
        }
      }
    }
  }

  private final class Fit extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector before = load(values, (long) POINTS * size + i);
        DoubleVector weight = load(weights, i & (ROW - 1));
        for (int power = 0; power < POINTS; power += one) {
          DoubleVector sum = splat(0);
          for (int at = 0; at < POINTS; at += one) {
            sum =
                fma(
                    load(values, (long) at * size + i).sub(before),
                    splat(TO_POWERS[power * POINTS + at]),
                    sum);
          }
          store(powers, (long) power * size + i, weight.mul(sum));
        }
      }
    }
  }

  /** For one name. */
  private final class Locate extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector loss = splat(severity[from]);
      for (int lane = 0; lane < ROW; lane += step) {
        DoubleVector expected = load(names.rows, names.rowAt[from] + lane).mul(loss);
        DoubleVector x = loss.sub(expected);
        DoubleVector least = load(range, lane);
        store(
            place,
            lane,
            fma(x.sub(least).div(load(range, ROW + lane).sub(least)), splat(2), splat(-1)));
        store(
            place,
            ROW + lane,
            fma(x.mul(expected).div(load(range, 2 * ROW + lane)), splat(2), splat(-1)));
      }
    }
  }

  /** Over a range of tranches. */
  private final class Evaluate extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int t = from; t < to; t += one) {
        DoubleVector nodes = splat(0);
        for (int lane = 0; lane < ROW; lane += step) {
          DoubleVector x = load(place, lane);
          DoubleVector y = load(place, ROW + lane);
          DoubleVector sum = splat(0);
          for (int power = POINTS - Y_POINTS; power >= 0; power -= Y_POINTS * one) {
            long at = (long) power * size + (long) t * ROW + lane;
            sum =
                fma(
                    sum,
                    x,
                    fma(
                        fma(load(powers, at + 2L * size), y, load(powers, at + size)),
                        y,
                        load(powers, at)));
          }
          nodes = fma(sum, splat(1), nodes);
        }
        store(byLane, 0, nodes);
        changes[t] = total(byLane, 0);
      }
    }
  }
}
