package dev.cdo2.internal.pool;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.PoolLaw;
import java.util.Arrays;

/**
 * A reverse pass of a {@link PoolLaw} for the cost of its forward one. Where a payoff turns several
 * losses away, its mean is a smooth function of any shift of the pool's loss. That function is read
 * from the law at five shifts, and each name's slopes follow from its derivatives, as a series in
 * the name's own loss.
 */
public final class SmoothReverse implements NodeLaw.Reader {
  private static final int NODES = Panel.NODES;

  /** A payoff must turn at least so many of the largest losses away. */
  private static final double FAR = 2.5;

  private final PoolLattice lattice;
  private final PoolLaw law;
  private final Cells wider = new Cells();
  private final double[] values = new double[Cells.MOST_IN_REVERSE];
  private final double[] means = new double[5];
  private final double[] derivatives = new double[4 * NODES];
  private Cells cells = wider;
  private PoolLaw.Payoff payoff = (_, _, _, _) -> 0;

  /** In cells, between two shifts. */
  private int stride;

  public SmoothReverse(PoolLattice lattice, PoolLaw law) {
    this.lattice = lattice;
    this.law = law;
  }

  /** Whether it is close enough for a payoff that first turns at some loss. */
  public boolean serves(double turn) {
    return !lattice.apart && turn >= FAR * lattice.largest;
  }

  /** As {@link PoolLaw#reverse(Cells, PoolLaw.Payoff, double[])}. */
  public void run(Cells wanted, PoolLaw.Payoff paid, double[] weights) {
    cells = wanted;
    payoff = paid;
    stride =
        (int) Math.max(1, Math.rint(Math.max(lattice.typical, lattice.largest / 2) / wanted.unit));
    wider.unit = wanted.unit;
    Arrays.fill(derivatives, 0);
    for (int node = 0; node < NODES; node++) {
      wider.count[node] =
          wanted.count[node] == 0 ? 0 : Math.min(Cells.MOST, wanted.count[node] + 2 * stride);
      derivatives[node] = wanted.count[node] == 0 ? paid.write(node, wanted.unit, 0, values) : 0;
    }
    law.visit(wider, this);
    for (int at = 0; at < derivatives.length; at++) {
      derivatives[at] *= weights[at % NODES];
    }
    law.reverse(derivatives);
  }

  @Override
  public void read(int node, NodeLaw found) {
    int count = cells.count[node];
    double ofLoss = payoff.write(node, cells.unit, count, values);
    for (int j = 0; j < means.length; j++) {
      int shift = (j - 2) * stride;
      double sum = 0;
      for (int k = 0, end = Math.min(wider.count[node], count - shift); k < end; k++) {
        int at = k + shift;
        sum +=
            found.probability(k)
                * (at >= 0 ? values[at] : values[0] + at * (values[1] - values[0]));
      }
      means[j] = sum;
    }
    double step = stride * cells.unit;
    double near = means[3] - means[1];
    double far = means[4] - means[0];
    double bend = means[3] + means[1] - 2 * means[2];
    double wide = means[4] + means[0] - 2 * means[2];
    derivatives[node] = ofLoss + (8 * near - far) / (12 * step);
    derivatives[NODES + node] = (16 * bend - wide) / (12 * step * step);
    derivatives[2 * NODES + node] = (far - 2 * near) / (2 * step * step * step);
    derivatives[3 * NODES + node] = (wide - 4 * bend) / (step * step * step * step);
  }
}
