package dev.cdo2.simd.formula;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Lanes;
import java.util.List;
import java.util.stream.IntStream;

/** Runs formulas at one point. */
final class Evaluation {
  private Evaluation() {}

  /** Every lane has the same inputs, so each must give the same outputs. */
  static double[] at(List<Formula> inputs, double[] point, List<Formula> outputs) {
    try (Columns columns = new Columns()) {
      Program program = new Program(columns, inputs, outputs);
      for (int at = 0; at < point.length * Lanes.ROW; at++) {
        Lanes.set(program.rows, at, point[at / Lanes.ROW]);
      }
      program.run();
      double[] row = new double[Lanes.ROW];
      return IntStream.range(0, outputs.size())
          .mapToDouble(
              output -> {
                program.read(output, row, 0);
                assertThat(row).containsOnly(row[0]);
                return row[0];
              })
          .toArray();
    }
  }
}
