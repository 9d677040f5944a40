package dev.cdo2.internal.valuation;

import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveIndex;
import java.util.List;
import java.util.stream.Stream;

/** Which of its market's indices and correlations a trade reads, and how. */
public final class Links {
  private final Resolved deal;

  Links(Resolved deal) {
    this.deal = deal;
  }

  /** The correlation models that it reads. */
  public List<LiveCorrelation> correlations() {
    return deal.correlations;
  }

  /**
   * The indices whose levels it reads: the one that scales its curves, and those that its skew is
   * mapped from.
   */
  public List<LiveIndex> indices() {
    return Stream.concat(
            Stream.ofNullable(deal.market.index),
            deal.marks.followed().stream()
                .filter(_ -> deal.marks.mapped())
                .map(deal.market.quotes.indices::get))
        .toList();
  }

  public boolean isMapped() {
    return deal.skew != null && deal.skew.isMapped();
  }

  /**
   * Whether its curves are scaled to an index's levels. That index is then the first of its {@link
   * #indices}.
   */
  public boolean isScaled() {
    return deal.market.index != null && deal.market.index.basis().isPresent();
  }

  /** Whether a tick of one name's quotes also moves other names' curves, or the skew. */
  public boolean isLinked() {
    return isMapped() || isScaled();
  }

  /** The index that an update of this trade means when it names none. */
  public LiveIndex onlyIndex() {
    List<Integer> followed = deal.marks.followed();
    return deal.market.index != null
        ? deal.market.index
        : followed.size() == 1
            ? deal.market.quotes.indices.get(followed.getFirst())
            : deal.market.quotes.onlyIndex();
  }

  /** Likewise the correlation. */
  public LiveCorrelation onlyCorrelation() {
    if (deal.correlations.size() > 1) {
      throw deal.market.quotes.several();
    }
    return deal.market.correlation;
  }
}
