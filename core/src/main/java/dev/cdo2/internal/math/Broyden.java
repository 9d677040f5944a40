package dev.cdo2.internal.math;

import java.util.Arrays;

/**
 * Broyden's method for a few equations, with the caller working out the residuals. It allocates
 * nothing.
 */
public final class Broyden {
  /** The caller may hold it within bounds after each step. */
  public final double[] point;

  /** The caller writes these for the point, before each step. */
  public final double[] residual;

  private final double[][] slopes;
  private final double[][] work;
  private final double[] lastPoint;
  private final double[] lastResidual;
  private boolean first;

  public Broyden(int size) {
    point = new double[size];
    residual = new double[size];
    lastPoint = new double[size];
    lastResidual = new double[size];
    slopes = new double[size][size];
    work = new double[size][size + 1];
  }

  /**
   * Forgets every slope. The caller then gives the point, and a guess of the slopes that are not 0.
   */
  public void start() {
    first = true;
    for (double[] row : slopes) {
      Arrays.fill(row, 0);
    }
  }

  public void setSlope(int equation, int unknown, double slope) {
    slopes[equation][unknown] = slope;
  }

  /** Learns from the last step, and takes another. The point is NaN if the slopes are singular. */
  public void step() {
    int n = point.length;
    double length = 0;
    for (int i = 0; i < n; i++) {
      lastPoint[i] = point[i] - lastPoint[i];
      length += lastPoint[i] * lastPoint[i];
    }
    for (int j = 0; j < n; j++) {
      double surprise = residual[j] - lastResidual[j];
      for (int i = 0; i < n; i++) {
        surprise -= slopes[j][i] * lastPoint[i];
      }
      for (int i = 0; i < n; i++) {
        slopes[j][i] += first || length == 0 ? 0 : surprise * lastPoint[i] / length;
        work[j][i] = slopes[j][i];
      }
      work[j][n] = residual[j];
    }
    first = false;
    System.arraycopy(point, 0, lastPoint, 0, n);
    System.arraycopy(residual, 0, lastResidual, 0, n);
    eliminate();
    for (int j = 0; j < n; j++) {
      point[j] -= work[j][n] / work[j][j];
    }
  }

  /** Gauss and Jordan's elimination, with the largest pivot of each column. */
  private void eliminate() {
    int n = point.length;
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < n; j++) {
        if (Math.abs(work[j][i]) > Math.abs(work[i][i])) {
          double[] row = work[j];
          work[j] = work[i];
          work[i] = row;
        }
      }
      for (int j = 0; j < n; j++) {
        double share = j == i ? 0 : work[j][i] / work[i][i];
        for (int k = i; k <= n; k++) {
          work[j][k] -= share * work[i][k];
        }
      }
    }
  }
}
