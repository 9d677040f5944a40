package dev.cdo2.simd.pools;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.names.Batches;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The sparse matrix that takes segment sums to pool moments. Its rows are the pools' means, then
 * their variances, then the covariances of just those pairs of pools that share a name.
 */
public final class Overlaps {
  /** What {@link #covarianceRow} returns for pools that share no name. */
  public static final int NONE = -1;

  public final int rows;

  /** Each row's first term, then the count of terms. Rows are padded to an even count. */
  final int[] firstTerm;

  /** For each term, where its segment sum starts, and what multiplies it. */
  final int[] source;

  final double[] weight;

  /** For each row, its two pools, which are one for a mean or a variance. */
  final int[] firstPool;

  final int[] secondPool;

  private final int pools;
  private final int[] pairRow;

  private interface Visitor {
    void term(int row, int source, double weight);
  }

  Overlaps(int pools, Batches batches) {
    this.pools = pools;
    double terms =
        Arrays.stream(batches.nameGroup)
            .mapToDouble(h -> h.pools.length * (h.pools.length + 3.0) / 2)
            .sum();
    Limits.memory(
        "the table of overlaps between pools",
        12 * terms,
        "use a smaller deal, or the scalar back end");
    pairRow = new int[pools * pools];
    rows = numberPairs(batches);
    firstPool = IntStream.range(0, rows).toArray();
    secondPool = firstPool.clone();
    for (int j = 0; j < pools; j++) {
      for (int k = 0; k <= j; k++) {
        if (covarianceRow(j, k) != NONE) {
          firstPool[covarianceRow(j, k)] = j;
          secondPool[covarianceRow(j, k)] = k;
        }
      }
    }
    int[] next = new int[rows];
    visit(batches, (row, _, _) -> next[row]++);
    firstTerm = new int[rows + 1];
    for (int row = 0; row < rows; row++) {
      firstTerm[row + 1] = firstTerm[row] + next[row] + next[row] % 2;
      next[row] = firstTerm[row];
    }
    source = new int[firstTerm[rows]];
    weight = new double[firstTerm[rows]];
    visit(
        batches,
        (row, at, value) -> {
          source[next[row]] = at;
          weight[next[row]++] = value;
        });
  }

  private int numberPairs(Batches batches) {
    Arrays.fill(pairRow, NONE);
    for (NameGroup nameGroup : batches.nameGroup) {
      for (int j : nameGroup.pools) {
        for (int k : nameGroup.pools) {
          pairRow[j * pools + k] = 0;
        }
      }
    }
    int row = 2 * pools;
    for (int j = 0; j < pools; j++) {
      pairRow[j * pools + j] = pools + j;
      for (int k = 0; k < j; k++) {
        if (pairRow[j * pools + k] != NONE) {
          pairRow[j * pools + k] = row++;
        }
      }
    }
    return row;
  }

  private void visit(Batches batches, Visitor visitor) {
    for (int s = 0; s < batches.segments; s++) {
      NameGroup held = batches.nameGroup[s];
      for (int j = 0; j < held.pools.length; j++) {
        visitor.term(held.pools[j], s * Lanes.ROW, held.shares[j]);
        for (int k = 0; k <= j; k++) {
          visitor.term(
              covarianceRow(held.pools[j], held.pools[k]),
              (batches.segments + s) * Lanes.ROW,
              held.shares[j] * held.shares[k]);
        }
      }
    }
  }

  /** The row of two pools' covariance, or {@link #NONE}. A pool's mean is in its own row. */
  public int covarianceRow(int j, int k) {
    return pairRow[Math.max(j, k) * pools + Math.min(j, k)];
  }

  /** The multiply-adds that one node takes. */
  public int terms() {
    return weight.length;
  }
}
