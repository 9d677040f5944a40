package dev.cdo2.internal.risk;

import dev.cdo2.internal.paths.PathSlopes;
import dev.cdo2.internal.skew.SkewSlopes;
import dev.cdo2.internal.valuation.Valuation;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Every name's risk under a skew, from the convolution engine's adjoint and that of the implied
 * laws. A default moves those laws too far for a slope, so a jump is a repricing.
 */
public final class SkewRisk implements NameRisk {
  private final Position position;
  private final NameRisk repriced;
  private final SkewSlopes skew;

  /** Worked out when first wanted, as jumps need none. */
  private @Nullable NameRisk slopes;

  private SkewRisk(Position position, NameRisk repriced, SkewSlopes skew) {
    this.position = position;
    this.repriced = repriced;
    this.skew = skew;
  }

  /** Empty unless the pools' losses are transformed, with fixed recoveries. */
  public static Optional<NameRisk> of(Position position, NameRisk otherwise) {
    return SkewSlopes.of(position.valuation.terms().getFirst().problem().transform())
        .filter(_ -> position.valuation.market().model.marked == null)
        .map(skew -> new SkewRisk(position, otherwise, skew));
  }

  private NameRisk slopes() {
    if (slopes == null) {
      slopes = byAdjoint().orElse(repriced);
    }
    return slopes;
  }

  private Optional<NameRisk> byAdjoint() {
    Valuation valuation = position.valuation;
    SlopeRisk risk = new SlopeRisk(position, repriced);
    PathSlopes found = new PathSlopes(valuation.market().model, risk.byRow);
    for (int t = 0; t < risk.byRow.length; t++) {
      found.gradients[t].laws = skew.nextTranche();
      if (!valuation.lossEngine().addGradient(t, risk.byRow[t], 1, found.gradients[t])) {
        return Optional.empty();
      }
    }
    skew.addTo(found);
    risk.add(found);
    return Optional.of(risk);
  }

  @Override
  public boolean bumpsEachName() {
    return slopes().bumpsEachName();
  }

  @Override
  public Estimate spread(int name, int quote) {
    return slopes().spread(name, quote);
  }

  @Override
  public Estimate recovery(int name) {
    return slopes().recovery(name);
  }

  @Override
  public Estimate beta(int name) {
    return slopes().beta(name);
  }

  @Override
  public Estimate jumpToDefault(int name) {
    return repriced.jumpToDefault(name);
  }

  @Override
  public Estimate parallel() {
    return slopes().parallel();
  }
}
