package dev.cdo2.sweep;

/** A hazard rate that is constant up to each of some times, and stays as it is after the last. */
@SuppressWarnings("ArrayRecordComponent")
record Hazards(double[] ends, double[] rates) {
  double survival(double time) {
    double sum = 0;
    for (int k = 0; k < ends.length; k++) {
      double from = k == 0 ? 0 : ends[k - 1];
      sum += rates[k] * Math.max(0, (k == ends.length - 1 ? time : Math.min(time, ends[k])) - from);
    }
    return Math.exp(-sum);
  }

  /** The time by which the name has defaulted with some probability. */
  double timeOf(double probability) {
    double left = -Math.log1p(-probability);
    double from = 0;
    int k = 0;
    for (; k < ends.length - 1 && left > rates[k] * (ends[k] - from); k++) {
      left -= rates[k] * (ends[k] - from);
      from = ends[k];
    }
    return from + left / rates[k];
  }
}
