package dev.cdo2.simd.convolution;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.get;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.Step;
import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.spi.DifferentiableAnywhere;
import dev.cdo2.internal.spi.JumpToDefaultSource;
import dev.cdo2.internal.spi.Traceable;
import dev.cdo2.simd.formula.Formula;
import dev.cdo2.simd.formula.Program;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The convolution method, with factor nodes across the lanes. The names' sums and the pools'
 * recursions are kernels of their own. The rest is recorded once as {@link Formula}s, which gives
 * its adjoint too.
 */
public final class VectorConvolution
    implements DifferentiableAnywhere, JumpToDefaultSource, Traceable {
  private final Columns columns;
  private static final double[][] NO_STRIKES = {};

  private final ConvolutionPlan plan;
  private final Cohorts cohorts;
  private final Workspace shared;
  private final Program program;
  private final Kernel sums;

  /** Each leaf's pool's mean and variance, in steps. */
  private final Program moments;

  private final Kernel momentSums;
  private final double[] panel = new double[ROW];
  private @Nullable ConvolutionAdjoint adjoint;

  /** By leaf, the slopes in its strikes, which the workspace is lent while a skew wants them. */
  private final double[][] byStrike;

  private int tranche;

  public VectorConvolution(Columns columns, ConvolutionPlan plan) {
    this.columns = columns;
    this.plan = plan;
    byStrike =
        plan.leaves.stream()
            .map(leaf -> new double[leaf.weights[0].length])
            .toArray(double[][]::new);
    cohorts = new Cohorts(plan);
    shared = new Workspace(columns, plan);
    program = new Program(columns, cohorts.inputs, formulas().trancheLosses);
    sums = cohorts.sums(shared.names, plan.cell, program.rows);
    moments =
        new Program(
            columns,
            cohorts.inputs,
            plan.leaves.stream()
                .flatMap(leaf -> new PoolFormulas(leaf, cohorts, plan.cell).meanAndVariance())
                .toList());
    momentSums = cohorts.sums(shared.names, plan.cell, moments.rows);
  }

  /** They are large, so they are recorded again when wanted, and not kept. */
  private MergeFormulas formulas() {
    return new MergeFormulas(
        plan,
        cohorts,
        plan.leaves.stream()
            .map(
                leaf ->
                    new PoolFormulas(leaf, cohorts, plan.cell)
                        .law(new CappedLossBlock(leaf, shared)))
            .toList());
  }

  @Override
  public void refresh() {
    shared.refresh();
  }

  private void place(int date, double low, double high) {
    Panel.place(low, high, panel);
    place(date, panel);
  }

  private void place(int date, double[] nodes) {
    plan.follow(date);
    shared.date = date;
    shared.names.evaluate(date, nodes);
  }

  @Override
  public Survey survey() {
    return plan.survey;
  }

  @Override
  public void describe(int date) {
    plan.describe(date);
  }

  @Override
  public void survey(int date, double[] nodes) {
    place(date, nodes);
    momentSums.run(0, cohorts.count);
    moments.run();
    for (int leaf = 0; leaf < plan.leaves.size(); leaf++) {
      double step = plan.leaves.get(leaf).plan.step;
      for (int node = 0; node < ROW; node++) {
        plan.surveyed(
            leaf,
            node,
            step * get(moments.rows, (long) moments.outputAt[2 * leaf] + node),
            step * step * get(moments.rows, (long) moments.outputAt[2 * leaf + 1] + node));
      }
    }
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    Panel.place(low, high, panel);
    evaluate(date, panel, out);
  }

  @Override
  public void evaluate(int date, double[] nodes, double[] out) {
    place(date, nodes);
    sums.run(0, cohorts.count);
    program.run();
    for (int t = 0; t < plan.payoff.tranches; t++) {
      program.read(t, out, t * ROW);
    }
  }

  private ConvolutionAdjoint adjoint() {
    if (adjoint == null) {
      adjoint = new ConvolutionAdjoint(columns, plan, cohorts, shared, formulas().trancheLosses);
    }
    return adjoint;
  }

  /** Under a skew the laws' own errors are larger than what panels would mend. */
  @Override
  public boolean takesTheNodesOfThePrice() {
    return plan.transform != null;
  }

  @Override
  public boolean differentiate(int tranche) {
    this.tranche = tranche;
    return shared.reserve();
  }

  @Override
  public void addGradient(int date, double low, double high, double[] weights, Gradient out) {
    Panel.place(low, high, panel);
    addGradient(date, panel, weights, out);
  }

  @Override
  public void addGradient(int date, double[] nodes, double[] weights, Gradient out) {
    place(date, nodes);
    if (out.laws != null && shared.byStrike.length == 0) {
      shared.byStrike = byStrike;
    }
    adjoint().addGradient(tranche, weights);
  }

  @Override
  public void finishDate(int date, Gradient out) {
    adjoint().finishDate(date, out);
    if (out.laws != null) {
      for (int leaf = 0; leaf < shared.byStrike.length; leaf++) {
        plan.leaves.get(leaf).addSlopes(date, byStrike[leaf], out.laws);
        Arrays.fill(byStrike[leaf], 0);
      }
      shared.byStrike = NO_STRIKES;
    }
  }

  @Override
  public void addJumps(int date, double low, double high, double[] weights, Jumps out) {
    place(date, low, high);
    adjoint().addJumps(weights, out);
  }

  @Override
  public boolean startJumps() {
    // Under equity children, or among few names, one default is too large a step for a slope.
    return plan.fixedLosses
        && !plan.payoff.isSummed()
        && IntStream.range(0, plan.payoff.names).allMatch(plan.payoff::isSmall)
        && shared.reserve();
  }

  @Override
  public List<Step> trace(int date, double low, double high, int node) {
    MergeFormulas formulas = formulas();
    int leaves = formulas.leaves.size();
    List<Formula> outputs = new ArrayList<>(formulas.trancheLosses);
    formulas.leaves.forEach(leaf -> outputs.add(leaf.sums[0]));
    Arrays.stream(formulas.covariance).forEach(row -> Collections.addAll(outputs, row));
    try (Columns scratch = new Columns()) {
      Program traced = new Program(scratch, cohorts.inputs, outputs);
      place(date, low, high);
      cohorts.sums(shared.names, plan.cell, traced.rows).run(0, cohorts.count);
      traced.run();
      double[] values =
          Arrays.stream(traced.outputAt)
              .mapToDouble(at -> get(traced.rows, (long) at + node))
              .toArray();
      int tranches = plan.payoff.tranches;
      return plan.steps(
          a -> values[tranches + a],
          (a, b) -> values[tranches + leaves + a * (a - 1) / 2 + b],
          Arrays.copyOf(values, tranches));
    }
  }

  @Override
  public void close() {
    shared.close();
    columns.close();
  }
}
