package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.Sampler;
import dev.cdo2.simd.lanes.Columns;
import java.util.Arrays;

/**
 * Simulates n-th-to-default baskets. The draws and their periods are vector work, and only the
 * defaults are put in order. The factor is stratified, and drawn wider than its law, for late
 * defaults come from its tail.
 */
public final class VectorBasketMc implements Sampler {
  private static final int BLOCK = Hypercube.BLOCK;
  private static final double WIDER = 1.5;

  /**
   * The draws also move down the factor, by this much for each default that the last tranche waits
   * for, and at most by the next.
   */
  private static final double LOWER_BY_DEFAULT = 0.5;

  private static final double MOST_LOWER = 2;

  private final Columns columns;
  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final DefaultDraws draws;
  private final double[] factors = new double[BLOCK];
  private final double[] weights = new double[BLOCK];

  /**
   * By path: how many of its earliest defaults are listed; and for each its name, period and latent
   * variable.
   */
  private final int[] listed = new int[BLOCK];

  private final int most;
  private final double lower;
  private final int[] who;
  private final int[] period;
  private final double[] latent;

  /** By period and tranche: the weighted payouts, and the weighted triggers. */
  private final double[] paid;

  private final double[] triggered;

  public VectorBasketMc(Columns columns, ResolvedTrade payoff, FactorModel model) {
    this.columns = columns;
    this.payoff = payoff;
    this.model = model;
    most = Arrays.stream(payoff.nth).max().orElseThrow();
    lower = Math.min(MOST_LOWER, LOWER_BY_DEFAULT * (most - 1));
    who = new int[BLOCK * (most + 1)];
    period = who.clone();
    latent = new double[who.length];
    paid = new double[model.dates * payoff.tranches];
    triggered = paid.clone();
    draws = new DefaultDraws(columns, payoff, model, ROW, this::takeList);
  }

  @Override
  public void refresh(long seed, boolean replan) {
    draws.refresh();
  }

  @Override
  public void add(long seed, int size, double[] sum) {
    Arrays.fill(paid, 0);
    Arrays.fill(triggered, 0);
    for (int first = 0; first < size; first += BLOCK) {
      for (int k = 0; k < BLOCK; k++) {
        double z =
            Normal.quantile(
                Math.min(1 - 1e-16, (first + k + Seeds.uniform(Seeds.at(seed, first + k))) / size));
        factors[k] = WIDER * z - lower;
        weights[k] = WIDER * Math.exp(0.5 * (z * z - factors[k] * factors[k]));
      }
      Arrays.fill(listed, 0);
      draws.simulate(Seeds.at(seed, -1L - first), factors);
      pay();
    }
    for (int i = 0; i < paid.length; i++) {
      paid[i] += i < payoff.tranches ? 0 : paid[i - payoff.tranches];
      triggered[i] += i < payoff.tranches ? 0 : triggered[i - payoff.tranches];
      sum[i] += paid[i];
      sum[paid.length + i] += triggered[i] * payoff.base - paid[i];
    }
  }

  private void takeList() {
    DefaultPeriods periods = draws.periods;
    for (int r = 0; r < draws.runs; r++) {
      for (int draw = periods.firstDraw[r]; draw < periods.firstDraw[r] + draws.counts[r]; draw++) {
        if (periods.values[draw] < model.dates) {
          insert(
              draws.laneAt[draw],
              periods.name[r],
              (int) periods.values[draw],
              periods.latent(draw));
        }
      }
    }
  }

  private void insert(int path, int name, int when, double value) {
    int first = path * (most + 1);
    int at = first + listed[path];
    for (;
        at > first
            && (period[at - 1] > when
                || (period[at - 1] == when
                    && time(who[at - 1], when, latent[at - 1]) > time(name, when, value)));
        at--) {
      who[at] = who[at - 1];
      period[at] = period[at - 1];
      latent[at] = latent[at - 1];
    }
    who[at] = name;
    period[at] = when;
    latent[at] = value;
    listed[path] = Math.min(most, listed[path] + 1);
  }

  /** How far through its period a name defaults, with its hazard rate constant there. */
  private double time(int name, int when, double value) {
    int at = name * model.dates + when;
    double opening = when == 0 ? 0 : model.cumulativeHazard[at - 1];
    return (model.copula.cumulativeHazard(value, model.beta[name], model.residual[name]) - opening)
        / (model.cumulativeHazard[at] - opening);
  }

  private void pay() {
    for (int path = 0; path < BLOCK; path++) {
      for (int t = 0; t < payoff.tranches && listed[path] > 0; t++) {
        if (payoff.nth[t] <= listed[path]) {
          int at = path * (most + 1) + payoff.nth[t] - 1;
          paid[period[at] * payoff.tranches + t] += weights[path] * model.severity[who[at]];
          triggered[period[at] * payoff.tranches + t] += weights[path];
        }
      }
    }
  }

  @Override
  public void close() {
    columns.close();
  }
}
