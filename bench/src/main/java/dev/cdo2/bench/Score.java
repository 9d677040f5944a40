package dev.cdo2.bench;

import dev.cdo2.io.json.Json;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One benchmark's result.
 *
 * @param noise the standard deviation of its iterations, as a share of their mean
 * @param bytes allocated for each operation, by JMH's GC profiler
 */
record Score(double micros, double noise, double bytes) {
  static final String YARDSTICK = "PeakBenchmark.multiplyAdds";

  /**
   * Reads JMH's JSON, by benchmark and parameters. A score is the best iteration: other work only
   * ever slows one.
   */
  static Map<String, Score> read(Path file) {
    Map<String, Score> scores = new LinkedHashMap<>();
    for (Json run : Json.read(file).items()) {
      String parameters =
          run.find("params")
              .map(
                  all ->
                      all.members().entrySet().stream()
                          // A user's file has a baseline of its own, from wherever it is named.
                          .filter(each -> !each.getKey().equals("file"))
                          .map(each -> " " + each.getValue().text())
                          .collect(Collectors.joining()))
              .orElse("");
      double[] times =
          run.get("primaryMetric").get("rawData").items().stream()
              .flatMapToDouble(fork -> Arrays.stream(fork.numbers()))
              .sorted()
              .toArray();
      double mean = Arrays.stream(times).average().orElseThrow();
      double variance =
          Arrays.stream(times).map(time -> (time - mean) * (time - mean)).sum()
              / Math.max(1, times.length - 1);
      double bytes = run.get("secondaryMetrics").get("gc.alloc.rate.norm").get("score").number();
      scores.put(
          run.get("benchmark").text().replace("dev.cdo2.bench.", "") + parameters,
          new Score(times[0], Math.sqrt(variance) / mean, bytes));
    }
    return scores;
  }

  /**
   * JMH's own bookkeeping comes to some kilobytes an iteration, which is under 0.1 byte a
   * microsecond.
   */
  boolean allocates() {
    return bytes > 0.1 * micros;
  }
}
