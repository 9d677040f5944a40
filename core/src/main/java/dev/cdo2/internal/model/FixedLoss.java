package dev.cdo2.internal.model;

/** A default adds its name's severity, whatever the factor. */
public final class FixedLoss extends NameLoss {
  FixedLoss(FactorModel model) {
    super(model);
  }

  @Override
  public double perSeverity(int name) {
    return 1;
  }

  @Override
  public boolean canFallInABadMarket() {
    return false;
  }
}
