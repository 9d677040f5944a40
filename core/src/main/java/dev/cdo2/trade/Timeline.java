package dev.cdo2.trade;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/**
 * A schedule's remaining periods as seen from one day. Times are in years from that day. Immutable.
 *
 * @param periods in order; each starts where the one before ends, and the first today
 * @param accrued the part of the first period's accrual that lies before the step-in date
 * @param settlement when the upfront and the accrued premium are paid
 */
public record Timeline(List<Timeline.Entry> periods, double accrued, double settlement) {
  /**
   * One premium period.
   *
   * @param end the end of its last day of protection
   * @param payment when its premium is paid
   * @param accrual the share of a year on which its premium is paid
   * @param lastDay its last day of protection; empty in a schedule without dates
   * @param paymentDate empty in a schedule without dates
   */
  public record Entry(
      double end,
      double payment,
      double accrual,
      Optional<LocalDate> lastDay,
      Optional<LocalDate> paymentDate) {}

  /** Copies the list. */
  public Timeline {
    periods = List.copyOf(periods);
  }

  /** The periods' ends. */
  public double[] times() {
    return periods.stream().mapToDouble(Entry::end).toArray();
  }

  /**
   * Whether protection starts later. The first period is then the wait: it has no premium, and its
   * losses use up the tranches but are not paid.
   */
  public boolean startsForward() {
    return periods.size() > 1
        && periods.getFirst().accrual() == 0
        && periods.getFirst().paymentDate().isEmpty();
  }
}
