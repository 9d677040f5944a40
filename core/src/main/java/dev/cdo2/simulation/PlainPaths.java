package dev.cdo2.simulation;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.Sampler;
import java.util.SplittableRandom;

/** Textbook draws of every name's default time: no stratification, no importance sampling. */
public abstract class PlainPaths implements Sampler {
  protected final Structure structure;
  protected final Portfolio portfolio;

  /**
   * On the current path, the period in which each name defaults; the count of dates if it survives.
   */
  protected final int[] period;

  private final double[] latent;
  private final double[] outer;
  private double[] thresholds = new double[0];

  protected PlainPaths(Structure structure, Portfolio portfolio) {
    this.structure = structure;
    this.portfolio = portfolio;
    period = new int[structure.names];
    latent = new double[structure.names];
    outer = new double[portfolio.outerFactors];
  }

  /**
   * Adds the current path's payoffs to the table; the seed is the path's own, for any further
   * draws.
   */
  protected abstract void pay(long seed, double[] sum);

  @Override
  public final void refresh(long seed, boolean replan) {
    thresholds = portfolio.thresholds();
  }

  @Override
  public final void add(long seed, int size, double[] sum) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int path = 0; path < size; path++) {
      draw(random);
      pay(seed + path, sum);
    }
  }

  private void draw(SplittableRandom random) {
    double factor = portfolio.copula.factor.fromNormal(random.nextGaussian());
    for (int f = 0; f < outer.length; f++) {
      outer[f] = random.nextGaussian();
    }
    for (int name = 0; name < structure.names; name++) {
      int at =
          portfolio.regimes.length == 1
              ? name
              : portfolio.regime(random.nextDouble()) * structure.names + name;
      double x =
          portfolio.beta[at] * factor
              + portfolio.residual[at] * portfolio.copula.own.fromNormal(random.nextGaussian());
      for (int f = 0; f < outer.length; f++) {
        x += portfolio.outerLoading[name * outer.length + f] * outer[f];
      }
      int date = portfolio.dates;
      while (date > 0 && x < thresholds[name * portfolio.dates + date - 1]) {
        date--;
      }
      latent[name] = x;
      period[name] = date;
    }
  }

  /** How far through its period a name defaults, with its hazard rate constant there. */
  protected final double timeInPeriod(int name) {
    int at = name * portfolio.dates + period[name];
    double opening = period[name] == 0 ? 0 : portfolio.cumulativeHazard[at - 1];
    double reached =
        portfolio.copula.cumulativeHazard(
            latent[name], portfolio.beta[name], portfolio.residual[name]);
    return (reached - opening) / (portfolio.cumulativeHazard[at] - opening);
  }
}
