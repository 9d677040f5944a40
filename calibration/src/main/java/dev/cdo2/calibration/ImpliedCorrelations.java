package dev.cdo2.calibration;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.math.Roots;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;

/** The flat correlations that a stack's quotes imply. */
final class ImpliedCorrelations {
  /**
   * The steps in which a compound correlation is looked for; two roots within one are found from
   * their extremum.
   */
  private static final int STEPS = 40;

  private static final double PRECISION = 1e-12;

  /** A quote that moves by less than this does not depend on the correlation. */
  private static final double UNMOVED = 1e-4;

  /**
   * At a correlation of 1 each default is a step in the factor, which is slow to integrate, so it
   * is tried last.
   */
  private static final double[] BRACKETS = {0.9, 0.995, 1};

  private ImpliedCorrelations() {}

  /**
   * Bootstraps upwards: each tranche is the equity tranche to its top, less the one that is already
   * fitted.
   */
  static double[] base(StackModel model) {
    List<Quote> quotes = model.stack.quotes();
    double[] correlations = new double[quotes.size()];
    for (int i = 0; i < correlations.length; i++) {
      Quote quote = quotes.get(i);
      double reached =
          i == 0
              ? Math.min(quote.attachPercent(), model.lostPercent())
              : quotes.get(i - 1).detachPercent();
      if (quote.attachPercent() != reached) {
        throw Checks.invalid(
            "base correlations need tranches that join up from 0%% or from the losses so far, and the quote of %s should attach at %s%%; add or remove a quote",
            quote, Checks.show(reached));
      }
      // The tranche from 0 to 100% is the same at every correlation.
      correlations[i] =
          quote.detachPercent() == 100
              ? 1
              : solve(
                  model,
                  quote,
                  priceAtBase(model, i, model.table(i == 0 ? 0 : correlations[i - 1])));
    }
    return correlations;
  }

  private static double solve(StackModel model, Quote quote, DoubleUnaryOperator price) {
    double highest = price.applyAsDouble(0);
    double lowest = highest;
    for (double top : BRACKETS) {
      lowest = price.applyAsDouble(top);
      if (Math.abs(highest - lowest) >= UNMOVED
          && (highest - quote.mid()) * (lowest - quote.mid()) <= 0) {
        return Roots.between(rho -> price.applyAsDouble(rho) - quote.mid(), 0, top, PRECISION)
            .orElseThrow();
      }
    }
    if (Math.abs(highest - lowest) < UNMOVED) {
      // The tranche from 0 to beyond the greatest loss is the same at every correlation.
      return 1;
    }
    throw Checks.invalid(
        "no base correlation reaches the quote of %s at %.2f years: from 0 to 1 it gives %s down to %s; check the quote, the junior ones and the names' spreads",
        quote, model.stack.years(), quote.show(highest), quote.show(lowest));
  }

  private static DoubleUnaryOperator priceAtBase(StackModel model, int quote, double[] atAttach) {
    int count = model.stack.quotes().size();
    return rho -> {
      double[] table = model.table(rho);
      for (int row = 0; row < table.length; row += count) {
        for (int junior = 0; junior < quote; junior++) {
          table[row + quote] += table[row + junior] - atAttach[row + junior];
        }
      }
      return model.price(quote, table);
    };
  }

  /** Every flat correlation at which a quote's tranche alone has its price, rising. */
  static double[] compound(StackModel model, int quote) {
    DoubleUnaryOperator error =
        rho ->
            model.price(quote, model.table(Math.clamp(rho, 0, 1)))
                - model.stack.quotes().get(quote).mid();
    NavigableMap<Double, Double> errors = new TreeMap<>();
    double[] grid =
        IntStream.rangeClosed(0, STEPS)
            .mapToDouble(i -> Math.pow(Math.sin(Math.PI / 2 * i / STEPS), 2))
            .toArray();
    double[] onGrid = new double[grid.length];
    int last = STEPS - 1;
    for (int i = 0; i <= last; i++) {
      onGrid[i] = error.applyAsDouble(grid[i]);
      // The last step is the slow one, and is taken only if three like the one before would reach a
      // root.
      last +=
          i == STEPS - 1 && Math.abs(onGrid[i]) <= 3 * Math.abs(onGrid[i] - onGrid[i - 1]) ? 1 : 0;
    }
    for (int i = 0; i <= last; i++) {
      errors.put(grid[i], onGrid[i]);
      if (i > 0 && i < last && (onGrid[i] - onGrid[i - 1]) * (onGrid[i + 1] - onGrid[i]) < 0) {
        var extremum =
            new BrentOptimizer(1e-8, 1e-8)
                .optimize(
                    new MaxEval(200),
                    new UnivariateObjectiveFunction(error::applyAsDouble),
                    onGrid[i] > onGrid[i - 1] ? GoalType.MAXIMIZE : GoalType.MINIMIZE,
                    new SearchInterval(grid[i - 1], grid[i + 1], grid[i]));
        errors.put(extremum.getPoint(), extremum.getValue());
      }
    }
    List<Map.Entry<Double, Double>> points = List.copyOf(errors.entrySet());
    return IntStream.range(1, points.size())
        .filter(i -> points.get(i - 1).getValue() * points.get(i).getValue() <= 0)
        .mapToObj(
            i -> Roots.between(error, points.get(i - 1).getKey(), points.get(i).getKey(), 1e-9))
        .flatMapToDouble(OptionalDouble::stream)
        .distinct()
        .toArray();
  }
}
