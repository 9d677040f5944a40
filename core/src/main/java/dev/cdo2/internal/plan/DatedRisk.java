package dev.cdo2.internal.plan;

import dev.cdo2.internal.engine.DatedLoss;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plan's gradient and jumps to default over its dates. If every name's cumulative hazard is a
 * multiple of one curve, they are interpolated as the losses are, on dates enough for each to be
 * within the tolerance. Otherwise they take the {@link SlopeDates}, or every date at a tolerance
 * finer than the default.
 */
final class DatedRisk {
  /** How far a name's curve may be from a multiple of the others', as a share of its last value. */
  private static final double ROUNDING = 1e-9;

  private final DatedLoss sum;
  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final @Nullable DateEstimate estimate;
  private final IntFunction<double[]> integrated;
  private final int dates;

  /** By date: the curves' common shape, which is 1 at maturity. */
  private final double[] shape;

  /** At {@code node * dates + date}: the weight of a node's value in a date's. */
  private double[] weights;

  private final double[] ofOneShape;
  private final @Nullable SlopeDates spaced;

  private final double[] shares;
  private final double[] oneRow;
  private @Nullable Gradient atOneDate;

  /** The dates on which the weights rest; none if every date is taken. */
  private int[] nodes = new int[0];

  private int count;
  private boolean planned;

  /** The function gives a table that has a date's integral. */
  DatedRisk(
      DatedLoss sum,
      ResolvedTrade payoff,
      FactorModel model,
      @Nullable DateEstimate estimate,
      @Nullable SlopeDates spaced,
      IntFunction<double[]> integrated) {
    this.spaced = spaced;
    this.sum = sum;
    this.payoff = payoff;
    this.model = model;
    this.estimate = estimate;
    this.integrated = integrated;
    dates = model.dates;
    shape = new double[dates];
    shares = new double[dates];
    oneRow = new double[payoff.sides() * dates];
    ofOneShape = new double[estimate == null ? 0 : estimate.curve.nodes.length * dates];
    weights = ofOneShape;
  }

  void marketMoved() {
    planned = false;
  }

  private void plan() {
    if (planned) {
      return;
    }
    planned = true;
    count = 0;
    // Those weights take a value to be 0 today, and a jump is not.
    if (estimate != null && !sum.addsJumpsToGradient() && hasOneShape() && estimate.start()) {
      nodes = estimate.curve.nodes;
      weights = ofOneShape;
      while (count == 0 && estimate.curve.count < nodes.length) {
        estimate.add(integrated.apply(estimate.next()));
        count =
            estimate.curve.count > estimate.fewest && estimate.change <= 1 && estimate.excess <= 1
                ? estimate.curve.count
                : 0;
      }
      estimate.curve.weigh(weights);
    }
    if (count == 0 && spaced != null) {
      nodes = spaced.nodes;
      count = nodes.length;
      weights = spaced.weights;
      Arrays.fill(shape, 1);
    }
  }

  private boolean hasOneShape() {
    double[] hazard = model.cumulativeHazard;
    boolean found = false;
    for (int first = 0; first < hazard.length; first += dates) {
      double last = hazard[first + dates - 1];
      for (int d = 0; d < dates && last > 0 && !found; d++) {
        shape[d] = hazard[first + d] / last;
      }
      found |= last > 0;
      for (int d = 0; d < dates; d++) {
        if (!(Math.abs(hazard[first + d] - last * shape[d]) <= ROUNDING * last)) {
          return false;
        }
      }
    }
    return found;
  }

  /**
   * A loss's slope in a name's hazard at its own date, times that hazard, is as smooth in time as
   * the loss.
   */
  boolean addGradient(int tranche, double[] byRow, double scale, Gradient out) {
    Arrays.fill(oneRow, 0);
    if (!sum.addGradient(tranche, oneRow, scale, out)) {
      return false;
    }
    plan();
    if (count > 0) {
      return addBetween(tranche, byRow, scale, out);
    }
    if (sum.addsJumpsToGradient()) {
      boolean added = sum.addGradient(tranche, byRow, scale, out);
      sum.finishGradient(out);
      return added;
    }
    boolean whole = true;
    for (int date = dates - 1; date >= 0; date--) {
      for (int row = date; row < byRow.length; row += dates) {
        oneRow[row] = byRow[row];
      }
      whole &= addDate(tranche, date, scale, out);
    }
    return whole;
  }

  /** Adds the gradient of the one date that has weights, and takes those away. */
  private boolean addDate(int tranche, int date, double scale, Gradient out) {
    boolean whole =
        sum.addGradient(tranche, oneRow, scale, out)
            && (out.laws == null || out.laws.moveTo(date, out));
    sum.finishGradient(out);
    Arrays.fill(oneRow, 0);
    return whole;
  }

  private boolean addBetween(int tranche, double[] byRow, double scale, Gradient out) {
    if (atOneDate == null) {
      atOneDate = new Gradient(model, out.betaByPart.length);
    }
    atOneDate.laws = out.laws;
    boolean whole = true;
    for (int side = 0; side < byRow.length; side += dates) {
      for (int n = 0; n < count; n++) {
        oneRow[side + nodes[n]] = 1;
        whole &= addDate(tranche, nodes[n], scale, atOneDate);
        double weight = 0;
        for (int d = 0; d < dates; d++) {
          weight += byRow[side + d] * weights[n * dates + d];
          shares[d] = byRow[side + d] * weights[n * dates + d] * shape[nodes[n]] / shape[d];
        }
        atOneDate.moveTo(out, nodes[n], shares, weight);
      }
    }
    return whole;
  }

  boolean addJumps(Jumps out) {
    plan();
    boolean[] taken = new boolean[dates];
    Arrays.fill(taken, count == 0);
    IntStream.range(0, count).forEach(n -> taken[nodes[n]] = true);
    if (!sum.addJumps(taken, out)) {
      return false;
    }
    for (int name = 0; name < payoff.names && count > 0; name++) {
      for (int t = 0; t < payoff.tranches; t++) {
        out.error[name][t] *= (double) dates / count;
      }
    }
    if (count > 0) {
      interpolateJumps(payoff, model.state.loss, 0, taken, out.change);
      interpolateJumps(payoff, payoff.size, 0, taken, out.atZero);
    }
    if (count > 0 && payoff.writeDowns != null) {
      interpolateJumps(
          payoff.writeDowns, model.state.recovered, dates * payoff.tranches, taken, out.change);
      interpolateJumps(
          payoff.writeDowns, new double[payoff.names], dates * payoff.tranches, taken, out.atZero);
    }
    return true;
  }

  /** Less what the default costs at once, a jump starts from 0 as a loss does. */
  private void interpolateJumps(
      ResolvedTrade seen, double[] severity, int offset, boolean[] taken, double[][] jumps) {
    double[] sums = new double[seen.sums];
    for (NameGroup group : seen.nameGroups) {
      for (int name = group.from; name < group.to; name++) {
        Arrays.fill(sums, 0);
        for (int j = 0; j < group.pools.length; j++) {
          sums[group.pools[j]] = group.shares[j] * severity[name];
        }
        double top = seen.topLoss(sums);
        double[] change = jumps[name];
        for (int t = 0; t < seen.tranches; t++) {
          double atOnce = seen.trancheLoss(t, top);
          for (int d = 0; d < dates; d++) {
            double value = atOnce;
            for (int n = 0; n < count && !taken[d]; n++) {
              value +=
                  weights[n * dates + d] * (change[offset + nodes[n] * seen.tranches + t] - atOnce);
            }
            change[offset + d * seen.tranches + t] =
                taken[d] ? change[offset + d * seen.tranches + t] : value;
          }
        }
      }
    }
  }
}
