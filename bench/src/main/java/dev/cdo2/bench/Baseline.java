package dev.cdo2.bench;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.text.Destination;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The stored scores that a run is compared with, each as a multiple of its run's yardstick. */
final class Baseline {
  private Baseline() {}

  /** The stored scores, as if the yardstick had taken a microsecond. */
  static Map<String, Score> read(Path file) {
    Map<String, Score> scores = new TreeMap<>();
    Json.read(file)
        .members()
        .forEach(
            (name, entry) ->
                scores.put(
                    name,
                    new Score(
                        entry.get("yardsticks").number(),
                        entry.get("noise").number(),
                        entry.get("allocates").bool() ? Double.MAX_VALUE : 0)));
    return scores;
  }

  static void update(Path file, Map<String, Score> run) {
    Map<String, Score> scores = Files.exists(file) ? read(file) : new TreeMap<>();
    double yardstick = Objects.requireNonNull(run.get(Score.YARDSTICK)).micros();
    run.forEach(
        (name, score) ->
            scores.put(
                name,
                new Score(
                    score.micros() / yardstick,
                    score.noise(),
                    score.allocates() ? Double.MAX_VALUE : 0)));
    JsonText json = new JsonText();
    scores.forEach(
        (name, score) ->
            json.put(
                name,
                new JsonText()
                    .put("yardsticks", rounded(score.micros()))
                    .put("noise", rounded(score.noise()))
                    .put("allocates", score.allocates())));
    new Destination(file).write(json.toString());
  }

  private static double rounded(double value) {
    return new BigDecimal(value, new MathContext(3)).doubleValue();
  }
}
