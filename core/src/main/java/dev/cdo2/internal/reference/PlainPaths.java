package dev.cdo2.internal.reference;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.Sampler;
import java.util.SplittableRandom;

/** Textbook draws of every name's default time: no stratification, no importance sampling. */
public abstract class PlainPaths implements Sampler {
  protected final ResolvedTrade payoff;
  protected final FactorModel model;

  /**
   * On the current path, the period in which each name defaults; the count of dates if it survives.
   */
  protected final int[] period;

  /** On the current path, the common factor. */
  protected double factor;

  protected final double[] latent;
  private final double[] outer;
  private double[] thresholds = new double[0];

  protected PlainPaths(ResolvedTrade payoff, FactorModel model) {
    this.payoff = payoff;
    this.model = model;
    period = new int[payoff.names];
    latent = new double[payoff.names];
    outer = new double[model.outerFactors];
  }

  /**
   * Adds the current path's payoffs to the table; the seed is the path's own, for any further
   * draws.
   */
  protected abstract void pay(long seed, double[] sum);

  @Override
  public final void refresh(long seed, boolean replan) {
    thresholds = model.thresholds();
    model.loss.prepare();
    follow();
  }

  /** Takes in the market, once its thresholds are current. */
  protected void follow() {}

  @Override
  public final void add(long seed, int size, double[] sum) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int path = 0; path < size; path++) {
      draw(random);
      pay(seed + path, sum);
    }
  }

  private void draw(SplittableRandom random) {
    factor = model.copula.factor.fromNormal(random.nextGaussian());
    for (int f = 0; f < outer.length; f++) {
      outer[f] = random.nextGaussian();
    }
    for (int name = 0; name < payoff.names; name++) {
      int at =
          model.regimes.length == 1
              ? name
              : model.regime(random.nextDouble()) * payoff.names + name;
      double x =
          model.beta[at] * factor
              + model.residual[at] * model.copula.own.fromNormal(random.nextGaussian());
      for (int f = 0; f < outer.length; f++) {
        x += model.outerLoading[name * outer.length + f] * outer[f];
      }
      int date = model.dates;
      while (date > 0 && x < thresholds[name * model.dates + date - 1]) {
        date--;
      }
      latent[name] = x;
      period[name] = date;
    }
  }

  /** How far through its period a name defaults, with its hazard rate constant there. */
  protected final double timeInPeriod(int name) {
    int at = name * model.dates + period[name];
    double opening = period[name] == 0 ? 0 : model.cumulativeHazard[at - 1];
    double reached =
        model.copula.cumulativeHazard(latent[name], model.beta[name], model.residual[name]);
    return (reached - opening) / (model.cumulativeHazard[at] - opening);
  }
}
