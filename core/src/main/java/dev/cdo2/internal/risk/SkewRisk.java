package dev.cdo2.internal.risk;

import dev.cdo2.internal.paths.PathSlopes;
import dev.cdo2.internal.skew.SkewSlopes;
import dev.cdo2.internal.valuation.Valuation;
import java.util.Optional;

/**
 * Every name's risk under a skew, from the convolution engine's adjoint and that of the implied
 * laws. A default moves those laws too far for a slope, so a jump is a repricing.
 */
public final class SkewRisk {
  private SkewRisk() {}

  /**
   * Empty unless the pools' losses are transformed, under an engine that has an adjoint, with fixed
   * recoveries.
   */
  public static Optional<NameRisk> of(Position position, NameRisk otherwise) {
    return SkewSlopes.of(position.valuation.terms().getFirst().problem().transform())
        .flatMap(skew -> of(position, otherwise, skew));
  }

  private static Optional<NameRisk> of(Position position, NameRisk otherwise, SkewSlopes skew) {
    Valuation valuation = position.valuation;
    if (valuation.market().model.marked != null) {
      return Optional.empty();
    }
    SlopeRisk risk = new SlopeRisk(position, otherwise);
    PathSlopes slopes = new PathSlopes(valuation.market().model, risk.byRow);
    for (int t = 0; t < risk.byRow.length; t++) {
      slopes.gradients[t].laws = skew.nextTranche();
      if (!valuation.lossEngine().addGradient(t, risk.byRow[t], 1, slopes.gradients[t])) {
        return Optional.empty();
      }
    }
    skew.addTo(slopes);
    risk.add(slopes);
    return Optional.of(new RepricedJumps(risk, otherwise));
  }

  private record RepricedJumps(NameRisk slopes, NameRisk repriced) implements NameRisk {
    @Override
    public Estimate spread(int name, int quote) {
      return slopes.spread(name, quote);
    }

    @Override
    public Estimate recovery(int name) {
      return slopes.recovery(name);
    }

    @Override
    public Estimate beta(int name) {
      return slopes.beta(name);
    }

    @Override
    public Estimate jumpToDefault(int name) {
      return repriced.jumpToDefault(name);
    }

    @Override
    public Estimate parallel() {
      return slopes.parallel();
    }
  }
}
