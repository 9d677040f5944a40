package dev.cdo2.golden;

import dev.cdo2.internal.math.Normal;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A {@link RandomPool}'s spreads the plain way, with nothing from the pricer but the normal law.
 * Each strike has its own lattice of some thousands of points, on which a loss is split between its
 * two neighbours, and the factor has a fine even grid.
 */
final class FineLattice {
  private static final int POINTS = 3000;

  private final RandomPool pool;
  private final int names;
  private final double gross;
  private final double realised;

  FineLattice(RandomPool pool) {
    this.pool = pool;
    names = pool.notional.length;
    gross = Arrays.stream(pool.notional).sum();
    realised =
        IntStream.range(0, names)
            .filter(i -> pool.defaultProbability(i, 1) == 1)
            .mapToDouble(this::loss)
            .sum();
  }

  private double loss(int name) {
    return pool.notional[name] * (1 - pool.recovery[name]);
  }

  /** In basis points, with losses and premium paid at the end of each period. */
  double[] spreads() {
    double[][] calls =
        IntStream.rangeClosed(1, pool.dates)
            .mapToObj(date -> calls(date * pool.period))
            .toArray(double[][]::new);
    double[] spreads = new double[pool.strikes.length - 1];
    for (int t = 0; t < spreads.length; t++) {
      double width = gross * (pool.strikes[t + 1] - pool.strikes[t]) / 100;
      double before = Math.clamp(realised - gross * pool.strikes[t] / 100, 0, width);
      if (before < width) {
        double protection = 0;
        double annuity = 0;
        for (int date = 0; date < pool.dates; date++) {
          double lost = calls[date][t] - calls[date][t + 1];
          double discount = Math.exp(-pool.rate * (date + 1) * pool.period);
          protection += discount * (lost - before);
          annuity += discount * pool.period * (width - lost);
          before = lost;
        }
        spreads[t] = 1e4 * protection / annuity;
      }
    }
    return spreads;
  }

  /** E[(L - strike)+] at each strike. */
  private double[] calls(double years) {
    int[] live = IntStream.range(0, names).filter(i -> pool.defaultProbability(i, 1) < 1).toArray();
    double[] threshold = new double[names];
    double[] marked = new double[names];
    double mean = 0;
    for (int i : live) {
      double p = pool.defaultProbability(i, years);
      threshold[i] = Normal.quantile(p);
      marked[i] =
          pool.recovery[i] > pool.floor
              ? Normal.quantile(p * (1 - pool.recovery[i]) / (1 - pool.floor))
              : Double.NaN;
      mean += p * loss(i);
    }
    double[] calls = new double[pool.strikes.length];
    for (int k = 0; k < calls.length; k++) {
      double room = gross * pool.strikes[k] / 100 - realised;
      calls[k] =
          room <= 0
              ? mean - room
              : pool.strikes[k] == 100
                  ? 0
                  : call(room, Math.sqrt(pool.correlations[k]), live, threshold, marked);
    }
    return calls;
  }

  private double call(double strike, double beta, int[] live, double[] threshold, double[] marked) {
    double residual = Math.sqrt(1 - beta * beta);
    // A loss that moves with the factor puts kinks in the integrand, which need a closer grid.
    double spacing =
        Math.min(0.25, 0.9 * residual / beta / Math.sqrt(names)) / (pool.floor < 1 ? 5 : 1);
    double[] chance = new double[live.length];
    double[] lost = new double[live.length];
    double sum = 0;
    for (double x = -6.5; x < 6.5; x += spacing) {
      double mean = 0;
      double variance = 0;
      double largest = 0;
      for (int j = 0; j < live.length; j++) {
        int i = live[j];
        chance[j] = Normal.cdf((threshold[i] - beta * x) / residual);
        lost[j] =
            Double.isNaN(marked[i])
                ? loss(i)
                : pool.notional[i]
                    * (1 - pool.floor)
                    * Normal.cdf((marked[i] - beta * x) / residual)
                    / (chance[j] + 1e-300);
        mean += chance[j] * lost[j];
        variance += chance[j] * (1 - chance[j]) * lost[j] * lost[j];
        largest = Math.max(largest, lost[j]);
      }
      // Bennett's inequality bounds the chance of being on the other side of the strike.
      double gap = largest * Math.abs(strike - mean);
      boolean far =
          (variance + gap) * Math.log1p(gap / (variance + 1e-100)) - gap
              > (21 - x * x / 2) * largest * largest;
      if (far && mean < strike && x > 0) {
        break;
      }
      sum +=
          spacing
              * Normal.density(x)
              * (far ? Math.max(0, mean - strike) : mean - strike + put(strike, chance, lost));
    }
    return sum;
  }

  /** The unit is a power of two, so round losses fall on points. */
  private static double put(double strike, double[] chance, double[] lost) {
    double unit = Math.scalb(1.0, Math.getExponent(1.5 * strike / POINTS));
    int points = (int) (strike / unit) + 1;
    double[] law = new double[points];
    double[] near = new double[points];
    double[] far = new double[points];
    law[0] = 1;
    for (int j = 0; j < chance.length; j++) {
      int shift = (int) Math.min(points, lost[j] / unit);
      double p = chance[j];
      double further = p * (lost[j] / unit % 1);
      shift(law, shift, near);
      shift(law, Math.min(points, shift + 1), far);
      for (int point = 0; point < points; point++) {
        law[point] =
            (1 - p) * law[point] + (p - further) * near[point] + further * far[point] + 1e-200;
      }
    }
    double put = 0;
    for (int point = 0; point < points; point++) {
      put += law[point] * (strike - point * unit);
    }
    return put;
  }

  private static void shift(double[] law, int by, double[] out) {
    Arrays.fill(out, 0, by, 0);
    System.arraycopy(law, 0, out, by, law.length - by);
  }
}
