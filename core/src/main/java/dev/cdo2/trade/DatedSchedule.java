package dev.cdo2.trade;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A schedule of dates. Protection runs from the end of the valuation date, or from a later start,
 * to the end of the maturity date, which is never adjusted, and the last period accrues through
 * that day. Immutable.
 */
public final class DatedSchedule implements Schedule {
  private static final int SETTLEMENT_DAYS = 3;

  /**
   * A step-in date within this many business days is that of a trade booked ahead, and no forward
   * start.
   */
  private static final int SPOT_DAYS = 5;

  private final LocalDate maturity;
  private final int months;
  private final DayCount dayCount;
  private final BusinessDay businessDay;
  private final Set<LocalDate> holidays;
  private final Optional<LocalDate> accrualStart;
  private final Optional<LocalDate> stepIn;
  private final Optional<LocalDate> settlement;
  private final Optional<LocalDate> tradeDate;
  private final boolean onRollDates;

  private DatedSchedule(Builder builder) {
    maturity = builder.maturity;
    months = builder.months;
    dayCount = builder.dayCount;
    businessDay = builder.businessDay;
    holidays = builder.holidays;
    accrualStart = Optional.ofNullable(builder.accrualStart);
    stepIn = Optional.ofNullable(builder.stepIn);
    settlement = Optional.ofNullable(builder.settlement);
    tradeDate = Optional.ofNullable(builder.tradeDate);
    onRollDates = builder.onRollDates;
  }

  /** The last day of protection. */
  public LocalDate maturity() {
    return maturity;
  }

  /**
   * The day on which an agreed upfront is paid: the settlement date, or else three business days
   * after the trade date or the eve of the step-in date. It is empty if none of those was given,
   * and the trade is then taken to be done on the valuation date.
   */
  public Optional<LocalDate> upfrontDate() {
    return settlement.or(
        () ->
            tradeDate
                .or(() -> stepIn.map(day -> day.minusDays(1)))
                .map(day -> CdsDates.plusBusinessDays(day, SETTLEMENT_DAYS, holidays)));
  }

  @Override
  public Timeline timeline(Optional<LocalDate> valuationDate) {
    LocalDate today =
        valuationDate.orElseThrow(
            () -> Checks.invalid("a dated trade needs the market's valuationDate; add it"));
    // A step-in or settlement date that has passed belongs to an older trade, now valued as any
    // other.
    LocalDate steppedIn =
        stepIn
            .or(
                () ->
                    tradeDate
                        .filter(CdsDates.plusBusinessDays(today, SPOT_DAYS, Set.of())::isBefore)
                        .map(day -> day.plusDays(1)))
            .filter(date -> !date.isBefore(today))
            .orElse(today.plusDays(1));
    LocalDate from = accrualStart.filter(steppedIn::isBefore).orElse(steppedIn);
    boolean forward =
        from.isAfter(today.plusDays(1))
            && (from.isAfter(steppedIn)
                || from.isAfter(CdsDates.plusBusinessDays(today, SPOT_DAYS, holidays)));
    if (!maturity.isAfter(today) || from.isAfter(maturity)) {
      throw Checks.invalid(
          "the trade matures on %s, so no protection is left from %s; check the maturity and the valuationDate",
          maturity, from);
    }

    Checks.between(
        "the time to maturity in years",
        CdsDates.years(today, maturity),
        0,
        Limits.YEARS,
        "check the maturity");
    List<LocalDate> starts = starts(from.isAfter(today) ? from : today.plusDays(1));
    Limits.count("payment dates", starts.size(), Limits.DATES);
    List<Timeline.Entry> periods = new ArrayList<>();
    if (forward) {
      double wait = CdsDates.years(today, from.minusDays(1));
      periods.add(
          new Timeline.Entry(wait, wait, 0, Optional.of(from.minusDays(1)), Optional.empty()));
    }
    for (int i = 0; i < starts.size(); i++) {
      boolean last = i == starts.size() - 1;
      LocalDate end = last ? maturity.plusDays(1) : starts.get(i + 1);
      LocalDate paid = last ? businessDay.adjust(maturity, holidays) : end;
      periods.add(
          new Timeline.Entry(
              CdsDates.years(today, end.minusDays(1)),
              CdsDates.years(today, paid),
              dayCount.fraction(starts.get(i), end),
              Optional.of(end.minusDays(1)),
              Optional.of(paid)));
    }
    LocalDate settled =
        settlement
            .filter(date -> !date.isBefore(today))
            .orElseGet(
                () ->
                    CdsDates.plusBusinessDays(
                        forward ? from.minusDays(1) : today, SETTLEMENT_DAYS, holidays));
    return new Timeline(
        periods,
        Math.max(0, dayCount.fraction(starts.getFirst(), from)),
        CdsDates.years(today, settled));
  }

  /** The periods' first days, from the period that holds the given day. */
  private List<LocalDate> starts(LocalDate from) {
    LocalDate anchor = onRollDates ? CdsDates.lastRoll(maturity) : maturity;
    // Periods shorter than a quarter go on past the last roll date.
    while (onRollDates && anchor.plusMonths(months).isBefore(maturity)) {
      anchor = anchor.plusMonths(months);
    }
    List<LocalDate> starts = new ArrayList<>();
    for (long back = anchor.equals(maturity) ? months : 0;
        starts.isEmpty() || starts.getLast().isAfter(from);
        back += months) {
      LocalDate start = businessDay.adjust(anchor.minusMonths(back), holidays);
      if (start.isBefore(maturity) && !starts.contains(start)) {
        starts.add(accrualStart.filter(start::isBefore).orElse(start));
      }
    }
    return starts.reversed();
  }

  /** Collects a dated schedule's conventions. Not thread-safe. */
  public static final class Builder {
    private final LocalDate maturity;
    private int months = 3;
    private DayCount dayCount = DayCount.ACT_360;
    private BusinessDay businessDay = BusinessDay.FOLLOWING;
    private Set<LocalDate> holidays = Set.of();
    private @Nullable LocalDate accrualStart;
    private @Nullable LocalDate stepIn;
    private @Nullable LocalDate settlement;
    private @Nullable LocalDate tradeDate;
    private boolean onRollDates = true;

    Builder(LocalDate maturity) {
      this.maturity = CdsDates.checked("the maturity", maturity);
    }

    /**
     * Sets 1, 2, 3, 4, 6 or 12 payments a year; 4 by default.
     *
     * @throws InvalidInputException if it is any other count
     */
    public Builder paymentsPerYear(int payments) {
      if (payments < 1 || 12 % payments != 0) {
        throw Checks.invalid(
            "%d payments do not divide a year into whole months; use 1, 2, 3, 4, 6 or 12",
            payments);
      }
      months = 12 / payments;
      return this;
    }

    /** Sets the day count; Act/360 by default. */
    public Builder dayCount(DayCount dayCount) {
      this.dayCount = Objects.requireNonNull(dayCount);
      return this;
    }

    /** Sets the business-day rule; following by default. */
    public Builder businessDay(BusinessDay businessDay) {
      this.businessDay = Objects.requireNonNull(businessDay);
      return this;
    }

    /** Sets the days beside weekends on which nothing is paid; none by default. */
    public Builder holidays(Collection<LocalDate> holidays) {
      this.holidays = Set.copyOf(holidays);
      return this;
    }

    /**
     * Says whether periods are counted back from the last 20th of March, June, September or
     * December, the default, or from the maturity itself.
     */
    public Builder onRollDates(boolean onRollDates) {
      this.onRollDates = onRollDates;
      return this;
    }

    /**
     * Starts the premium on this day; by default the first period is a full one. A day after the
     * step-in date makes a forward start.
     */
    public Builder accrualStart(LocalDate date) {
      accrualStart = CdsDates.checked("accrualStart", date);
      return this;
    }

    /**
     * Sets the day up to which premium has accrued; by default the day after the valuation date.
     * One more than five business days ahead makes a forward start.
     */
    public Builder stepInDate(LocalDate date) {
      stepIn = CdsDates.checked("stepInDate", date);
      return this;
    }

    /**
     * Sets the day on which the trade is done; by default the valuation date. One more than five
     * business days ahead makes a forward start.
     */
    public Builder tradeDate(LocalDate date) {
      tradeDate = CdsDates.checked("tradeDate", date);
      return this;
    }

    /**
     * Sets when the upfront is paid; by default three business days after the trade date, or after
     * the eve of a forward start. After that day an agreed upfront is no part of the value.
     */
    public Builder settlementDate(LocalDate date) {
      settlement = CdsDates.checked("settlementDate", date);
      return this;
    }

    /** Returns the schedule. */
    public Schedule build() {
      return new DatedSchedule(this);
    }
  }
}
