package dev.cdo2.simd.convolution;

import static dev.cdo2.simd.lanes.Lanes.ROW;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.spi.DifferentiableAnywhere;
import dev.cdo2.internal.spi.PoolInputs;
import dev.cdo2.simd.formula.Formula;
import dev.cdo2.simd.formula.Program;
import dev.cdo2.simd.lanes.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The convolution method on pools that some {@link PoolInputs} describe, with factor nodes across
 * the lanes.
 */
public final class VectorMerges implements DifferentiableAnywhere {
  private final Columns columns;
  private final ConvolutionPlan plan;
  private final PoolInputs pools;
  private final List<Formula> inputs;
  private final Program program;
  private final double[] values;
  private final double[] slopes;
  private final double[] panel = new double[ROW];

  /** It takes the inputs and then a row of weights for each tranche. */
  private @Nullable Program adjoint;

  private final double[] seeds;
  private int tranche;

  public VectorMerges(Columns columns, ConvolutionPlan plan, PoolInputs pools) {
    this.columns = columns;
    this.plan = plan;
    this.pools = pools;
    inputs = Stream.generate(Formula::input).limit(pools.count()).toList();
    program = new Program(columns, inputs, trancheLosses());
    values = new double[inputs.size() * ROW];
    slopes = values.clone();
    seeds = new double[plan.payoff.tranches * ROW];
  }

  private List<Formula> trancheLosses() {
    int leaves = plan.leaves.size();
    return new MergeFormulas(
            plan,
            IntStream.range(0, leaves)
                .mapToObj(
                    a ->
                        CountLaw.of(
                            plan.leaves.get(a), k -> inputs.get(pools.capped(a, k)), plan.cell))
                .toList(),
            ofGroups(2),
            ofGroups(3),
            IntStream.range(0, leaves)
                .mapToObj(this::loadings)
                .toArray(MergeFormulas.Loading[][]::new))
        .trancheLosses;
  }

  private Formula[] ofGroups(int order) {
    return IntStream.range(0, plan.payoff.nameGroups.length)
        .mapToObj(g -> inputs.get(pools.ofGroup(g, order)))
        .toArray(Formula[]::new);
  }

  private MergeFormulas.Loading[] loadings(int leaf) {
    return IntStream.range(0, pools.parts())
        .mapToObj(
            k ->
                new MergeFormulas.Loading(
                    inputs.get(pools.ofPart(leaf, k, 2)), inputs.get(pools.ofPart(leaf, k, 3))))
        .toArray(MergeFormulas.Loading[]::new);
  }

  @Override
  public void refresh() {
    pools.refresh();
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
    pools.survey(date, nodes);
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    Panel.place(low, high, panel);
    evaluate(date, panel, out);
  }

  @Override
  public void evaluate(int date, double[] nodes, double[] out) {
    pools.write(date, nodes, values);
    Columns.write(values, program.rows);
    program.run();
    for (int t = 0; t < plan.payoff.tranches; t++) {
      program.read(t, out, t * ROW);
    }
  }

  @Override
  public boolean differentiate(int tranche) {
    this.tranche = tranche;
    return true;
  }

  @Override
  public void addGradient(int date, double low, double high, double[] weights, Gradient out) {
    Panel.place(low, high, panel);
    addGradient(date, panel, weights, out);
  }

  @Override
  public void addGradient(int date, double[] nodes, double[] weights, Gradient out) {
    if (adjoint == null) {
      adjoint = Program.adjoint(columns, inputs, trancheLosses());
    }
    pools.write(date, nodes, values);
    Columns.write(values, adjoint.rows);
    Arrays.fill(seeds, 0);
    System.arraycopy(weights, 0, seeds, tranche * ROW, ROW);
    MemorySegment.copy(
        seeds, 0, adjoint.rows, ValueLayout.JAVA_DOUBLE, 8L * values.length, seeds.length);
    adjoint.run();
    for (int input = 0; input < inputs.size(); input++) {
      adjoint.read(input, slopes, input * ROW);
    }
    pools.passBack(slopes);
  }

  @Override
  public void finishDate(int date, Gradient out) {
    pools.finishDate(date, out);
  }

  @Override
  public void close() {
    pools.close();
    columns.close();
  }
}
