package dev.cdo2.internal.model;

/**
 * What a name adds is a step function of its latent variable: Krekel's recoveries, or a loan's
 * balances.
 */
public final class SteppedLoss extends NameLoss {
  SteppedLoss(FactorModel model) {
    super(model);
  }

  @Override
  public void prepare() {
    super.prepare();
    edges().prepare();
  }

  @Override
  public Outcomes outcomes(int name, int date, Outcomes out) {
    if (!state.defaulted.get(name)) {
      return super.outcomes(name, date, out);
    }
    out.count = 0;
    out.add(Outcomes.SURVIVES, model.severity[name], 0);
    return out;
  }

  @Override
  double threshold(int name, int edge) {
    return edges().at(name, edge);
  }

  @Override
  public double perSeverity(int name) {
    return 0;
  }

  @Override
  public boolean areAlike(int a, int b) {
    return super.areAlike(a, b)
        && !state.shape.runsOff()
        && Math.abs(state.loss[a] * state.recovered[b] - state.loss[b] * state.recovered[a])
            <= 1e-14 * state.loss[a] * state.recovered[b];
  }
}
