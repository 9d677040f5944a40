package dev.cdo2.simd.recursion;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.JointLattice;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Differentiable;
import dev.cdo2.internal.spi.JumpToDefaultSource;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/** The recursion over a {@link JointLattice}, with factor nodes across the lanes. */
public final class VectorJointRecursion
    implements ConditionalLoss, Differentiable, JumpToDefaultSource {
  private final Columns columns;
  private final JointLattice lattice;
  private final NameProbabilities names;
  private final MemorySegment losses;
  private States states;
  private @Nullable JointAdjoint adjoint;
  private int tranche;

  public VectorJointRecursion(Columns columns, JointLattice lattice) {
    this.columns = columns;
    this.lattice = lattice;
    names = new NameProbabilities(columns, lattice.payoff, lattice.model);
    losses = columns.rows(lattice.payoff.tranches);
    states = Columns.owning(States::new);
  }

  @Override
  public void refresh() {
    names.refresh();
    lattice.refresh();
    if (states.capacity < lattice.topLoss.length) {
      States larger = Columns.owning(States::new);
      states.memory.close();
      states = larger;
    }
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    names.evaluate(date, low, high);
    states.zeros.run(ROW, lattice.topLoss.length * ROW);
    states.ones.run(0, ROW);
    states.defaults.run(0, lattice.payoff.names);
    states.payoffs.run(0, lattice.payoff.tranches * ROW);
    Columns.read(losses, out, lattice.payoff.tranches * ROW);
  }

  /** New recoveries give a new lattice, and so a new adjoint. */
  @SuppressWarnings("ReferenceEquality")
  private JointAdjoint adjoint() {
    if (adjoint == null || adjoint.next != lattice.next) {
      closeAdjoint();
      adjoint = new JointAdjoint(lattice, names);
    }
    return adjoint;
  }

  private void closeAdjoint() {
    if (adjoint != null) {
      adjoint.close();
    }
  }

  @Override
  public boolean differentiate(int tranche) {
    this.tranche = tranche;
    return lattice.moves <= JointAdjoint.MOST_MOVES;
  }

  @Override
  public void addGradient(int date, double low, double high, double[] weights, Gradient out) {
    names.evaluate(date, low, high);
    adjoint().build();
    adjoint().addGradient(tranche, weights);
  }

  @Override
  public void finishDate(int date, Gradient out) {
    adjoint().finishDate(date, out);
  }

  @Override
  public boolean startJumps() {
    return differentiate(0);
  }

  @Override
  public boolean holdsZeroRecoveries() {
    return adjoint().holdsZeroRecoveries();
  }

  @Override
  public void addJumps(int date, double low, double high, double[] weights, Jumps out) {
    names.evaluate(date, low, high);
    adjoint().build();
    adjoint().addJumps(date, weights, out);
  }

  /** The columns that have a row for each state, which new recoveries can outgrow. */
  private final class States {
    final Columns memory;
    final int capacity = lattice.topLoss.length;
    final MemorySegment law;
    final MemorySegment moved;
    final Kernel zeros;
    final Kernel ones;
    final Kernel defaults = new Defaults();
    final Kernel payoffs = new Payoffs();

    States(Columns memory) {
      this.memory = memory;
      law = memory.rows(capacity);
      moved = memory.rows(capacity);
      zeros = new Fill(law, 0);
      ones = new Fill(law, 1);
    }

    /** Over a range of names. */
    private final class Defaults extends Kernel {
      @Override
      protected void pass(int from, int to) {
        for (int name = from; name < to; name += one) {
          int[] next = lattice.next[name];
          for (int i = 0; i < next.length * ROW; i += step) {
            DoubleVector mass = load(law, i);
            DoubleVector leaving = mass.mul(load(names.rows, names.rowAt[name] + (i & (ROW - 1))));
            store(moved, i, leaving);
            store(law, i, mass.sub(leaving));
          }
          for (int i = 0; i < next.length * ROW; i += step) {
            int target = next[i / ROW] * ROW + (i & (ROW - 1));
            store(law, target, load(law, target).add(load(moved, i)));
          }
        }
      }
    }

    private final class Payoffs extends Kernel {
      @Override
      protected void pass(int from, int to) {
        for (int i = from; i < to; i += step) {
          DoubleVector attach = splat(lattice.payoff.attach[i / ROW]);
          DoubleVector width = splat(lattice.payoff.width[i / ROW]);
          DoubleVector sum = splat(0);
          for (int state = 0; state < lattice.topLoss.length; state += one) {
            DoubleVector loss =
                min(max(splat(lattice.topLoss[state]).sub(attach), splat(0)), width);
            sum = fma(loss, load(law, (long) state * ROW + (i & (ROW - 1))), sum);
          }
          store(losses, i, sum);
        }
      }
    }
  }

  @Override
  public void close() {
    closeAdjoint();
    states.memory.close();
    columns.close();
  }
}
