package dev.cdo2.calibration;

import dev.cdo2.internal.input.Checks;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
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
  private static final int STEPS = 16;

  private static final double NEARLY_ONE = 0.998;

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
                  priceAtBase(model, i, i == 0 ? new double[0] : model.table(correlations[i - 1])));
    }
    return correlations;
  }

  private static double solve(StackModel model, Quote quote, ToDoubleFunction<double[]> price) {
    Mispricing error = new Mispricing(model, price, quote.mid());
    double highest = 0;
    double lowest = 0;
    // A quote is refused only on precise prices.
    for (DoubleUnaryOperator at : List.<DoubleUnaryOperator>of(error::at, error::precise)) {
      highest = at.applyAsDouble(0);
      for (double top : BRACKETS) {
        lowest = at.applyAsDouble(top);
        if (Math.abs(highest - lowest) >= UNMOVED && highest * lowest <= 0) {
          return error.root(0, top);
        }
      }
    }
    if (Math.abs(highest - lowest) < UNMOVED) {
      // The tranche from 0 to beyond the greatest loss is the same at every correlation.
      return 1;
    }
    throw Checks.invalid(
        "no base correlation reaches the quote of %s at %.2f years: from 0 to 1 it gives %s down to %s; check the quote, the junior ones and the names' spreads",
        quote,
        model.stack.years(),
        quote.show(quote.mid() + highest),
        quote.show(quote.mid() + lowest));
  }

  private static ToDoubleFunction<double[]> priceAtBase(
      StackModel model, int quote, double[] atAttach) {
    int count = model.stack.quotes().size();
    return table -> {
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
    Mispricing error =
        new Mispricing(
            model, table -> model.price(quote, table), model.stack.quotes().get(quote).mid());
    double[] grid =
        DoubleStream.concat(
                IntStream.range(0, STEPS)
                    .mapToDouble(i -> Math.pow(Math.sin(Math.PI / 2 * i / STEPS), 2)),
                DoubleStream.of(NEARLY_ONE, 1))
            .toArray();
    double[] onGrid = new double[grid.length];
    int last = STEPS;
    for (int i = 0; i <= last; i++) {
      onGrid[i] = error.at(grid[i]);
      // The last step is the slow one, and is taken only if two like the one before would reach a
      // root.
      last += i == STEPS && Math.abs(onGrid[i]) <= 2 * Math.abs(onGrid[i] - onGrid[i - 1]) ? 1 : 0;
    }
    NavigableMap<Double, Double> errors = new TreeMap<>();
    for (int i = 0; i <= last; i++) {
      errors.put(grid[i], onGrid[i]);
      if (i > 0 && i < last && mayHideTwoRoots(onGrid[i - 1], onGrid[i], onGrid[i + 1])) {
        var extremum =
            new BrentOptimizer(1e-4, 1e-5)
                .optimize(
                    new MaxEval(200),
                    new UnivariateObjectiveFunction(error::at),
                    onGrid[i] < 0 ? GoalType.MAXIMIZE : GoalType.MINIMIZE,
                    new SearchInterval(grid[i - 1], grid[i + 1], grid[i]));
        errors.put(extremum.getPoint(), extremum.getValue());
      }
    }
    List<Map.Entry<Double, Double>> points = List.copyOf(errors.entrySet());
    return IntStream.range(1, points.size())
        .filter(i -> points.get(i - 1).getValue() * points.get(i).getValue() <= 0)
        .mapToDouble(i -> error.root(points.get(i - 1).getKey(), points.get(i).getKey()))
        .distinct()
        .toArray();
  }

  /** Whether an error turns back before it reaches 0, and near enough to have crossed it unseen. */
  private static boolean mayHideTwoRoots(double before, double at, double after) {
    return at * (before - at) > 0
        && at * (after - at) > 0
        && Math.abs(at) <= Math.abs(before - at) + Math.abs(after - at);
  }
}
