package dev.cdo2.internal.math;

import java.util.stream.IntStream;

/** The lower-triangular root of a covariance matrix that may be singular. */
public final class Cholesky {
  /**
   * A variable with less than this share of its variance left is taken as a sum of earlier ones.
   */
  public static final double DEPENDENT = 1e-8;

  private Cholesky() {}

  /** Reads the lower triangle of the matrix and writes that of the root. */
  public static void factor(double[][] matrix, double[][] root) {
    factor(matrix, matrix.length, root);
  }

  private static void factor(double[][] matrix, int size, double[][] root) {
    for (int j = 0; j < size; j++) {
      for (int k = 0; k <= j; k++) {
        double rest = matrix[j][k] - product(root[j], root[k], k);
        if (k < j) {
          root[j][k] = root[k][k] == 0 ? 0 : rest / root[k][k];
        } else {
          root[j][j] = rest > DEPENDENT * matrix[j][j] ? Math.sqrt(rest) : 0;
        }
      }
    }
  }

  /**
   * Solves the system whose lower triangle is given, in its first so many rows. A dependent
   * variable is left at 0. The root replaces the matrix, and the solution the right side.
   */
  public static void solveInPlace(double[][] root, int size, double[] x) {
    factor(root, size, root);
    for (int j = 0; j < size; j++) {
      x[j] = root[j][j] == 0 ? 0 : (x[j] - product(root[j], x, j)) / root[j][j];
    }
    for (int j = size - 1; j >= 0; j--) {
      x[j] = root[j][j] == 0 ? 0 : x[j] / root[j][j];
      for (int k = 0; k < j; k++) {
        x[k] -= root[j][k] * x[j];
      }
    }
  }

  /** Whether a correlation matrix is what its root gives back. */
  public static boolean isSemiDefinite(double[][] matrix) {
    double[][] root = new double[matrix.length][matrix.length];
    factor(matrix, root);
    return IntStream.range(0, matrix.length)
        .allMatch(
            j ->
                IntStream.rangeClosed(0, j)
                    .allMatch(
                        k -> Math.abs(product(root[j], root[k], k + 1) - matrix[j][k]) < 1e-6));
  }

  private static double product(double[] a, double[] b, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
