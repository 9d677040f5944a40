package dev.cdo2.internal.reference;

import dev.cdo2.internal.math.Cholesky;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.AmcConditionalLoss;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Shelton's method: given the factor, the pools' losses are drawn as jointly normal and tranched.
 */
final class ReferenceAmc extends NodeByNode implements AmcConditionalLoss {
  private final @Nullable PoolTransform transform;
  private final double[] mean;
  private final double[][] covariance;
  private final double[][] root;
  private final double[] sums;
  private double[] normals;
  private int points = 1;

  /** Until it is given points it has just the origin, which is the large-pool limit. */
  ReferenceAmc(ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform) {
    super(payoff, model);
    this.transform = transform;
    mean = new double[payoff.pools];
    covariance = new double[payoff.pools][payoff.pools];
    root = new double[payoff.pools][payoff.pools];
    sums = new double[payoff.sums];
    normals = new double[payoff.pools];
  }

  @Override
  public void setPoints(double[] normals, int points) {
    this.normals = normals;
    this.points = points;
  }

  @Override
  void condition() {
    poolMoments(mean, covariance);
    Cholesky.factor(covariance, root);
    Arrays.fill(trancheLoss, 0);
    for (int point = 0; point < points; point++) {
      for (int sign = -1; sign <= 1; sign += 2) {
        for (int j = 0; j < mean.length; j++) {
          sums[j] = mean[j];
          for (int k = 0; k <= j; k++) {
            sums[j] += sign * root[j][k] * normals[point * mean.length + k];
          }
          sums[j] = transform == null ? sums[j] : transform.apply(j, date, sums[j], 0, 0);
        }
        addOutcome(payoff.topLoss(sums), 0.5 / points);
      }
    }
  }
}
