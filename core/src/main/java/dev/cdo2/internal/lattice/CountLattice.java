package dev.cdo2.internal.lattice;

import dev.cdo2.internal.model.FactorModel;
import java.util.Arrays;

/** For a count of whole steps, whatever the losses. It is planned once. */
final class CountLattice extends PoolLattice {
  /** The names are in rising order of their steps. */
  CountLattice(FactorModel model, int[] names, int[] steps) {
    super(model, new double[0], false, false, names, Arrays.stream(steps).sum() + 4, false);
    Arrays.setAll(losses, i -> steps[i]);
    classify();
    plan();
  }

  @Override
  void plan() {
    onLattice = true;
    unit = 1;
    lastPoint = capacity - 4;
  }
}
