package dev.cdo2.internal.engine;

import dev.cdo2.internal.input.Cancellation;
import dev.cdo2.internal.lattice.FactorStrata;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.LoanFlows;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.payoff.Waterfall;
import dev.cdo2.internal.spi.DefaultSource;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.Sampler;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Simulates one pool of loans through its {@link Waterfall}, which gives every side of the table
 * from the same paths. The common factor comes from {@link FactorStrata}.
 */
public final class WaterfallSampler implements Sampler {
  public static final int BLOCK = EngineBackend.PATH_GRANULE;
  private static final int LARGEST = 8192;

  /** Of the block last simulated: its flows, its common factors and what draws its defaults. */
  public final LoanFlows flows;

  public final double[] factors = new double[BLOCK];
  public final DefaultSource defaults;

  private final ResolvedTrade payoff;
  private final int dates;
  private final Waterfall.Paths paths;
  private final FactorStrata strata;

  /** By tranche and path of the pilot: the share that is lost. */
  private final double[][] shares;

  private double[] chances = new double[BLOCK];

  /** By path of the last draw. */
  public double[] weights = new double[BLOCK];

  public WaterfallSampler(EngineBackend on, ResolvedTrade payoff, FactorModel model) {
    this.payoff = payoff;
    dates = model.dates;
    flows = new LoanFlows(model, BLOCK);
    paths = Objects.requireNonNull(payoff.waterfall).new Paths(BLOCK);
    strata = new FactorStrata(payoff);
    shares = new double[payoff.tranches][BLOCK];
    defaults = on.defaults(payoff, model);
  }

  @Override
  public int sides() {
    return payoff.sides();
  }

  @Override
  public void refresh(long seed, boolean replan) {
    defaults.refresh();
    flows.refresh();
    if (replan) {
      pilot(seed);
    }
  }

  @Override
  public void follow(Sampler planned, long seed) {
    refresh(seed, false);
    strata.follow(((WaterfallSampler) planned).strata);
  }

  /**
   * Runs one block in each bin of the factor. A loss counts half at maturity, and half by how long
   * it has stood.
   */
  private void pilot(long seed) {
    strata.clear();
    for (int bin = 0; bin < FactorStrata.BINS; bin++) {
      long own = Seeds.at(seed, -1L - bin);
      FactorStrata.drawBin(bin, own, 0, BLOCK, 1, chances, weights);
      simulate(own, 0);
      for (int date = 0; date < dates; date++) {
        step(date);
        for (int t = 0; t < shares.length; t++) {
          paths.add(
              0, t, (date == dates - 1 ? dates + 1 : 1) / (2 * dates * payoff.width[t]), shares[t]);
        }
      }
      for (int t = 0; t < shares.length; t++) {
        for (double share : shares[t]) {
          strata.observe(bin, t, share, 1.0 / BLOCK);
        }
        Arrays.fill(shares[t], 0);
      }
    }
    strata.allocate();
  }

  /** Draws the common factors of so many paths, with weights that add up to that count. */
  public void draw(long seed, int size) {
    if (chances.length < size) {
      chances = new double[size];
      weights = new double[size];
    }
    strata.draw(seed, size, chances, weights);
  }

  /** Simulates the block that starts at one of those paths. */
  public void simulate(long seed, int first) {
    Cancellation.check();
    for (int path = 0; path < BLOCK; path++) {
      factors[path] = Normal.quantile(Math.max(1e-300, chances[first + path]));
    }
    defaults.simulate(Seeds.at(seed, -1L - first), factors, flows);
    flows.finish();
  }

  private void step(int date) {
    if (date == 0) {
      paths.start(flows.pastLost, flows.pastRecovered);
    }
    paths.step(flows.lost[date], flows.paid[date], flows.paidBefore[date], flows.endsPeriod(date));
  }

  @Override
  public void add(long seed, int size, double[] sum) {
    draw(seed, size);
    for (int first = 0; first < size; first += BLOCK) {
      simulate(seed, first);
      for (int date = 0; date < dates; date++) {
        step(date);
        for (int side = 0; side < payoff.sides(); side++) {
          for (int t = 0; t < payoff.tranches; t++) {
            sum[(side * dates + date) * payoff.tranches + t] += paths.sum(side, t, weights, first);
          }
        }
      }
    }
  }

  /**
   * Adds each tranche's chance of any loss by maturity, with a weight, from at least so many paths.
   */
  public void addChancesOfLoss(long seed, int count, double weight, double[] out) {
    refresh(seed, true);
    int draws = Math.ceilDiv(count, LARGEST);
    for (int i = 0; i < draws; i++) {
      draw(Seeds.at(seed, i), LARGEST);
      for (int first = 0; first < LARGEST; first += BLOCK) {
        simulate(Seeds.at(seed, i), first);
        IntStream.range(0, dates).forEach(this::step);
        for (int t = 0; t < out.length; t++) {
          for (int path = 0; path < BLOCK; path++) {
            out[t] +=
                paths.ended(0, t, path) > 1e-12 * payoff.base
                    ? weight * weights[first + path] / (draws * LARGEST)
                    : 0;
          }
        }
      }
    }
  }

  @Override
  public void close() {
    defaults.close();
  }
}
