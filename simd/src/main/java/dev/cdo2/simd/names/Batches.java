package dev.cdo2.simd.names;

import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A fixed cutting of the names. A segment is a run of names in one {@link NameGroup}; a batch is a
 * run of segments whose scratch rows fit the first-level cache. A batch is also what a tick redoes.
 */
public final class Batches {
  /** The most names in a batch. */
  public static final int SIZE = 64;

  public final int count;
  public final int segments;

  /** Each batch's first segment, then the count of segments. */
  public final int[] firstSegment;

  /** Each segment's first name, then the count of names. */
  public final int[] firstName;

  /** Each segment's name group. */
  public final NameGroup[] nameGroup;

  public Batches(ResolvedTrade payoff) {
    List<NameGroup> owners = new ArrayList<>();
    IntStream.Builder segmentStarts = IntStream.builder();
    IntStream.Builder batchStarts = IntStream.builder();
    int filled = SIZE;
    for (NameGroup held : payoff.nameGroups) {
      for (int name = held.from; name < held.to; name += SIZE) {
        int length = Math.min(SIZE, held.to - name);
        if (filled + length > SIZE) {
          batchStarts.add(owners.size());
          filled = 0;
        }
        filled += length;
        segmentStarts.add(name);
        owners.add(held);
      }
    }
    segments = owners.size();
    nameGroup = owners.toArray(NameGroup[]::new);
    firstName = segmentStarts.add(payoff.names).build().toArray();
    firstSegment = batchStarts.add(segments).build().toArray();
    count = firstSegment.length - 1;
  }

  /** A batch's first name; for the batch past the last, the count of names. */
  public int start(int batch) {
    return firstName[firstSegment[batch]];
  }
}
