package dev.cdo2.internal.reference;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Outcomes;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import java.util.Arrays;

/**
 * A reference method that works on one factor node at a time, from the names' default
 * probabilities.
 */
abstract class NodeByNode implements ConditionalLoss {
  final ResolvedTrade payoff;
  final FactorModel model;

  /** Given the factor, each name's chance of having defaulted, and its loss if it has. */
  final double[] probability;

  final double[] loss;

  /** What a method writes: each tranche's conditional expected loss. */
  final double[] trancheLoss;

  /** The date that the probabilities are for. */
  int date;

  private final double[] panel = new double[Panel.NODES];
  private final Outcomes outcomes;

  NodeByNode(ResolvedTrade payoff, FactorModel model) {
    this.payoff = payoff;
    this.model = model;
    probability = new double[payoff.names];
    loss = new double[payoff.names];
    trancheLoss = new double[payoff.tranches];
    outcomes = model.loss.newOutcomes();
  }

  /** Works out {@link #trancheLoss} from {@link #probability}. */
  abstract void condition();

  @Override
  public void refresh() {
    model.loss.prepare();
  }

  @Override
  public final void evaluate(int date, double low, double high, double[] out) {
    Panel.place(low, high, panel);
    evaluate(date, panel, out);
  }

  /** The same on any row of nodes. */
  public final void evaluate(int date, double[] nodes, double[] out) {
    for (int node = 0; node < Panel.NODES; node++) {
      probabilities(date, nodes[node]);
      condition();
      for (int t = 0; t < payoff.tranches; t++) {
        out[t * Panel.NODES + node] = trancheLoss[t];
      }
    }
  }

  /** Writes the chance that each name has defaulted by the date, given the standard normal x. */
  public final void probabilities(int date, double x) {
    this.date = date;
    double factor = model.copula.factor.fromNormal(x);
    for (int name = 0; name < probability.length; name++) {
      match(name, model.loss.given(name, date, factor, outcomes));
    }
  }

  /**
   * Gives a name the one loss, and the chance of it, that have the mean and variance of its
   * outcomes.
   */
  private void match(int name, Outcomes own) {
    double mean = 0;
    double square = 0;
    for (int s = 0; s < own.count; s++) {
      mean += own.chance[s] * own.value[s];
      square += own.chance[s] * own.value[s] * own.value[s];
    }
    loss[name] = own.count == 1 ? own.value[0] : mean > 0 ? square / mean : model.severity[name];
    probability[name] =
        own.count == 1 ? own.chance[0] : mean > 0 ? Math.min(1, mean / loss[name]) : 0;
  }

  /** Given the factor names are independent, so their means and covariances add up. */
  final void poolMoments(double[] mean, double[][] covariance) {
    Arrays.fill(mean, 0);
    for (double[] row : covariance) {
      Arrays.fill(row, 0);
    }
    for (NameGroup nameGroup : payoff.nameGroups) {
      for (int name = nameGroup.from; name < nameGroup.to; name++) {
        double p = probability[name];
        for (int j = 0; j < nameGroup.pools.length; j++) {
          double lossInJ = nameGroup.shares[j] * loss[name];
          mean[nameGroup.pools[j]] += lossInJ * p;
          for (int k = 0; k <= j; k++) {
            double lossInK = nameGroup.shares[k] * loss[name];
            covariance[nameGroup.pools[j]][nameGroup.pools[k]] += lossInJ * lossInK * p * (1 - p);
          }
        }
      }
    }
  }

  /** Adds the tranches' losses for one value of the top sum, with its weight. */
  final void addOutcome(double top, double weight) {
    for (int t = 0; t < payoff.tranches; t++) {
      trancheLoss[t] += weight * payoff.trancheLoss(t, top);
    }
  }
}
