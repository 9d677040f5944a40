package dev.cdo2.internal.curve;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.trade.DatedSchedule;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Timeline;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/**
 * A schedule as seen from one day.
 *
 * @param settlement when a fair upfront, and the premium that has accrued, would be paid
 * @param upfront when an agreed upfront is paid; empty once it has been
 */
public record TradeDates(Timeline timeline, Due settlement, Optional<Due> upfront) {
  public static final double DAY = 1.0 / 365;

  /**
   * The years until a payment, as seen today and as seen tomorrow. A date that is not fixed moves
   * with the days.
   */
  public record Due(double today, double tomorrow) {
    double after(double age) {
      return today + (tomorrow - today) * age / DAY;
    }
  }

  public static TradeDates of(Schedule schedule, Optional<LocalDate> valuationDate) {
    Timeline timeline = schedule.timeline(valuationDate);
    if (!(schedule instanceof DatedSchedule dated)) {
      return new TradeDates(timeline, new Due(0, 0), Optional.of(new Due(0, 0)));
    }
    LocalDate today = valuationDate.orElseThrow();
    LocalDate tomorrow = today.plusDays(1);
    Due settlement =
        new Due(
            timeline.settlement(),
            dated.maturity().isAfter(tomorrow)
                ? schedule.timeline(Optional.of(tomorrow)).settlement()
                : timeline.settlement());
    return new TradeDates(
        timeline,
        settlement,
        dated.upfrontDate().isEmpty()
            ? Optional.of(settlement)
            : dated
                .upfrontDate()
                .filter(day -> !day.isBefore(today))
                .map(
                    day ->
                        new Due(
                            CdsDates.years(today, day),
                            Math.max(0, CdsDates.years(tomorrow, day)))));
  }

  /** The last period alone. */
  public TradeDates last() {
    return new TradeDates(
        new Timeline(
            List.of(timeline.periods().getLast()), timeline.accrued(), timeline.settlement()),
        settlement,
        upfront);
  }

  /** The end of protection, in years. */
  public double maturity() {
    return timeline.periods().getLast().end();
  }
}
