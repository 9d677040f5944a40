package dev.cdo2.simd.convolution;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.lanes.Lanes.through;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.simd.formula.Formula;
import dev.cdo2.simd.formula.Program;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameAdjoints;
import dev.cdo2.simd.names.NameSums;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/** Every name's derivatives of one tranche's conditional loss, from the formulas' own adjoint. */
final class ConvolutionAdjoint {
  private final ConvolutionPlan plan;
  private final Cohorts cohorts;
  private final Workspace shared;
  private final Program program;
  private final Kernel sums;
  private final Kernel clear;
  private final Kernel clearSeeds;
  private final Kernel chances = new Chances();
  private final Kernel losses = new Losses();
  private final NameAdjoints nameAdjoints;
  private final NameSums bySeverity;
  private final Kernel survivors = new Survivors();
  private final NameSums jumps;

  /**
   * By position in the cohorts' order: where the derivatives in its cohort's sums are among the
   * outputs.
   */
  private final int[] firstOutput;

  ConvolutionAdjoint(
      Columns columns,
      ConvolutionPlan plan,
      Cohorts cohorts,
      Workspace shared,
      List<Formula> trancheLosses) {
    this.plan = plan;
    this.cohorts = cohorts;
    this.shared = shared;
    program = Program.adjoint(columns, cohorts.inputs, trancheLosses);
    sums = cohorts.sums(shared.names, plan.cell, program.rows);
    clear = new Fill(shared.byProbability, 0);
    clearSeeds = new Fill(program.rows, 0);
    nameAdjoints = new NameAdjoints(columns, shared.names, shared.byProbability);
    bySeverity = new NameSums(columns, plan.payoff.names);
    jumps = new NameSums(columns, plan.payoff.names);
    firstOutput =
        IntStream.range(0, cohorts.count)
            .flatMap(
                c ->
                    IntStream.range(cohorts.start[c], cohorts.start[c + 1])
                        .map(_ -> c * Cohorts.MOMENTS))
            .toArray();
  }

  /**
   * Leaves in the workspace the derivatives of a weighted tranche in the probabilities, which must
   * be the panel's.
   */
  private void run(int tranche, double[] weights) {
    int seeds = cohorts.inputs.size();
    clearSeeds.run(seeds * ROW, (seeds + plan.payoff.tranches) * ROW);
    MemorySegment.copy(
        weights, 0, program.rows, ValueLayout.JAVA_DOUBLE, 8L * (seeds + tranche) * ROW, ROW);
    clear.run(0, plan.payoff.names * ROW);
    sums.run(0, cohorts.count);
    program.run();
    chances.run(0, plan.payoff.names * ROW);
  }

  void addGradient(int tranche, double[] weights) {
    run(tranche, weights);
    losses.run(0, plan.payoff.names * ROW);
    nameAdjoints.addAll();
  }

  void finishDate(int date, Gradient out) {
    nameAdjoints.finishDate(date, out);
    bySeverity.moveTo(out.loss, plan.model.severityPerLoss / plan.cell);
  }

  /**
   * Given the factor a tranche's loss is linear in a name's p, so a default moves it by its slope
   * times 1 - p.
   */
  void addJumps(double[] weights, Jumps out) {
    for (int t = 0; t < plan.payoff.tranches; t++) {
      run(t, weights);
      survivors.run(0, plan.payoff.names * ROW);
      jumps.run(0, plan.payoff.names);
      for (int name = 0; name < plan.payoff.names; name++) {
        out.change[name][shared.date * plan.payoff.tranches + t] += jumps.totals[name];
      }
    }
  }

  /** The derivative in one of the sums of a name's cohort. */
  private long by(int position, int moment, int element) {
    return (long) program.outputAt[firstOutput[position] + moment] + (element & (ROW - 1));
  }

  private long factorAt(int name, int element) {
    return (long) (shared.names.rowAt[name] & shared.names.lossMask) + (element & (ROW - 1));
  }

  /** Adds what a name's probability does through its cohort's sums. */
  private final class Chances extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment rows = program.rows;
      double perCell = 1 / plan.cell;
      for (int i = from; i < to; i += step) {
        int at = i / ROW;
        int name = cohorts.order[at];
        long own = (long) name * ROW + (i & (ROW - 1));
        DoubleVector w =
            load(shared.names.lossFactors, factorAt(name, i))
                .mul(splat(plan.model.severity[name] * perCell));
        DoubleVector tilt =
            fma(
                load(shared.names.rows, (long) shared.names.rowAt[name] + (i & (ROW - 1))),
                splat(-2),
                splat(1));
        DoubleVector third =
            fma(tilt.mul(tilt), splat(1.5), splat(-0.5))
                .mul(w.mul(w))
                .mul(load(rows, by(at, 5, i)));
        DoubleVector second =
            fma(
                fma(load(rows, by(at, 4, i)), w, load(rows, by(at, 3, i))),
                w,
                load(rows, by(at, 2, i)));
        DoubleVector first = fma(load(rows, by(at, 1, i)).add(third), w, load(rows, by(at, 0, i)));
        store(
            shared.byProbability,
            own,
            fma(second, tilt, first).add(load(shared.byProbability, own)));
      }
    }
  }

  /** The same for its loss in cells. */
  private final class Losses extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment rows = program.rows;
      double perCell = 1 / plan.cell;
      for (int i = from; i < to; i += step) {
        int at = i / ROW;
        int name = cohorts.order[at];
        DoubleVector w =
            load(shared.names.lossFactors, factorAt(name, i))
                .mul(splat(plan.model.severity[name] * perCell));
        DoubleVector p = load(shared.names.rows, (long) shared.names.rowAt[name] + (i & (ROW - 1)));
        DoubleVector third = fma(p, splat(-3), splat(1.5)).mul(w).mul(load(rows, by(at, 5, i)));
        DoubleVector second =
            fma(load(rows, by(at, 4, i)).add(third), w.add(w), load(rows, by(at, 3, i)));
        DoubleVector first = fma(second, splat(1).sub(p), load(rows, by(at, 1, i)));
        store(
            nameAdjoints.byLoss,
            ((long) name * ROW & shared.names.lossMask) + (i & (ROW - 1)),
            first.mul(splat(perCell)));
        store(
            bySeverity.lanes,
            (long) name * STEP,
            fma(
                first,
                p.mul(splat(plan.model.loss.perSeverity(name))),
                load(bySeverity.lanes, (long) name * STEP)));
      }
    }
  }

  private final class Survivors extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        long own = (long) (i / ROW) * STEP;
        store(
            jumps.lanes,
            own,
            fma(
                splat(1).sub(load(shared.names.rows, through(shared.names.rowAt, i))),
                load(shared.byProbability, i),
                load(jumps.lanes, own)));
      }
    }
  }
}
