package dev.cdo2.internal.reference;

import dev.cdo2.internal.lattice.JointLattice;
import java.util.Arrays;

/** The recursion over the joint losses of overlapping pools, one name at a time. */
final class ReferenceJointRecursion extends NodeByNode {
  private final JointLattice lattice;
  private double[] law = new double[0];
  private double[] moved = new double[0];

  ReferenceJointRecursion(JointLattice lattice) {
    super(lattice.payoff, lattice.model);
    this.lattice = lattice;
  }

  @Override
  public void refresh() {
    super.refresh();
    lattice.refresh();
    if (law.length != lattice.topLoss.length) {
      law = new double[lattice.topLoss.length];
      moved = new double[law.length];
    }
  }

  @Override
  void condition() {
    Arrays.fill(law, 0);
    law[0] = 1;
    for (int name = 0; name < payoff.names; name++) {
      int[] next = lattice.next[name];
      for (int state = 0; state < next.length; state++) {
        moved[state] = probability[name] * law[state];
        law[state] *= 1 - probability[name];
      }
      for (int state = 0; state < next.length; state++) {
        law[next[state]] += moved[state];
      }
    }
    Arrays.fill(trancheLoss, 0);
    for (int state = 0; state < law.length; state++) {
      addOutcome(lattice.topLoss[state], law[state]);
    }
  }
}
