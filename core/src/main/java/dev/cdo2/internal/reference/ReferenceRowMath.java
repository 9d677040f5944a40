package dev.cdo2.internal.reference;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.math.RowMath;
import dev.cdo2.internal.math.Taps;
import java.util.Arrays;

/** {@link RowMath} one element at a time. */
final class ReferenceRowMath implements RowMath {
  private static final int NODES = Panel.NODES;

  @Override
  public void chances(double[] levels, double[] slopes, int count, double[] factor, double[] out) {
    for (int at = 0; at < count * NODES; at++) {
      out[at] = Normal.cdf(levels[at / NODES] - slopes[at / NODES] * factor[at % NODES]);
    }
  }

  @Override
  public void addCumulants(
      int count,
      int[] firstStep,
      int[] rowAt,
      double[] chances,
      double[] values,
      double[] scales,
      int scalesAt,
      double[] sums) {
    for (int name = 0; name < count; name++) {
      for (int node = 0; node < NODES; node++) {
        double mean = moment(firstStep, name, rowAt, chances, values, node, 0, 1);
        double variance = moment(firstStep, name, rowAt, chances, values, node, mean, 2);
        int own = scalesAt + 4 * name;
        sums[node] += scales[own] * mean;
        sums[NODES + node] += scales[own + 1] * variance;
        sums[2 * NODES + node] +=
            scales[own + 2] * moment(firstStep, name, rowAt, chances, values, node, mean, 3);
        sums[3 * NODES + node] +=
            scales[own + 3]
                * (moment(firstStep, name, rowAt, chances, values, node, mean, 4)
                    - 3 * variance * variance);
      }
    }
  }

  /** The mean of a power of a name's value less a centre. */
  private static double moment(
      int[] firstStep,
      int name,
      int[] rowAt,
      double[] chances,
      double[] values,
      int node,
      double centre,
      int power) {
    double sum = 0;
    double before = 0;
    for (int s = firstStep[name]; s < firstStep[name + 1]; s++) {
      sum += (chances[rowAt[s] + node] - before) * Math.pow(values[s] - centre, power);
      before = chances[rowAt[s] + node];
    }
    return sum + (1 - before) * Math.pow(-centre, power);
  }

  @Override
  public void convolve(
      Taps taps,
      int sign,
      double[] in,
      int inAt,
      int inCount,
      double[] out,
      int outAt,
      int outCount) {
    for (int at = 0; at < outCount * NODES; at++) {
      double sum = 1e-100;
      for (int t = 0; t < taps.count; t++) {
        int from = at - sign * taps.shifts[t] * NODES;
        sum +=
            from >= 0 && from < inCount * NODES
                ? taps.weights[t * NODES + at % NODES] * in[inAt + from]
                : 0;
      }
      out[outAt + at] = sum;
    }
  }

  @Override
  public void correlate(
      Taps taps, double[] law, int lawAt, double[] values, int count, double[] out) {
    Arrays.fill(out, 0, taps.count * NODES, 0);
    for (int t = 0; t < taps.count; t++) {
      for (int at = 0; at < (count - taps.shifts[t]) * NODES; at++) {
        out[t * NODES + at % NODES] += law[lawAt + at] * values[at + taps.shifts[t] * NODES];
      }
    }
  }

  @Override
  public boolean givesAdjoints() {
    return false;
  }

  @Override
  public int addNames(
      int count,
      int[] shifts,
      int[] rowAt,
      double[] chances,
      double[] law,
      int reached,
      int points) {
    Arrays.fill(law, reached * NODES, points * NODES, 0);
    for (int first = 0; first < count * FEW_STEPS; first += FEW_STEPS) {
      for (int at = points * NODES - 1; at >= 0; at--) {
        double sum = 1e-100;
        double before = 0;
        for (int s = first; s < first + FEW_STEPS; s++) {
          double chance = chances[rowAt[s] + at % NODES];
          sum += at < shifts[s] * NODES ? 0 : (chance - before) * law[at - shifts[s] * NODES];
          before = chance;
        }
        law[at] = sum + (1 - before) * law[at];
      }
    }
    return points;
  }
}
