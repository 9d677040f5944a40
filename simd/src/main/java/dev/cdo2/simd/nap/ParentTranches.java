package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;

import dev.cdo2.internal.lattice.ParentLaw;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** NAP's last step: tranches of the children's total loss, from its mean and variance. */
final class ParentTranches {
  /** A row for each tranche. */
  final MemorySegment mean;

  private final NormalTranches normal;
  private final @Nullable BetaTranches beta;

  /** The moments are two rows, and the strikes are on the payoff's top sum. */
  ParentTranches(
      Columns columns,
      ResolvedTrade payoff,
      MemorySegment moments,
      ParentLaw law,
      double[] attach,
      double[] width) {
    int[] varianceAt = new int[attach.length];
    Arrays.fill(varianceAt, ROW);
    normal =
        new NormalTranches(columns, moments, new int[attach.length], varianceAt, attach, width);
    beta =
        law == ParentLaw.BETA
            ? new BetaTranches(columns, payoff, moments, normal, attach, width)
            : null;
    mean = beta == null ? normal.mean : beta.mean;
  }

  void run() {
    if (beta == null) {
      normal.run();
    } else {
      beta.run();
    }
  }
}
