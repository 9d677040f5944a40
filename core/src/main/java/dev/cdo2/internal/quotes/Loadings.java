package dev.cdo2.internal.quotes;

import dev.cdo2.internal.math.Cholesky;
import dev.cdo2.internal.model.Sectors;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Names' loadings on independent factors, turned so that the first factor points along their mean.
 * That one carries most of the risk and is integrated; the others, the outer factors, are sampled.
 */
public final class Loadings {
  private Loadings() {}

  /**
   * A row for each credit. A model that has several correlations sets them later, and here gives 0.
   */
  public static double[][] of(Correlation correlation, List<Credit> credits) {
    List<String> sectors = labels(credits);
    Function<Credit, double[]> independent =
        switch (correlation) {
          case Correlation.Betas _ -> Credit::loadings;
          case Correlation.Flat flat -> _ -> new double[] {Math.sqrt(flat.correlation())};
          case Correlation.Mixture _, BaseCorrelation _ -> _ -> new double[1];
          case Correlation.Sectors model ->
              credit ->
                  bySector(model, sectors.size(), sectors.indexOf(credit.sector().orElseThrow()));
          case Correlation.Factors model -> decorrelated(model.matrix());
        };
    double[][] rows = credits.stream().map(independent).toArray(double[][]::new);
    if (rows[0].length == 1) {
      return rows;
    }
    reflect(rows);
    int[] kept =
        IntStream.range(0, rows[0].length)
            .filter(f -> f == 0 || Arrays.stream(rows).anyMatch(row -> Math.abs(row[f]) > 1e-9))
            .toArray();
    return Arrays.stream(rows)
        .map(row -> Arrays.stream(kept).mapToDouble(f -> row[f]).toArray())
        .toArray(double[][]::new);
  }

  private static List<String> labels(List<Credit> credits) {
    return credits.stream()
        .flatMap(credit -> credit.sector().stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** The credits' sectors; null under any other model. */
  static @Nullable Sectors sectors(Correlation correlation, List<Credit> credits) {
    List<String> labels = labels(credits);
    return correlation instanceof Correlation.Sectors model
        ? new Sectors(
            credits.stream()
                .mapToInt(credit -> labels.indexOf(credit.sector().orElseThrow()))
                .toArray(),
            model.within(),
            model.between())
        : null;
  }

  private static double[] bySector(Correlation.Sectors model, int sectors, int sector) {
    double[] row = new double[1 + sectors];
    row[0] = Math.sqrt(model.between());
    row[1 + sector] = Math.sqrt(model.within() - model.between());
    return row;
  }

  private static Function<Credit, double[]> decorrelated(double[][] matrix) {
    double[][] root = new double[matrix.length][matrix.length];
    Cholesky.factor(matrix, root);
    return credit -> {
      double[] given = credit.loadings();
      return IntStream.range(0, root.length)
          .mapToDouble(
              f -> IntStream.range(f, root.length).mapToDouble(j -> given[j] * root[j][f]).sum())
          .toArray();
    };
  }

  /** The Householder reflection that takes the rows' sum to the first axis. */
  private static void reflect(double[][] rows) {
    double[] mirror =
        IntStream.range(0, rows[0].length)
            .mapToDouble(f -> Arrays.stream(rows).mapToDouble(row -> row[f]).sum())
            .toArray();
    mirror[0] -= Math.sqrt(dot(mirror, mirror));
    double squared = dot(mirror, mirror);
    for (double[] row : rows) {
      double share = squared < 1e-20 ? 0 : 2 * dot(row, mirror) / squared;
      Arrays.setAll(row, f -> row[f] - share * mirror[f]);
    }
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(f -> a[f] * b[f]).sum();
  }
}
