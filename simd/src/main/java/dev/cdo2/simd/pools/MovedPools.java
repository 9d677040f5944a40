package dev.cdo2.simd.pools;

import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;

/** When each pool last moved, which says what a tick leaves as it was. */
public final class MovedPools {
  /** By pool: the model's version when one of its names last moved. */
  private final long[] movedAt;

  private final NameGroup[] groups;
  private final CreditState state;
  private long version;
  private int lately;

  MovedPools(ResolvedTrade payoff, CreditState state) {
    this.state = state;
    groups = payoff.nameGroups;
    movedAt = new long[payoff.pools];
  }

  /** Takes in the names' moves, or has every pool count as moved. */
  void refresh(boolean all) {
    if (version == state.version()) {
      return;
    }
    for (NameGroup group : groups) {
      boolean moved = all;
      for (int name = group.from; name < group.to && !moved; name++) {
        moved = state.movedAt[name] > version;
      }
      for (int j = 0; moved && j < group.pools.length; j++) {
        movedAt[group.pools[j]] = state.version();
      }
    }
    version = state.version();
    lately = 0;
    for (long at : movedAt) {
      lately += at == version ? 1 : 0;
    }
  }

  /** The model's version at the last refresh. */
  public long version() {
    return version;
  }

  /** Whether the last move left most pools alone. */
  public boolean areFew() {
    return 2 * lately <= movedAt.length;
  }

  /** Those of some pairs of pools that have moved since a version. */
  public final class Pairs {
    /** Their positions, rising. The last is repeated to fill a multiple of four. */
    public final int[] positions;

    public int count;
    private final int[] first;
    private final int[] second;
    private final int always;
    private final boolean both;
    private long listedSince;
    private long listedAt = -1;

    /**
     * Starts with none listed.
     *
     * @param always how many at the start are listed whatever has moved
     * @param both whether both pools of a pair must have moved, as opposed to either
     */
    public Pairs(int[] first, int[] second, int always, boolean both) {
      this.first = first;
      this.second = second;
      this.always = always;
      this.both = both;
      positions = new int[first.length + 3];
    }

    /** Lists them; all of them for version 0. */
    public void list(long since) {
      if (since == listedSince && listedAt == version) {
        return;
      }
      listedSince = since;
      listedAt = version;
      count = 0;
      for (int at = 0; at < first.length; at++) {
        boolean one = movedAt[first[at]] > since;
        boolean other = movedAt[second[at]] > since;
        if (since == 0 || at < always || (both ? one && other : one || other)) {
          positions[count++] = at;
        }
      }
      Arrays.fill(positions, count, count + 3, positions[Math.max(0, count - 1)]);
    }
  }
}
