package dev.cdo2.internal.reference;

import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.math.LogFactorial;
import java.util.Arrays;

/** The loss recursion for a plain CDO, as {@link PoolLattice} plans it. */
final class ReferenceRecursion extends NodeByNode {
  private final PoolLattice lattice;
  private final MomentsByCount moments;
  private final double[] counts;
  private final double[] put;
  private double[] law;
  private double[] spare;

  ReferenceRecursion(PoolLattice lattice) {
    super(lattice.payoff, lattice.model);
    this.lattice = lattice;
    moments = new MomentsByCount(lattice.steps);
    counts = new double[lattice.countCapacity];
    put = new double[lattice.strikes.length];
    law = new double[lattice.capacity];
    spare = new double[lattice.capacity];
  }

  @Override
  public void refresh() {
    super.refresh();
    lattice.refresh();
  }

  @Override
  void condition() {
    if (lattice.byMoments) {
      moments.run(probability, loss);
    } else {
      fillLattice();
    }
    double mean = 0;
    for (int name = 0; name < payoff.names; name++) {
      mean += probability[name] * loss[name];
    }
    for (int k = 0; k < put.length; k++) {
      put[k] =
          k >= lattice.liveStrikes
              ? lattice.strikes[k] - mean
              : lattice.byMoments ? moments.put(lattice.strikes[k]) : put(lattice.strikes[k]);
    }
    for (int t = 0; t < payoff.tranches; t++) {
      int attach = lattice.attachStrike[t];
      int detach = lattice.detachStrike[t];
      trancheLoss[t] =
          (lattice.strikes[detach] - put[detach]) - (lattice.strikes[attach] - put[attach]);
    }
  }

  private void fillLattice() {
    Arrays.fill(law, 0, lattice.top + 1, 0);
    law[0] = 1;
    for (int c = 0; c < lattice.classes; c++) {
      countDefaults(c);
      if (c < lattice.classes - 1) {
        convolve(c);
      }
    }
  }

  /**
   * The law of a class's count of defaults: Andersen, Sidenius and Basu's recursion, or Poisson's.
   */
  private void countDefaults(int c) {
    int most = lattice.mostDefaults[c];
    Arrays.fill(counts, 0, most + 1, 0);
    counts[0] = 1;
    double intensity = 1e-300;
    for (int i = lattice.classFrom[c]; i < lattice.classTo[c]; i++) {
      double p = probability[lattice.order[i]];
      intensity += p;
      for (int n = Math.min(most, i - lattice.classFrom[c] + 1); n >= 0 && !lattice.poisson; n--) {
        counts[n] = (1 - p) * counts[n] + (n > 0 ? p * counts[n - 1] : 0);
      }
    }
    for (int n = 0; n <= most && lattice.poisson; n++) {
      counts[n] = Math.exp(n * Math.log(intensity) - intensity - LogFactorial.of(n));
    }
  }

  private void convolve(int c) {
    Arrays.fill(spare, 0, lattice.top + 2, 0);
    for (int point = 0; point <= lattice.top; point++) {
      for (int n = 0; n <= lattice.mostDefaults[c] && law[point] > 0; n++) {
        double position = lattice.position(c, n);
        int below = (int) position;
        if (below <= lattice.top - point) {
          spare[point + below] += law[point] * counts[n] * (1 - (position - below));
          spare[point + below + 1] += law[point] * counts[n] * (position - below);
        }
      }
    }
    double[] old = law;
    law = spare;
    spare = old;
  }

  /** E[(strike - L)+], with L the lattice's loss plus the last class's. */
  private double put(double strike) {
    int last = lattice.classes - 1;
    double sum = 0;
    // The chance of the points below what is left of the strike, and their mean times that.
    double chance = 0;
    double moment = 0;
    for (int n = lattice.mostDefaults[last], point = 0; n >= 0; n--) {
      double room = strike - n * lattice.loss(last);
      for (; point <= lattice.top && point * lattice.unit < room; point++) {
        chance += law[point];
        moment += law[point] * point * lattice.unit;
      }
      sum += counts[n] * (room * chance - moment);
    }
    return sum;
  }
}
