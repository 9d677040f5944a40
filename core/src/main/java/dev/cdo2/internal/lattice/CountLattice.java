package dev.cdo2.internal.lattice;

import dev.cdo2.internal.model.FactorModel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** For a count of whole steps, whatever the losses. It is planned once. */
final class CountLattice extends PoolLattice {
  private final BitSet shorts = new BitSet();

  /** The names are in rising order of the size of their steps. */
  CountLattice(FactorModel model, int[] names, int[] steps) {
    super(
        model,
        new double[0],
        false,
        false,
        names,
        Arrays.stream(steps).map(Math::abs).sum() + 4,
        false);
    Arrays.setAll(losses, i -> Math.abs(steps[i]));
    IntStream.range(0, names.length).filter(i -> steps[i] < 0).forEach(i -> shorts.set(names[i]));
    classify();
    plan();
  }

  @Override
  void plan() {
    onLattice = true;
    unit = 1;
    lastPoint = capacity - 4;
  }

  @Override
  public boolean isShort(int name) {
    return shorts.get(name);
  }
}
