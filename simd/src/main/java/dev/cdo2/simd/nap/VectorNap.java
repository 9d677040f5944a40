package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.get;

import dev.cdo2.internal.lattice.ChildSurvey;
import dev.cdo2.internal.lattice.NapSteps;
import dev.cdo2.internal.lattice.ParentLaw;
import dev.cdo2.internal.lattice.Step;
import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.Differentiable;
import dev.cdo2.internal.spi.JumpToDefaultSource;
import dev.cdo2.internal.spi.Localised;
import dev.cdo2.internal.spi.Traceable;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.pools.Overlaps;
import dev.cdo2.simd.pools.PoolMoments;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Kreinin's normal approximation with the factor nodes of a panel across the vector lanes. */
public final class VectorNap implements Localised, Traceable, Differentiable, JumpToDefaultSource {
  final Columns columns;
  final ResolvedTrade payoff;
  final FactorModel model;
  final ParentLaw law;
  final PoolMoments pools;
  final ChildMoments children;
  final ParentMoments parent;
  final ParentTranches tranches;
  private final ChildSurvey strikes;
  private final double[] panel = new double[ROW];
  private @Nullable NapAdjoint adjoint;
  private @Nullable NapJumps jumps;

  public VectorNap(Columns columns, ResolvedTrade payoff, FactorModel model, ParentLaw law) {
    this.columns = columns;
    this.payoff = payoff;
    pools = new PoolMoments(columns, payoff, model);
    children = new ChildMoments(columns, payoff, pools);
    parent = new ParentMoments(columns, payoff, model.dates, pools, children);
    this.model = model;
    this.law = law;
    strikes = new ChildSurvey(payoff, model);
    tranches =
        new ParentTranches(columns, payoff, parent.moments, law, payoff.attach, payoff.width);
  }

  @Override
  public void refresh() {
    pools.refresh();
    strikes.refresh();
  }

  @Override
  public Survey survey() {
    return strikes.survey;
  }

  @Override
  public void survey(int date, double[] nodes) {
    pools.evaluate(date, nodes, 0, 0, Long.MAX_VALUE);
    for (int pool = 0; pool < payoff.pools; pool++) {
      long variance = (long) pools.overlaps.covarianceRow(pool, pool) * ROW;
      for (int node = 0; node < ROW; node++) {
        strikes.put(
            pool,
            node,
            get(pools.moments, (long) pool * ROW + node),
            get(pools.moments, variance + node));
      }
    }
  }

  @Override
  public void evaluate(int date, double[] nodes, double[] out) {
    long since = parent.tables.open(date, nodes);
    pools.evaluate(date, nodes, strikes.survey.low, strikes.survey.high, since);
    finish(since, out);
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    Panel.place(low, high, panel);
    long since = parent.tables.open(date, panel);
    pools.evaluate(date, low, high, since);
    finish(since, out);
  }

  private void finish(long since, double[] out) {
    children.run();
    parent.update(since);
    tranches.run();
    Columns.read(tranches.mean, out, payoff.tranches * ROW);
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
  public boolean startJumps() {
    return !model.loss.isMarkedAgain();
  }

  @Override
  public void addJumps(int date, double low, double high, double[] weights, Jumps out) {
    if (jumps == null) {
      jumps = new NapJumps(this);
    }
    jumps.add(date, low, high, weights, out);
  }

  @Override
  public List<Step> trace(int date, double low, double high, int node) {
    NapSteps steps = new NapSteps(payoff);
    double[] losses = new double[payoff.tranches * ROW];
    pools.evaluate(date, low, high);
    fromPools();
    Columns.read(tranches.mean, losses, losses.length);
    pools.traceProbabilities(date, low, high, node, steps.probability);
    for (int j = 0; j < payoff.pools; j++) {
      steps.poolMean[j] = get(pools.moments, j * ROW + node);
      for (int k = 0; k <= j; k++) {
        int row = pools.overlaps.covarianceRow(j, k);
        steps.poolCovariance[j][k] =
            row == Overlaps.NONE ? 0 : get(pools.moments, row * ROW + node);
      }
    }
    Layer[] layers = payoff.layers;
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
            get(parent.tables.column, pairs.place[row] + node)
                / (layers[j].weight() * layers[k].weight());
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
