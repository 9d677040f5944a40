package dev.cdo2.book;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * One trade under a run of scenarios.
 *
 * @param value today's, of all its tranches
 * @param pnl by scenario, the change in that value; none if the trade failed
 * @param error why it failed; empty if it did not
 */
@SuppressWarnings("ArrayRecordComponent")
public record Outcome(
    String trade, double value, double[] pnl, List<String> warnings, String error) {
  public boolean failed() {
    return !error.isEmpty();
  }

  /** This followed by the same trade's next run. */
  Outcome then(Outcome next) {
    return failed()
        ? this
        : next.failed()
            ? next
            : new Outcome(
                trade,
                value,
                DoubleStream.concat(Arrays.stream(pnl), Arrays.stream(next.pnl)).toArray(),
                warnings,
                "");
  }
}
