package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.LossUnit;
import dev.cdo2.internal.model.FactorModel;

/** For every probability of names that each have one loss, so no class is kept apart. */
final class WholeLattice extends PoolLattice {
  WholeLattice(FactorModel model) {
    super(model, new double[0], false, false, 16);
  }

  @Override
  void plan() {
    unit = 0;
    for (int c = 0; c < classes; c++) {
      unit = LossUnit.common(unit, loss(c));
    }
    fit(greatest * (1 + 1e-9));
    classes = onLattice ? classes : 0;
    limit(Double.MAX_VALUE);
  }
}
