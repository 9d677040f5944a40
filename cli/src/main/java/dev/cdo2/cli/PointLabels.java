package dev.cdo2.cli;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.read.Tenors;
import dev.cdo2.io.text.Dates;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the points of a market's curves by the labels that a host gives them: tenors, dates or
 * years.
 */
final class PointLabels {
  /** A label and a point are the same within this many years, which allows for business days. */
  private static final double NEAR = 10 / 365.0;

  private PointLabels() {}

  /** For each label, the position of that quote on a name's curve. */
  static int[] ofCurve(Market market, int name, String[] labels) {
    CreditCurve curve = market.credits().get(name).curve();
    String what = "name \"" + market.credits().get(name).name() + "\"";
    if (curve.form() == CreditCurve.Form.HAZARD) {
      if (labels.length != 1 || Tenors.within(labels[0]).isPresent()) {
        throw Checks.invalid("%s has one hazard rate, and no tenors; give one number", what);
      }
      return new int[1];
    }
    return positions(
        what,
        labels,
        curve.times(),
        market,
        curve.form() == CreditCurve.Form.DEFAULT_PROBABILITY
            ? years -> years
            : years ->
                CdsDates.years(
                    today(market),
                    market
                        .roll()
                        .maturity(today(market), Period.ofMonths((int) Math.round(12 * years)))));
  }

  /** The same on the discount curve. */
  static int[] ofRates(Market market, String[] labels) {
    return positions(
        "the discount curve", labels, market.discount().times(), market, years -> years);
  }

  private static LocalDate today(Market market) {
    return market
        .valuationDate()
        .orElseThrow(() -> Checks.invalid("a date as a label needs market.valuationDate; add it"));
  }

  /** The last argument takes a point's time to the years until its date. */
  private static int[] positions(
      String what, String[] labels, double[] times, Market market, DoubleUnaryOperator toDate) {
    int[] found = new int[labels.length];
    for (int k = 0; k < labels.length; k++) {
      String label = labels[k].strip();
      boolean inYears = label.matches("\\d{1,3}(\\.\\d+)?");
      boolean dated = !inYears && !Dates.readings(label).isEmpty();
      Optional<Double> years =
          inYears
              ? Optional.of(Double.parseDouble(label))
              : dated
                  ? Optional.of(CdsDates.years(today(market), Dates.parse(label)))
                  : Tenors.within(label).map(Tenors::years);
      double[] points = dated ? Arrays.stream(times).map(toDate).toArray() : times;
      found[k] =
          years
              .flatMap(
                  time ->
                      IntStream.range(0, points.length)
                          .boxed()
                          .filter(p -> Math.abs(points[p] - time) <= NEAR)
                          .min(Comparator.comparingDouble(p -> Math.abs(points[p] - time))))
              .orElseThrow(
                  () ->
                      Checks.invalid(
                          "%s has no point labelled \"%s\"; its points are at %s years, so label the values with those, or with tenors or dates",
                          what,
                          label,
                          Arrays.stream(times)
                              .mapToObj(time -> Checks.show(Math.rint(1000 * time) / 1000))
                              .collect(Collectors.joining(", "))));
    }
    if (Arrays.stream(found).distinct().count() < found.length) {
      throw Checks.invalid(
          "two of the labels %s are the same point of %s; keep one", Arrays.toString(labels), what);
    }
    return found;
  }
}
