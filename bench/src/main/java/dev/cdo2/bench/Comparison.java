package dev.cdo2.bench;

import dev.cdo2.io.text.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Holds a run to the baseline by ratios to the yardstick, so that a faster machine changes nothing.
 */
final class Comparison {
  /** What two runs of the same code differ by, beyond what their iterations show. */
  private static final double BETWEEN_RUNS = 0.25;

  final TextTable table =
      new TextTable().row("Benchmark", "us", "Bytes", "Against baseline", "Allowed", "");
  final List<String> regressions = new ArrayList<>();

  Comparison(Map<String, Score> baseline, Map<String, Score> run) {
    Score yardstickThen = Objects.requireNonNull(baseline.get(Score.YARDSTICK));
    Score yardstickNow = Objects.requireNonNull(run.get(Score.YARDSTICK));
    run.forEach(
        (name, now) -> {
          Score then = baseline.get(name);
          if (then == null) {
            table.row(
                name,
                TextTable.fixed(now.micros(), 2),
                TextTable.fixed(now.bytes(), 0),
                "",
                "",
                "new");
            return;
          }
          double ratio =
              now.micros() / yardstickNow.micros() / (then.micros() / yardstickThen.micros());
          double allowed = 1 + BETWEEN_RUNS + 2 * Math.hypot(now.noise(), then.noise());
          String verdict =
              ratio > allowed ? "SLOWER" : now.allocates() && !then.allocates() ? "ALLOCATES" : "";
          if (!verdict.isEmpty()) {
            regressions.add(name);
          }
          table.row(
              name,
              TextTable.fixed(now.micros(), 2),
              TextTable.fixed(now.bytes(), 0),
              TextTable.fixed(ratio, 2),
              TextTable.fixed(allowed, 2),
              verdict);
        });
  }
}
