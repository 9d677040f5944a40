package dev.cdo2.internal.reference;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.Localised;
import dev.cdo2.internal.spi.PoolInputs;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The convolution method on pools that some {@link PoolInputs} describe, one factor node at a time.
 */
final class ReferenceMerges implements Localised {
  private static final int NODES = Panel.NODES;

  private final ConvolutionPlan plan;
  private final PoolInputs pools;
  private final Merges merges;
  private final double[] inputs;

  ReferenceMerges(ConvolutionPlan plan, PoolInputs pools) {
    this.plan = plan;
    this.pools = pools;
    merges = new Merges(plan, pools.parts());
    inputs = new double[pools.count() * NODES];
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
    double[] panel = new double[NODES];
    Panel.place(low, high, panel);
    evaluate(date, panel, out);
  }

  @Override
  public void evaluate(int date, double[] nodes, double[] out) {
    pools.write(date, nodes, inputs);
    double[] losses = new double[plan.payoff.tranches];
    for (int node = 0; node < NODES; node++) {
      take(node);
      merges.run(losses);
      for (int t = 0; t < losses.length; t++) {
        out[t * NODES + node] = losses[t];
      }
    }
  }

  private void take(int node) {
    IntToDoubleFunction input = at -> inputs[at * NODES + node];
    Arrays.setAll(merges.second, g -> input.applyAsDouble(pools.ofGroup(g, 2)));
    Arrays.setAll(merges.third, g -> input.applyAsDouble(pools.ofGroup(g, 3)));
    IntStream.range(0, plan.leaves.size())
        .forEach(
            a -> {
              merges.take(
                  a,
                  IntStream.range(0, plan.leaves.get(a).strikes(0).length)
                      .mapToDouble(k -> plan.cell * input.applyAsDouble(pools.capped(a, k)))
                      .toArray());
              Arrays.setAll(merges.secondRoots[a], k -> input.applyAsDouble(pools.ofPart(a, k, 2)));
              Arrays.setAll(merges.thirdRoots[a], k -> input.applyAsDouble(pools.ofPart(a, k, 3)));
            });
  }

  @Override
  public void close() {
    pools.close();
  }
}
