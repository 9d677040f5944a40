package dev.cdo2.internal.lattice;

import dev.cdo2.internal.model.FactorModel;

/** For losses that vary with the factor. They lie on no lattice. */
final class VaryingCells extends PoolLattice {
  private final boolean whole;

  VaryingCells(FactorModel model, double[] strikes, boolean coarse, boolean whole) {
    super(model, strikes, coarse, false, byLoss(model), 2, true);
    this.whole = whole;
  }

  @Override
  void plan() {
    onLattice = false;
    classes = 0;
  }

  @Override
  public void refresh() {
    super.refresh();
    if (!whole) {
      keepAlikeApart();
    }
  }

  /** Losses that vary are equal only for names whose probabilities are too. */
  private void keepAlikeApart() {
    int bestFrom = 0;
    int bestTo = 0;
    for (int from = firstLive, to = from;
        order.length - from >= LARGE_CLASS * (order.length - firstLive) && from < order.length;
        from = to) {
      to++;
      while (to < order.length
          && losses[to] == losses[from]
          && model.loss.areAlike(order[from], order[to])) {
        to++;
      }
      if (to - from > bestTo - bestFrom) {
        bestFrom = from;
        bestTo = to;
      }
    }
    keepApart(bestFrom, bestTo);
  }
}
