package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;

/**
 * The {@link PairSlopes} of {@link SeriesCovariances}. A derivative in a pool's mean moves its
 * child's coefficients up by one, to f[n] = sqrt(n + 1) e[n + 1], and one in its variance by two.
 * So each is the same loop on other tables.
 */
final class SeriesSlopes {
  private static final double[] ROOT =
      IntStream.range(0, SeriesCovariances.STRIDE).mapToDouble(n -> Math.sqrt(n + 2)).toArray();

  private final SeriesCovariances series;
  private final ChildPairs pairs;
  private final PairSlopes out;
  private final int size;
  private final long table;
  private final Kernel shift = new Shift();
  private final Kernel leading = new Leading();
  private final Kernel[] sums;

  SeriesSlopes(ParentMoments parent, ChildMoments children, PairSlopes out) {
    series = parent.series;
    pairs = parent.pairs;
    this.out = out;
    size = children.tranches.size;
    table = (long) size * SeriesCovariances.STRIDE;
    int[] inOrder = IntStream.range(0, pairs.partner.length).map(row -> row * ROW).toArray();
    int[][] shifts = {{1, 0}, {0, 1}, {2, 0}, {0, 2}, {1, 1}};
    sums =
        IntStream.range(0, PairSlopes.BLOCKS)
            .mapToObj(
                block ->
                    new MehlerSum(
                        pairs,
                        series.coefficients,
                        shifts[block][0] * table,
                        shifts[block][1] * table,
                        out.rows(),
                        out.at(block),
                        inOrder))
            .toArray(Kernel[]::new);
  }

  void run() {
    if (pairs.series.count > 0) {
      series.expand(pairs.mostTerms + 2);
      shift.run(0, size);
      for (Kernel sum : sums) {
        sum.run(0, pairs.series.count);
      }
      leading.run(0, pairs.series.count * ROW);
    }
  }

  private final class Shift extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment e = series.coefficients;
      for (int i = from; i < to; i += step) {
        long at = (long) (i & -ROW) * SeriesCovariances.STRIDE + (i & (ROW - 1));
        for (int n = 0; n < pairs.mostTerms; n += one, at += ROW) {
          store(e, table + at, load(e, at + ROW).mul(splat(ROOT[n])));
          store(e, 2 * table + at, load(e, at + 2 * ROW).mul(splat(ROOT[n] * ROOT[n + 1])));
        }
      }
    }
  }

  /** The derivative in the correlation starts one term earlier, with e[1] of both. */
  private final class Leading extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        long j = (long) pairs.series.first[i / ROW] * SeriesCovariances.STRIDE + (i & (ROW - 1));
        long k = (long) pairs.series.second[i / ROW] * SeriesCovariances.STRIDE + (i & (ROW - 1));
        long at = out.at(PairSlopes.CORRELATION) + i;
        store(
            out.rows(),
            at,
            fma(load(series.coefficients, j), load(series.coefficients, k), load(out.rows(), at)));
      }
    }
  }
}
