package dev.cdo2.trade;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import java.time.LocalDate;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A schedule in exact year fractions. */
final class YearSchedule implements Schedule {
  private final Timeline timeline;

  YearSchedule(double years, double perYear) {
    Checks.between("years", years, 1e-4, Limits.YEARS, "give a time from today");
    int count = (int) Math.max(1, Math.ceil(years * perYear - 1e-6));
    Limits.count("payment dates", count, Limits.DATES);
    IntToDoubleFunction end = i -> i < 0 ? 0 : years - (count - 1.0 - i) / perYear;
    timeline =
        new Timeline(
            IntStream.range(0, count)
                .mapToObj(
                    i ->
                        new Timeline.Entry(
                            end.applyAsDouble(i),
                            end.applyAsDouble(i),
                            end.applyAsDouble(i) - end.applyAsDouble(i - 1),
                            Optional.empty(),
                            Optional.empty()))
                .toList(),
            0,
            0);
  }

  @Override
  public Timeline timeline(Optional<LocalDate> valuationDate) {
    return timeline;
  }
}
