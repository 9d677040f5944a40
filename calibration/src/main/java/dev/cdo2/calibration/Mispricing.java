package dev.cdo2.calibration;

import dev.cdo2.internal.math.Roots;
import java.util.function.ToDoubleFunction;

/**
 * A model's price less a quote, as a function of one correlation. It is searched on rough tables,
 * and precise ones are taken only for the last steps to a root, and where the sign is in doubt.
 */
final class Mispricing {
  /** A rough price is within this share of the precise one, or of 1 in the quote's unit. */
  private static final double ROUGHNESS = 2e-3;

  /** How near the rough search comes to its root, and the step over which its slope is taken. */
  private static final double NEAR = 2e-3;

  /** A Newton's step of this many tolerances leaves an error far below that of the prices. */
  private static final double LAST_STEP = 2;

  private static final int MOST_STEPS = 5;

  private final StackModel model;
  private final ToDoubleFunction<double[]> price;
  private final double quoted;

  /** The function gives the price from a table, which it may overwrite. */
  Mispricing(StackModel model, ToDoubleFunction<double[]> price, double quoted) {
    this.model = model;
    this.price = price;
    this.quoted = quoted;
  }

  /** A value with the right sign. */
  double at(double correlation) {
    double rough = rough(correlation);
    return Math.abs(rough) > ROUGHNESS * Math.max(1, Math.abs(quoted))
        ? rough
        : precise(correlation);
  }

  private double rough(double correlation) {
    return price.applyAsDouble(model.roughTable(correlation)) - quoted;
  }

  double precise(double correlation) {
    return price.applyAsDouble(model.table(correlation)) - quoted;
  }

  /** The root between two correlations whose {@linkplain #at values} have opposite signs. */
  double root(double low, double high) {
    double x = Roots.between(this::rough, low, high, NEAR).orElse((low + high) / 2);
    double beside = x + (x < 0.5 ? NEAR : -NEAR);
    double slope = (rough(beside) - rough(x)) / (beside - x);
    double error = precise(x);
    for (int i = 0; i < MOST_STEPS; i++) {
      double step = -error / slope;
      x += step;
      if (!(x >= low && x <= high)) {
        break;
      }
      if (Math.abs(step) <= LAST_STEP * model.tolerance) {
        return x;
      }
      double next = precise(x);
      slope = (next - error) / step;
      error = next;
    }
    return Roots.between(this::precise, low, high, model.tolerance / 100)
        .orElse(Math.abs(at(low)) < Math.abs(at(high)) ? low : high);
  }
}
