package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.LossUnit;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Outcomes;

/** For names that have several outcomes each. */
final class OutcomeLattice extends PoolLattice {
  /** The most points of a lattice of outcomes, past which cells are quicker. */
  private static final int MOST_POINTS_BY_NAME = 4096;

  private final Outcomes outcomes;

  OutcomeLattice(FactorModel model, double[] strikes, boolean coarse, int pointsAName) {
    super(model, strikes, coarse, false, pointsAName);
    outcomes = model.loss.newOutcomes();
  }

  @Override
  public boolean isByName() {
    return true;
  }

  /** Names with several losses form no classes. */
  @Override
  void plan() {
    classes = 0;
    unit = 0;
    double commonest = 0;
    for (int i = firstLive, lead = 0; i < order.length && model.loss.isTheSameOnEveryDate(); i++) {
      double own = 0;
      for (int s = 0, count = model.loss.outcomes(order[i], 0, outcomes).count; s < count; s++) {
        own = LossUnit.common(own, outcomes.value[s]);
      }
      unit = LossUnit.common(unit, own);
      // Boyer and Moore's vote finds the unit of a majority, if there is one.
      commonest = lead == 0 ? own : commonest;
      lead += Math.abs(own - commonest) <= 1e-9 * own ? 1 : -1;
    }
    fit(highestStrike() * (1 + 1e-9));
    onLattice &= lastPoint <= MOST_POINTS_BY_NAME;
    stride = onLattice ? (int) Math.clamp(Math.rint(commonest / unit), 1, MOST_POINTS_BY_NAME) : 1;
    limit(Double.MAX_VALUE);
  }
}
