package dev.cdo2.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;

/** A point with its sum of squared residuals, and the local search that improves it. */
@SuppressWarnings("ArrayRecordComponent")
record LeastSquares(double[] point, double cost) {
  private static final double STEP = 1e-5;

  static LeastSquares at(UnaryOperator<double[]> residuals, double[] point) {
    return new LeastSquares(
        point, Arrays.stream(residuals.apply(point)).map(residual -> residual * residual).sum());
  }

  /**
   * Levenberg and Marquardt's method from here, with slopes by differences: the best point that it
   * meets.
   */
  LeastSquares descend(UnaryOperator<double[]> residuals, int mostSteps) {
    List<LeastSquares> met = new ArrayList<>();
    int count = residuals.apply(point).length;
    var problem =
        new LeastSquaresBuilder()
            .start(point)
            .target(new double[count])
            .maxEvaluations(mostSteps)
            .maxIterations(mostSteps)
            .model(
                vector -> {
                  double[] here = residuals.apply(vector.toArray());
                  met.add(at(_ -> here, vector.toArray()));
                  double[][] slopes = new double[count][point.length];
                  for (int j = 0; j < point.length; j++) {
                    double[] moved = vector.toArray();
                    moved[j] += STEP;
                    double[] there = residuals.apply(moved);
                    for (int i = 0; i < count; i++) {
                      slopes[i][j] = (there[i] - here[i]) / STEP;
                    }
                  }
                  return new Pair<>(new ArrayRealVector(here), new Array2DRowRealMatrix(slopes));
                })
            .build();
    try {
      new LevenbergMarquardtOptimizer()
          .withInitialStepBoundFactor(0.3)
          .withCostRelativeTolerance(1e-8)
          .optimize(problem);
    } catch (MathIllegalStateException outOfSteps) {
      // The best point so far stands, and the fit that is reported shows how good it is.
    }
    return met.stream().min(Comparator.comparingDouble(LeastSquares::cost)).orElse(this);
  }
}
