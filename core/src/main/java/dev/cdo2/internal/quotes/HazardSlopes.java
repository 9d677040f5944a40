package dev.cdo2.internal.quotes;

import dev.cdo2.internal.curve.BasisSlopes;
import dev.cdo2.internal.curve.Shock;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sum of money's slopes in the cumulative hazards of a {@link LiveMarket}, and what those make of
 * a tick in the market: of a name's own quotes, or of a level of the index that scales them. It
 * allocates nothing.
 */
public final class HazardSlopes {
  /** Laid out as the hazards are. Write them, and then call {@link #passBack}. */
  public final double[] byHazard;

  private final LiveMarket view;
  private final @Nullable BasisSlopes basis;
  private final double[] moved;

  public HazardSlopes(LiveMarket view) {
    this.view = view;
    byHazard = new double[view.state.cumulativeHazard.length];
    moved = new double[view.state.dates];
    int[] offsets =
        IntStream.range(0, view.held.length)
            .filter(name -> member(name) != LiveIndex.OUTSIDE)
            .map(name -> view.held[name] * moved.length)
            .toArray();
    basis =
        Optional.ofNullable(view.index)
            .flatMap(LiveIndex::basis)
            .map(solved -> new BasisSlopes(solved, view.schedule.times, byHazard, offsets))
            .orElse(null);
  }

  private int member(int name) {
    return view.index == null ? LiveIndex.OUTSIDE : view.index.members[name];
  }

  public void passBack() {
    if (basis != null) {
      basis.passBack();
    }
  }

  /**
   * The change for a small shock to a name that has not defaulted, by its position in the market.
   */
  public double forName(int name, Shock shock) {
    if (basis != null && member(name) != LiveIndex.OUTSIDE) {
      return basis.forName(member(name), shock);
    }
    double sum = 0;
    if (view.held[name] != LiveMarket.NOT_HELD) {
      view.sample(name, shock, moved);
      for (int d = 0, at = view.held[name] * moved.length; d < moved.length; d++, at++) {
        sum += byHazard[at] * (moved[d] - view.state.cumulativeHazard[at]);
      }
    }
    return sum;
  }

  /** The most that the sum moves, to first order, if a name's hazards move by their own size. */
  public double size(int name) {
    double sum = 0;
    for (int d = 0; d < moved.length && view.held[name] != LiveMarket.NOT_HELD; d++) {
      int at = view.held[name] * moved.length + d;
      sum += Math.abs(byHazard[at] * view.state.cumulativeHazard[at]);
    }
    return sum;
  }

  /** The slope for 1 bp in one level of an index. */
  public double forLevel(LiveIndex index, int level) {
    return basis != null && index.equals(view.index) ? basis.forLevel(level) : 0;
  }
}
