package dev.cdo2.internal.reference;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.LoanFlows;
import dev.cdo2.internal.spi.DefaultSource;
import dev.cdo2.internal.spi.EngineBackend;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Textbook draws of every name's default time, given the common factor. */
final class ReferenceDefaults implements DefaultSource {
  private final FactorModel model;
  private final double[] common = new double[EngineBackend.PATH_GRANULE];
  private final double[][] outer;
  private double[] thresholds = {};

  ReferenceDefaults(FactorModel model) {
    this.model = model;
    outer = new double[common.length][model.outerFactors];
  }

  @Override
  public void refresh() {
    thresholds = model.thresholds();
  }

  @Override
  public void simulate(long seed, double[] factors, LoanFlows out) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int path = 0; path < common.length; path++) {
      common[path] = model.copula.factor.fromNormal(factors[path]);
      Arrays.setAll(outer[path], _ -> random.nextGaussian());
      for (int name = 0; name < model.names; name++) {
        int at = model.regime(random.nextDouble()) * model.names + name;
        double latent =
            systematic(name, at, path)
                + model.residual[at] * model.copula.own.fromNormal(random.nextGaussian());
        int date = model.dates;
        while (date > 0 && latent < thresholds[name * model.dates + date - 1]) {
          date--;
        }
        out.select(name);
        if (date < out.dates()) {
          out.add(path, date, latent);
        }
      }
    }
  }

  private double systematic(int name, int at, int path) {
    double sum = model.beta[at] * common[path];
    for (int f = 0; f < model.outerFactors; f++) {
      sum += model.outerLoading[name * model.outerFactors + f] * outer[path][f];
    }
    return sum;
  }

  @Override
  public void writeSystematic(int name, double[] out) {
    Arrays.setAll(out, path -> systematic(name, name, path));
  }
}
