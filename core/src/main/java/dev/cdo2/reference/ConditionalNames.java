package dev.cdo2.reference;

import dev.cdo2.deal.Holding;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import java.util.Arrays;

/** Each name's default probability given the factor, and the pools' moments that follow. */
final class ConditionalNames {
  private final Structure structure;
  private final Portfolio portfolio;
  private final double[] threshold;
  private int thresholdDate = -1;

  ConditionalNames(Structure structure, Portfolio portfolio) {
    this.structure = structure;
    this.portfolio = portfolio;
    threshold = new double[structure.names];
  }

  /** Forgets what was worked out from the market. */
  void refresh() {
    thresholdDate = -1;
  }

  /** The chance that each name has defaulted by the date, given the factor. */
  void probabilities(int date, double factor, double[] out) {
    for (int name = 0; name < out.length; name++) {
      if (date != thresholdDate) {
        threshold[name] = portfolio.threshold(name, date);
      }
      out[name] = portfolio.conditionalProbability(name, threshold[name], factor);
    }
    thresholdDate = date;
  }

  /** Given the factor names are independent, so their means and covariances add up. */
  void poolMoments(double[] probability, double[] mean, double[][] covariance) {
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
}
