package dev.cdo2.deal;

import dev.cdo2.input.Curves;
import dev.cdo2.market.CreditCurve;

/** Reads one name's cumulative hazard at the payment dates off its quotes, allocating nothing. */
final class HazardSampler {
  /** The cumulative hazard of a certain default: exp(-800) is 0 in double precision. */
  private static final double CERTAIN = 800;

  private final CreditCurve.Form form;
  private final double[] pillars;

  HazardSampler(CreditCurve curve) {
    form = curve.form();
    pillars = curve.times();
  }

  /** Refuses quotes that are not a valid curve of this form. */
  void check(double[] quotes) {
    Curves.sameLength(quotes, Math.max(1, pillars.length));
    switch (form) {
      case HAZARD -> Curves.hazard(quotes[0]);
      case DEFAULT_PROBABILITY -> Curves.defaultProbabilities(pillars, quotes);
    }
  }

  void sample(double[] quotes, double[] times, double[] out, int offset) {
    switch (form) {
      case HAZARD -> {
        double rate = quotes[0] + 0.0;
        for (int d = 0; d < times.length; d++) {
          out[offset + d] = rate * times[d];
        }
      }
      case DEFAULT_PROBABILITY -> interpolate(quotes, times, out, offset);
    }
  }

  private void interpolate(double[] probabilities, double[] times, double[] out, int offset) {
    double start = 0;
    double atStart = 0;
    int d = 0;
    for (int p = 0; p < pillars.length && d < times.length; p++) {
      double atEnd = Math.min(CERTAIN, -Math.log1p(-probabilities[p])) + 0.0;
      double rate = (atEnd - atStart) / (pillars[p] - start);
      for (; d < times.length && (times[d] <= pillars[p] || p == pillars.length - 1); d++) {
        out[offset + d] = atStart + rate * (times[d] - start);
      }
      start = pillars[p];
      atStart = atEnd;
    }
  }
}
