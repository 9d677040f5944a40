package dev.cdo2.market;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.math.Cholesky;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** How the names' defaults depend on each other. More kinds may be added. */
public sealed interface Correlation
    permits Correlation.Betas,
        Correlation.Flat,
        Correlation.Sectors,
        Correlation.Factors,
        Correlation.Mixture,
        BaseCorrelation {
  /** One factor, on which each name carries its own beta. */
  record Betas() implements Correlation {}

  /**
   * One factor, with the same correlation between any two names.
   *
   * @param correlation beta squared, from 0 to 1
   */
  record Flat(double correlation) implements Correlation {
    /** Checks the range. */
    public Flat {
      Checks.correlation(correlation);
    }
  }

  /**
   * A Gaussian factor for all and one for each sector (Li and Liang 2.1). Each name carries a
   * sector.
   *
   * @param within the correlation of two names in one sector
   * @param between that of two names in different sectors; at most {@code within}
   */
  record Sectors(double within, double between) implements Correlation {
    /**
     * Checks the ranges.
     *
     * @throws InvalidInputException if a correlation is not from 0 to 1, or that between sectors is
     *     the higher
     */
    public Sectors {
      Checks.between(
          "the correlation between sectors",
          between,
          0,
          Checks.correlation(within),
          "it cannot pass that within a sector");
    }
  }

  /**
   * Several correlated Gaussian factors, on which each name carries loadings (Kreinin section 3).
   */
  final class Factors implements Correlation {
    private final double[][] matrix;

    /**
     * Takes the factors' correlation matrix, which must be positive semi-definite.
     *
     * @throws InvalidInputException if it is not a correlation matrix, or has too many factors
     */
    public Factors(double[][] matrix) {
      this.matrix = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
      Limits.count("factors", matrix.length, Limits.FACTORS);
      if (matrix.length == 0
          || Arrays.stream(matrix).anyMatch(row -> row.length != matrix.length)) {
        throw Checks.invalid(
            "the factors' matrix is not square; give a row and a column for each factor");
      }
      for (int j = 0; j < matrix.length; j++) {
        for (int k = 0; k <= j; k++) {
          if (!(Math.abs(matrix[j][k] - (j == k ? 1 : matrix[k][j])) <= 1e-12)) {
            throw Checks.invalid(
                "the factors' matrix has %s in row %d, column %d; make it symmetric, with 1 on the diagonal",
                Checks.show(matrix[j][k]), j + 1, k + 1);
          }
        }
      }
      if (!Cholesky.isSemiDefinite(matrix)) {
        throw Checks.invalid(
            "no factors can have these correlations; make the matrix positive semi-definite");
      }
    }

    /** A copy of the factors' correlation matrix. */
    public double[][] matrix() {
      return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    }

    /** The variance of the factors' sum under the given loadings. */
    double variance(double[] loadings) {
      double variance = 0;
      for (int j = 0; j < matrix.length; j++) {
        for (int k = 0; k < matrix.length; k++) {
          variance += loadings[j] * matrix[j][k] * loadings[k];
        }
      }
      return variance;
    }
  }

  /**
   * A mixture of one-factor Gaussian copulas (Li and Liang 2.2).
   *
   * @param components from 1 to 8, with weights that add up to 1
   */
  record Mixture(List<Component> components, Mixing mixing) implements Correlation {
    /** What draws a component. The two are different models. */
    public enum Mixing {
      /** The whole portfolio, so expected losses are mixed (Li and Liang 2.4). */
      PORTFOLIO,
      /**
       * Each name for itself, so conditional default probabilities are mixed (Li and Liang 2.5).
       */
      NAME
    }

    /**
     * One copula of a mixture.
     *
     * @param correlation beta squared, from 0 to 1
     * @param weight its probability
     */
    public record Component(double correlation, double weight) {
      /** Checks the ranges. */
      public Component {
        Checks.correlation(correlation);
        Checks.between("a weight", weight, 0, 1, "write 70% as 0.7");
      }
    }

    /**
     * Checks the weights. A sum within 0.001 of 1 is taken as rounded, and scaled to 1 when
     * pricing.
     *
     * @throws InvalidInputException if the weights do not add up to 1, or there are too many
     */
    public Mixture {
      components = List.copyOf(components);
      Objects.requireNonNull(mixing);
      Limits.count("components of a mixture", components.size(), Limits.COMPONENTS);
      Checks.weights(components.stream().mapToDouble(Component::weight).sum());
    }
  }
}
