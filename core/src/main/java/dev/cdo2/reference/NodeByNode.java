package dev.cdo2.reference;

import dev.cdo2.deal.Holding;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.factor.Panel;
import java.util.Arrays;

/**
 * A reference method that works on one factor node at a time, from the names' default
 * probabilities.
 */
abstract class NodeByNode implements ConditionalLoss {
  final Structure structure;
  final Portfolio portfolio;

  /** Given the factor, each name's chance of having defaulted. */
  final double[] probability;

  /** What a method writes: each tranche's conditional expected loss. */
  final double[] trancheLoss;

  /** The date that the probabilities are for. */
  int date;

  private double[] thresholds = new double[0];

  NodeByNode(Structure structure, Portfolio portfolio) {
    this.structure = structure;
    this.portfolio = portfolio;
    probability = new double[structure.names];
    trancheLoss = new double[structure.tranches];
  }

  /** Works out {@link #trancheLoss} from {@link #probability}. */
  abstract void condition();

  @Override
  public void refresh() {
    thresholds = portfolio.thresholds();
  }

  @Override
  public final void evaluate(int date, double low, double high, double[] out) {
    for (int node = 0; node < Panel.NODES; node++) {
      probabilities(date, Panel.node(node, low, high));
      condition();
      for (int t = 0; t < structure.tranches; t++) {
        out[t * Panel.NODES + node] = trancheLoss[t];
      }
    }
  }

  /** Writes the chance that each name has defaulted by the date, given the standard normal x. */
  public final void probabilities(int date, double x) {
    this.date = date;
    double factor = portfolio.copula.factor.fromNormal(x);
    for (int name = 0; name < probability.length; name++) {
      probability[name] =
          portfolio.conditionalProbability(name, thresholds[name * portfolio.dates + date], factor);
    }
  }

  /** Given the factor names are independent, so their means and covariances add up. */
  final void poolMoments(double[] mean, double[][] covariance) {
    Arrays.fill(mean, 0);
    for (double[] row : covariance) {
      Arrays.fill(row, 0);
    }
    for (Holding holding : structure.holdings) {
      for (int name = holding.from; name < holding.to; name++) {
        double p = probability[name];
        for (int j = 0; j < holding.pools.length; j++) {
          double lossInJ = holding.shares[j] * portfolio.severity[name];
          mean[holding.pools[j]] += lossInJ * p;
          for (int k = 0; k <= j; k++) {
            double lossInK = holding.shares[k] * portfolio.severity[name];
            covariance[holding.pools[j]][holding.pools[k]] += lossInJ * lossInK * p * (1 - p);
          }
        }
      }
    }
  }

  /** Adds the tranches' losses for one value of the top sum, with its weight. */
  final void addOutcome(double top, double weight) {
    for (int t = 0; t < structure.tranches; t++) {
      trancheLoss[t] += weight * structure.trancheLoss(t, top);
    }
  }
}
