package dev.cdo2.internal.lattice;

import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The intermediate values of Kreinin's method at one factor node. Matrices are lower triangles. */
public final class NapSteps {
  public final double[] probability;
  public final double[] poolMean;
  public final double[][] poolCovariance;
  public final double[] childMean;
  public final double[][] childCovariance;
  public double parentMean;
  public double parentVariance;
  public final double[] trancheLoss;

  private final ResolvedTrade payoff;

  public NapSteps(ResolvedTrade payoff) {
    this.payoff = payoff;
    probability = new double[payoff.names];
    poolMean = new double[payoff.pools];
    poolCovariance = triangle(payoff.pools);
    childMean = new double[payoff.layers.length];
    childCovariance = triangle(payoff.layers.length);
    trancheLoss = new double[payoff.tranches];
  }

  private static double[][] triangle(int size) {
    return IntStream.range(0, size).mapToObj(row -> new double[row + 1]).toArray(double[][]::new);
  }

  /** A copy of the values, with names in the market's order. */
  public List<Step> list() {
    double pool = Arrays.stream(payoff.layers).mapToDouble(Layer::detach).max().orElseThrow();
    double child = Arrays.stream(payoff.layers).mapToDouble(Layer::width).max().orElseThrow();
    double parent = payoff.base;
    double[] inMarketOrder =
        IntStream.range(0, payoff.names)
            .boxed()
            .sorted(Comparator.comparingInt(name -> payoff.marketIndex[name]))
            .mapToDouble(name -> probability[name])
            .toArray();
    return List.of(
        new Step("conditional default probabilities", 1, inMarketOrder),
        new Step("pool means", pool, poolMean.clone()),
        new Step("pool covariances", pool * pool, flat(poolCovariance)),
        new Step("child means", child, childMean.clone()),
        new Step("child covariances", child * child, flat(childCovariance)),
        new Step("parent mean", parent, new double[] {parentMean}),
        new Step("parent variance", parent * parent, new double[] {parentVariance}),
        new Step(
            "conditional tranche losses",
            Arrays.stream(payoff.width).min().orElseThrow(),
            trancheLoss.clone()));
  }

  private static double[] flat(double[][] triangle) {
    return Arrays.stream(triangle).flatMapToDouble(Arrays::stream).toArray();
  }
}
