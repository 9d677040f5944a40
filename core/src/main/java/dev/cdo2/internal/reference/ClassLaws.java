package dev.cdo2.internal.reference;

import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.math.LogFactorial;
import java.util.Arrays;

/** The classes of a {@link PoolLattice}, added on its lattice at one node of the factor. */
final class ClassLaws {
  /** By point: the law of the classes that are not kept apart. */
  double[] law;

  private final PoolLattice lattice;
  private final double[] counts;
  private double[] spare;

  ClassLaws(PoolLattice lattice) {
    this.lattice = lattice;
    counts = new double[lattice.countCapacity];
    law = new double[lattice.capacity];
    spare = new double[lattice.capacity];
  }

  /** From each name's chance of having defaulted. */
  void run(double[] chance) {
    Arrays.fill(law, 0, lattice.top + 1, 0);
    law[0] = 1;
    for (int c = 0; c < lattice.classes; c++) {
      countDefaults(c, chance, counts);
      if (c < lattice.classes - 1 || !lattice.apart) {
        convolve(c);
      }
    }
  }

  /** The law as far as a point. */
  double[] upTo(int point, double[] chance) {
    lattice.limit(point * lattice.unit);
    run(chance);
    return Arrays.copyOf(law, lattice.top + 1);
  }

  /** Writes the law of a class's count of defaults: by recursion, or Poisson's. */
  void countDefaults(int c, double[] chance, double[] out) {
    int most = lattice.mostDefaults[c];
    Arrays.fill(out, 0, most + 1, 0);
    out[0] = 1;
    double intensity = 1e-300;
    for (int i = lattice.classFrom[c]; i < lattice.classTo[c]; i++) {
      int name = lattice.order[i];
      double p = lattice.isShort(name) ? 1 - chance[name] : chance[name];
      intensity += p;
      for (int n = Math.min(most, i - lattice.classFrom[c] + 1); n >= 0 && !lattice.poisson; n--) {
        out[n] = (1 - p) * out[n] + (n > 0 ? p * out[n - 1] : 0);
      }
    }
    for (int n = 0; n <= most && lattice.poisson; n++) {
      out[n] = Math.exp(n * Math.log(intensity) - intensity - LogFactorial.of(n));
    }
  }

  private void convolve(int c) {
    Arrays.fill(spare, 0, lattice.top + 2, 0);
    for (int n = 0; n <= lattice.mostDefaults[c]; n++) {
      double position = lattice.position(c, n);
      int below = (int) position;
      for (int point = 0; point <= lattice.top - below; point++) {
        spare[point + below] += law[point] * counts[n] * (1 - (position - below));
        spare[point + below + 1] += law[point] * counts[n] * (position - below);
      }
    }
    double[] old = law;
    law = spare;
    spare = old;
  }

  /** E[(strike - L)+], with L the lattice's loss plus that of the class kept apart. */
  double put(double strike) {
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
