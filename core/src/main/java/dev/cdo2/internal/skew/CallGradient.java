package dev.cdo2.internal.skew;

import dev.cdo2.internal.model.Gradient;

/** The slopes of a {@link PoolCall} on one date, which every tranche needs and so are kept. */
final class CallGradient {
  /** By the pool's name. */
  final double[] byHazard;

  final double[] byLoss;
  final double[] byBeta;

  /** For a move of every name's beta. */
  double allBetas;

  private final PoolCall call;
  private final int date;
  private long version = -1;
  private double strike;
  private double correlation;
  private boolean found;
  private double passed;

  CallGradient(PoolCall call, int date) {
    this.call = call;
    this.date = date;
    byHazard = new double[call.pool.names.length];
    byLoss = byHazard.clone();
    byBeta = byHazard.clone();
  }

  /** Brings them up to the pool as it stands, without allocating; false if the call has none. */
  boolean take(double strike, double correlation) {
    SinglePool pool = call.pool;
    if (version != pool.version || strike != this.strike || correlation != this.correlation) {
      Gradient all = pool.emptyGradient();
      found = call.addGradient(strike, correlation, date, all);
      for (int i = 0; i < byHazard.length; i++) {
        byHazard[i] = all.cumulativeHazard[i * pool.times.length + date];
        byLoss[i] = all.loss[i];
        byBeta[i] = all.beta[i];
      }
      allBetas = all.allBetas();
      passed = Double.NaN;
      version = pool.version;
      this.strike = strike;
      this.correlation = correlation;
    }
    return found;
  }

  /** How fast the call last taken falls with its strike, which is the chance of passing that. */
  double passed() {
    if (Double.isNaN(passed)) {
      double step = 0.005 * Math.abs(strike - call.pool.lost()) + 1e-9 * strike;
      passed =
          (call.at(strike - step, correlation, date) - call.at(strike + step, correlation, date))
              / (2 * step);
    }
    return passed;
  }
}
