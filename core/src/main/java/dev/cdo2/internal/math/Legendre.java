package dev.cdo2.internal.math;

/** Legendre polynomials and the quadrature rules on [-1, 1] that come from them. */
public final class Legendre {
  private static final int NEWTON_STEPS = 8;

  private Legendre() {}

  /** P_n(x), by the three-term recurrence. */
  public static double value(int n, double x) {
    double previous = 0;
    double current = 1;
    for (int k = 0; k < n; k++) {
      double next = ((2 * k + 1) * x * current - k * previous) / (k + 1);
      previous = current;
      current = next;
    }
    return current;
  }

  private static double slope(int n, double x) {
    return n * (x * value(n, x) - value(n - 1, x)) / (x * x - 1);
  }

  /** The n rising Gauss nodes: the roots of P_n. */
  public static double[] gaussNodes(int n) {
    double[] nodes = new double[n];
    for (int i = 0; i < n; i++) {
      double x = -StrictMath.cos(Math.PI * (i + 0.75) / (n + 0.5));
      for (int step = 0; step < NEWTON_STEPS; step++) {
        x -= value(n, x) / slope(n, x);
      }
      nodes[i] = x;
    }
    return nodes;
  }

  public static double gaussWeight(int n, double node) {
    double slope = slope(n, node);
    return 2 / ((1 - node * node) * slope * slope);
  }

  /** The n rising Lobatto nodes: both ends and the extrema of P_(n-1). */
  public static double[] lobattoNodes(int n) {
    double[] nodes = new double[n];
    for (int i = 0; i < n; i++) {
      double x = -StrictMath.cos(Math.PI * i / (n - 1));
      for (int step = 0; step < NEWTON_STEPS; step++) {
        x -= (x * value(n - 1, x) - value(n - 2, x)) / (n * value(n - 1, x));
      }
      nodes[i] = x;
    }
    return nodes;
  }

  public static double lobattoWeight(int n, double node) {
    double value = value(n - 1, node);
    return 2 / (n * (n - 1) * value * value);
  }
}
