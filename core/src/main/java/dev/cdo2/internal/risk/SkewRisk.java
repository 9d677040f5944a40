package dev.cdo2.internal.risk;

import dev.cdo2.internal.paths.PathSlopes;
import dev.cdo2.internal.skew.SkewSlopes;
import dev.cdo2.internal.spi.Jumps;
import dev.cdo2.internal.valuation.Valuation;
import java.util.Optional;

/** Every name's risk under a skew, from the convolution engine's adjoint and that of the implied laws. */
public final class SkewRisk {
  private SkewRisk() {}

  /** Empty unless the pools' losses are transformed, under an engine that has an adjoint. */
  public static Optional<NameRisk> of(Position position, NameRisk otherwise) {
    return SkewSlopes.of(position.valuation.terms().getFirst().problem().transform()).flatMap(skew -> of(position, otherwise, skew));
  }

  private static Optional<NameRisk> of(Position position, NameRisk otherwise, SkewSlopes skew) {
    Valuation valuation = position.valuation;
    SlopeRisk risk = new SlopeRisk(position, otherwise);
    PathSlopes slopes = new PathSlopes(valuation.market().model, risk.byRow);
    for (int t = 0; t < risk.byRow.length; t++) {
      slopes.gradients[t].laws = skew.nextTranche();
      if (!valuation.lossEngine().addGradient(t, risk.byRow[t], 1, slopes.gradients[t])) {
        return Optional.empty();
      }
    }
    Jumps jumps = new Jumps(slopes.jumps.length, slopes.jumps[0].length, risk.byRow.length);
    jumps.allowsForTransform = true;
    if (!valuation.lossEngine().addJumps(jumps)) {
      return Optional.empty();
    }
    System.arraycopy(jumps.change, 0, slopes.jumps, 0, slopes.jumps.length);
    skew.addTo(slopes);
    risk.add(slopes);
    return Optional.of(risk);
  }
}
