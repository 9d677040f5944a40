package dev.cdo2.internal.pool;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.PoolLaw;

/**
 * The reverse passes of a spread of two {@link PoolCalls}, on the row for which those have last
 * found their live strikes.
 */
final class CallSlopes implements PoolLaw.Payoff {
  private final PoolCalls pool;
  private final PoolLattice lattice;
  private final Cells cells = new Cells();
  private final SmoothReverse smooth;
  private int attach;
  private int detach;

  CallSlopes(PoolCalls pool) {
    this.pool = pool;
    lattice = pool.lattice;
    smooth = new SmoothReverse(lattice, pool.law);
  }

  /** Takes the positions of the two strikes; false if the spread's slopes are 0 on all the row. */
  boolean choose(int attach, int detach) {
    this.attach = attach;
    this.detach = detach;
    boolean moves = false;
    for (int node = 0; node < Panel.NODES; node++) {
      moves |= detach >= pool.liveFrom[node] && attach < pool.liveTo[node];
    }
    return moves;
  }

  void keepSlopes(double[] weights) {
    if (!pool.law.reverse(pool.room[attach], pool.room[detach], weights, true, true)) {
      if (pool.staysRough && smooth.serves(pool.room[attach < pool.first ? detach : attach])) {
        smooth.run(cells(), this, weights);
      } else {
        pool.law.reverse(cells(), this, weights);
      }
    }
    pool.law.keepSlopes();
  }

  /** Writes each name's jump, and returns whether it has also written that at no recovery. */
  boolean jumps(double[] weights, boolean isNewRow, double[] out, double[] atZero) {
    if (pool.law.reverse(pool.room[attach], pool.room[detach], weights, isNewRow, false)) {
      pool.law.jumps(out);
      return false;
    }
    pool.law.jumps(cells(), this, weights, out, atZero);
    return true;
  }

  private Cells cells() {
    cells.start(
        Math.min(cellSize(attach), cellSize(detach)),
        pool.room[detach < pool.end ? detach : attach],
        Cells.MOST_IN_REVERSE);
    for (int node = 0; node < Panel.NODES; node++) {
      int top = detach < pool.liveTo[node] ? detach : attach;
      if (isLive(top, node)) {
        cells.want(node, pool.room[top]);
      }
    }
    return cells;
  }

  private boolean isLive(int k, int node) {
    return k >= pool.liveFrom[node] && k < pool.liveTo[node];
  }

  /** A slope is less smooth than a price, and a class that is kept apart goes on the cells too. */
  private double cellSize(int k) {
    return k < pool.first || k >= pool.end
        ? lattice.greatest
        : lattice.onLattice && lattice.isByName()
            ? lattice.cellSizeInReverse(pool.room[k])
            : lattice.onLattice || lattice.apart
                ? 0
                : Math.min(
                    pool.cellSize(k) / (lattice.varies ? 1 : 2),
                    lattice.typical / 4 * Math.cbrt(1 + pool.room[k] / lattice.typical / 30));
  }

  /** A call that is not out of reach is the loss less the strike, plus any put. */
  @Override
  public double write(int node, double unit, int count, double[] out) {
    boolean low = isLive(attach, node);
    boolean high = isLive(detach, node);
    for (int k = 0; k < count; k++) {
      out[k] =
          unit
              * ((low ? NodeLaw.hinge(pool.room[attach] / unit - k) : 0)
                  - (high ? NodeLaw.hinge(pool.room[detach] / unit - k) : 0));
    }
    return attach < pool.liveTo[node] && detach >= pool.liveTo[node] ? 1 : 0;
  }
}
