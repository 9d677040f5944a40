package dev.cdo2.internal.reference;

import static dev.cdo2.internal.lattice.ConvolutionPlan.TERMS;
import static dev.cdo2.internal.lattice.ConvolutionPlan.TINY;

import dev.cdo2.internal.math.Normal;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A loss on a lattice, as a sum of steps 1{Z > z} in one normal Z. Amounts are in cells. */
final class LatticeLaw {
  /** Row 0: the chance of each step. Row n: He(n - 1, z) times the density at its threshold z. */
  final double[][] rows;

  /** Each row's sum: the mean, then the coefficients of Mehler's series. */
  final double[] sums;

  final int cells;

  LatticeLaw(double[] chances) {
    cells = chances.length;
    rows = new double[TERMS + 1][cells];
    rows[0] = chances;
    for (int s = 0; s < cells; s++) {
      double z = -Normal.quantile(Math.clamp(chances[s], TINY, 1 - TINY));
      rows[1][s] = Normal.density(z);
      for (int n = 2; n <= TERMS; n++) {
        rows[n][s] = z * rows[n - 1][s] - (n - 2) * rows[n - 2][s];
      }
    }
    sums = Arrays.stream(rows).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
  }

  /** From E[(L - k)+] at whole k, on so many cells that are each some of those. */
  static LatticeLaw ofCalls(IntToDoubleFunction call, int cells, int coarse) {
    return new LatticeLaw(
        IntStream.range(0, cells)
            .mapToDouble(
                s ->
                    (call.applyAsDouble(s * coarse) - call.applyAsDouble((s + 1) * coarse))
                        / coarse)
            .toArray());
  }

  /** The chance of a loss of at least so many cells. */
  double reach(int loss) {
    return loss <= 0 ? 1 : loss > cells ? 0 : rows[0][loss - 1];
  }

  /** E[(L - strike)+]. */
  double call(int strike) {
    return IntStream.rangeClosed(strike + 1, cells).mapToDouble(this::reach).sum();
  }

  /** The covariance with another loss if both rise with the same Z. */
  double lockedCovariance(LatticeLaw other) {
    double sum = 0;
    for (double a : rows[0]) {
      for (double b : other.rows[0]) {
        sum += Math.min(a, b);
      }
    }
    return sum - sums[0] * other.sums[0];
  }
}
