package dev.cdo2.internal.risk;

import dev.cdo2.internal.model.Gradient;

/** Every name's first-order risk on one tranche, from one adjoint pass, without allocating. */
public final class AdjointRisk {
  private final Position position;
  private final CurveSlopes curves;
  private final Gradient gradient;
  private final double[] byRow;

  public AdjointRisk(Position position) {
    this.position = position;
    curves = new CurveSlopes(position.valuation);
    gradient = new Gradient(position.valuation.market().model);
    byRow =
        new double[position.valuation.payoff().sides() * position.valuation.market().state.dates];
  }

  /** Runs the pass; false if the engine has none on this deal. */
  public boolean run(int tranche) {
    position.slopes(tranche, position.table(), byRow);
    gradient.clear();
    return position.valuation.lossEngine().addGradient(tranche, byRow, 1, gradient);
  }

  /** Whether the pass gives one of the payoff's names a slope that can be trusted. */
  public boolean covers(int name) {
    return curves.covers(name);
  }

  /** For 1 bp, at one quote or at {@link Shock#EVERY_QUOTE}. */
  public double spread(int name, int quote) {
    return CurveSlopes.dot(gradient, name, curves.perBp(name, quote));
  }

  /** For 1 of recovery, with the quotes held. */
  public double recovery(int name) {
    return curves.recovery(gradient, name, curves.perRecovery(name));
  }

  /** For 1 of beta. */
  public double beta(int name) {
    return gradient.beta[name];
  }
}
