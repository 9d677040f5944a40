package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.get;

import dev.cdo2.deal.Layer;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.Differentiable;
import dev.cdo2.engine.Gradient;
import dev.cdo2.engine.Jumping;
import dev.cdo2.engine.Jumps;
import dev.cdo2.engine.NapSteps;
import dev.cdo2.engine.ParentLaw;
import dev.cdo2.engine.Traceable;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.pools.Overlaps;
import dev.cdo2.simd.pools.PoolMoments;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Kreinin's normal approximation with the factor nodes of a panel across the vector lanes. */
public final class VectorNap implements ConditionalLoss, Traceable, Differentiable, Jumping {
  final Columns columns;
  final Structure structure;
  final Portfolio portfolio;
  final ParentLaw law;
  final PoolMoments pools;
  final ChildMoments children;
  final ParentMoments parent;
  final ParentTranches tranches;
  private @Nullable NapAdjoint adjoint;
  private @Nullable NapJumps jumps;

  public VectorNap(Columns columns, Structure structure, Portfolio portfolio, ParentLaw law) {
    this.columns = columns;
    this.structure = structure;
    pools = new PoolMoments(columns, structure, portfolio);
    children = new ChildMoments(columns, structure, pools);
    parent = new ParentMoments(columns, structure, pools, children);
    this.portfolio = portfolio;
    this.law = law;
    tranches =
        new ParentTranches(
            columns, structure, parent.moments, law, structure.attach, structure.width);
  }

  @Override
  public void refresh() {
    pools.refresh();
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    pools.evaluate(date, low, high);
    fromPools();
    Columns.read(tranches.mean, out, structure.tranches * ROW);
  }

  /** Steps 4 to 7, from the pools' moments as they stand. */
  void fromPools() {
    children.run();
    parent.run();
    tranches.run();
  }

  @Override
  public boolean differentiate(int tranche) {
    if (adjoint == null) {
      adjoint = new NapAdjoint(this);
    }
    adjoint.choose(tranche);
    return true;
  }

  @Override
  public void addGradient(int date, double low, double high, double[] weights, Gradient out) {
    Objects.requireNonNull(adjoint).add(date, low, high, weights);
  }

  @Override
  public void finishDate(int date, Gradient out) {
    Objects.requireNonNull(adjoint).pools.finishDate(date, out);
  }

  @Override
  public void addJumps(int date, double low, double high, double[] weights, Jumps out) {
    if (jumps == null) {
      jumps = new NapJumps(this);
    }
    jumps.add(date, low, high, weights, out);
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
