package dev.cdo2.simd.convolution;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.Leaf;
import dev.cdo2.simd.formula.Formula;
import dev.cdo2.simd.formula.NormalBlocks;
import dev.cdo2.simd.formula.Sum;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A loss on a lattice, as a sum of steps 1{Z > z} in one normal Z. Amounts are in cells. */
final class CountLaw {
  /** Row 0: the chance of each step. Row n: He(n - 1, z) times the density at its threshold z. */
  final Formula[][] rows;

  /** Each row's sum: the mean, then the coefficients of Mehler's series. */
  final Formula[] sums;

  final int cells;
  private final Formula[] calls;

  /** From E[(L - k)+] at every whole k, and the differences of those. */
  private CountLaw(Formula[] calls, Formula[] chances) {
    this.calls = calls;
    cells = chances.length;
    Formula[] normal =
        Formula.results(
            NormalBlocks.THRESHOLD,
            2 * cells,
            Arrays.stream(chances)
                .map(chance -> chance.clamp(ConvolutionPlan.TINY, 1 - ConvolutionPlan.TINY))
                .toArray(Formula[]::new));
    rows = new Formula[ConvolutionPlan.TERMS + 1][cells];
    rows[0] = chances;
    for (int s = 0; s < cells; s++) {
      rows[1][s] = normal[cells + s];
      for (int n = 2; n < rows.length; n++) {
        rows[n][s] = normal[s].times(rows[n - 1][s]).plus(rows[n - 2][s].times(2 - n));
      }
    }
    sums =
        IntStream.range(0, rows.length)
            .mapToObj(n -> n == 0 ? calls[0] : Sum.of(Arrays.stream(rows[n])))
            .toArray(Formula[]::new);
  }

  /** A leaf's, from its pool's capped loss at each of its strikes, in some unit. */
  static CountLaw of(Leaf leaf, IntFunction<Formula> capped, double unit) {
    Formula[] chances =
        Arrays.stream(leaf.weights)
            .map(
                row ->
                    Sum.of(
                        IntStream.range(0, row.length)
                            .mapToObj(k -> capped.apply(k).times(row[k] * unit))))
            .toArray(Formula[]::new);
    Formula[] calls = new Formula[chances.length + 1];
    calls[chances.length] = Formula.ZERO;
    for (int s = chances.length - 1; s >= 0; s--) {
      calls[s] = calls[s + 1].plus(chances[s]);
    }
    return new CountLaw(calls, chances);
  }

  /** From E[(L - k)+] at whole k, on so many cells that are each some of those. */
  static CountLaw ofCalls(IntFunction<Formula> call, int cells, int coarse) {
    Formula[] calls =
        IntStream.rangeClosed(0, cells)
            .mapToObj(s -> call.apply(s * coarse).times(1.0 / coarse))
            .toArray(Formula[]::new);
    return new CountLaw(
        calls,
        IntStream.range(0, cells)
            .mapToObj(s -> calls[s].minus(calls[s + 1]))
            .toArray(Formula[]::new));
  }

  /** E[(L - strike)+], for a strike from 0. */
  Formula call(int strike) {
    return strike < cells ? calls[strike] : Formula.ZERO;
  }

  /** The covariance with another loss if both rise with the same Z. */
  Formula lockedCovariance(CountLaw other) {
    Sum sum = new Sum().add(sums[0].times(-1), other.sums[0]);
    for (Formula a : rows[0]) {
      for (Formula b : other.rows[0]) {
        sum.addMinimum(a, b);
      }
    }
    return sum.total();
  }
}
