package dev.cdo2.internal.integral;

import dev.cdo2.internal.math.Legendre;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import java.util.Arrays;

/**
 * Integrates values on a {@link Panel} against the normal density, and estimates its own error.
 *
 * <p>The estimate comes from the last six Legendre coefficients of the integrand, in pairs. Where
 * they fall, the error, which starts at twice their degree, is taken two steps further down the
 * same slope. Where they do not, as at a kink, it is in proportion to their size.
 */
final class PanelRule {
  private static final int HALF = Panel.NODES / 2;
  private static final int FIRST_DEGREE = Panel.NODES - 6;

  /** Set on 3,000 random deals, whose worst error was then a third of the tolerance. */
  private static final double PROPORTION = 0.06;

  private static final double[] WEIGHT = new double[Panel.NODES];

  /** Row k takes the weighted values on the left half to the coefficient of FIRST_DEGREE + k. */
  private static final double[] PROJECTION = new double[6 * HALF];

  static {
    Arrays.setAll(WEIGHT, i -> Legendre.lobattoWeight(Panel.NODES, Panel.unitNode(i)));
    for (int k = 0; k < 6; k++) {
      int degree = FIRST_DEGREE + k;
      double norm = degree == Panel.NODES - 1 ? degree / 2.0 : degree + 0.5;
      for (int i = 0; i < HALF; i++) {
        PROJECTION[k * HALF + i] = norm * Legendre.value(degree, Panel.unitNode(i));
      }
    }
  }

  private final double[] weight = new double[Panel.NODES];
  private double integral;
  private double error;

  /** Moves the rule to an interval. */
  void place(double low, double high) {
    weigh(low, high, weight);
  }

  /** Writes each node's share of the normal law on an interval. */
  static void weigh(double low, double high, double[] weight) {
    for (int i = 0; i < Panel.NODES; i++) {
      weight[i] = 0.5 * (high - low) * WEIGHT[i] * Normal.density(Panel.node(i, low, high));
    }
  }

  /** Applies the rule to the values that start at an offset. */
  void apply(double[] values, int offset) {
    double sum = 0;
    double c10 = 0;
    double c11 = 0;
    double c12 = 0;
    double c13 = 0;
    double c14 = 0;
    double c15 = 0;
    for (int i = 0; i < HALF; i++) {
      int mirror = Panel.NODES - 1 - i;
      double left = weight[i] * values[offset + i];
      double right = weight[mirror] * values[offset + mirror];
      double even = left + right;
      double odd = left - right;
      sum += even;
      c10 += PROJECTION[i] * even;
      c11 += PROJECTION[HALF + i] * odd;
      c12 += PROJECTION[2 * HALF + i] * even;
      c13 += PROJECTION[3 * HALF + i] * odd;
      c14 += PROJECTION[4 * HALF + i] * even;
      c15 += PROJECTION[5 * HALF + i] * odd;
    }
    double first = Math.abs(c10) + Math.abs(c11) + Double.MIN_NORMAL;
    double second = Math.abs(c12) + Math.abs(c13) + Double.MIN_NORMAL;
    double third = Math.abs(c14) + Math.abs(c15);
    double fall = Math.min(1, Math.max(second / first, third / second));
    integral = sum;
    error = PROPORTION * Math.max(second * fall, third) * fall * fall;
  }

  double integral() {
    return integral;
  }

  double error() {
    return error;
  }
}
