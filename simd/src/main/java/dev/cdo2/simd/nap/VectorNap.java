package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.get;

import dev.cdo2.deal.Layer;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.NapSteps;
import dev.cdo2.engine.ParentLaw;
import dev.cdo2.engine.Traceable;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.pools.Overlaps;
import dev.cdo2.simd.pools.PoolMoments;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Kreinin's normal approximation with the factor nodes of a panel across the vector lanes. */
public final class VectorNap implements ConditionalLoss, Traceable {
  private final Columns columns;
  private final Structure structure;
  private final PoolMoments pools;
  private final ChildMoments children;
  private final ParentMoments parent;
  private final NormalTranches normal;
  private final @Nullable BetaTranches beta;

  public VectorNap(Columns columns, Structure structure, Portfolio portfolio, ParentLaw law) {
    this.columns = columns;
    this.structure = structure;
    pools = new PoolMoments(columns, structure, portfolio);
    children = new ChildMoments(columns, structure, pools);
    parent = new ParentMoments(columns, structure, pools, children);
    int[] varianceAt = new int[structure.tranches];
    Arrays.fill(varianceAt, ROW);
    normal =
        new NormalTranches(
            columns,
            parent.moments,
            new int[structure.tranches],
            varianceAt,
            structure.attach,
            structure.width);
    beta =
        law == ParentLaw.BETA ? new BetaTranches(columns, structure, parent.moments, normal) : null;
  }

  @Override
  public void refresh() {
    pools.refresh();
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    pools.evaluate(date, low, high);
    children.run();
    parent.run();
    if (beta == null) {
      normal.run();
    } else {
      beta.run();
    }
    Columns.read(beta == null ? normal.mean : beta.mean, out, structure.tranches * ROW);
  }

  @Override
  public List<Traceable.Step> trace(int date, double low, double high, int node) {
    NapSteps steps = new NapSteps(structure);
    double[] losses = new double[structure.tranches * ROW];
    evaluate(date, low, high, losses);
    pools.traceProbabilities(date, low, high, node, steps.probability);
    for (int j = 0; j < structure.pools; j++) {
      steps.poolMean[j] = get(pools.moments, j * ROW + node);
      for (int k = 0; k <= j; k++) {
        int row = pools.overlaps.covarianceRow(j, k);
        steps.poolCovariance[j][k] =
            row == Overlaps.NONE ? 0 : get(pools.moments, row * ROW + node);
      }
    }
    Layer[] layers = structure.layers;
    for (int j = 0; j < layers.length; j++) {
      steps.childMean[j] = get(children.tranches.mean, j * ROW + node);
      steps.childCovariance[j][j] =
          get(children.variance, j * ROW + node) / (layers[j].weight() * layers[j].weight());
    }
    for (ChildPairs.Selection pairs : List.of(parent.pairs.series, parent.pairs.nearOne)) {
      for (int row = 0; row < pairs.count; row++) {
        int j = pairs.first[row] / ROW;
        int k = pairs.second[row] / ROW;
        steps.childCovariance[j][k] =
            get(pairs.value, row * ROW + node) / (layers[j].weight() * layers[k].weight());
      }
    }
    steps.parentMean = get(parent.moments, node);
    steps.parentVariance = get(parent.moments, ROW + node);
    Arrays.setAll(steps.trancheLoss, t -> losses[t * ROW + node]);
    return steps.list();
  }

  @Override
  public void close() {
    columns.close();
  }
}
