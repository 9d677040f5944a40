package dev.cdo2.golden;

import dev.cdo2.Backend;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.lattice.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The outcome of a check: the earliest step that differs, or how close everything came. */
public final class Verdict {
  private final Backend backend;
  private final List<String> failures = new ArrayList<>();
  private double closest;
  private String remark = "";

  Verdict(Backend backend) {
    this.backend = backend;
  }

  /** Compares some steps with those of the same names; where they are is said after each name. */
  void compare(String where, List<Step> golden, List<Step> actual, double tolerance) {
    for (Step step : golden) {
      double[] values =
          actual.stream()
              .filter(each -> each.name().equals(step.name()))
              .map(Step::values)
              .findFirst()
              .orElse(new double[0]);
      compare(
          "step \"" + step.name() + "\"" + where, step.values(), values, step.scale(), tolerance);
    }
  }

  /** Compares a step's values with the golden ones, and keeps its worst difference. */
  void compare(String step, double[] golden, double[] actual, double scale, double tolerance) {
    if (golden.length != actual.length) {
      fail(
          step
              + " has "
              + actual.length
              + " values and the golden file "
              + golden.length
              + "; the deal has changed");
      return;
    }
    int worst =
        IntStream.range(0, golden.length)
            .boxed()
            .max(Comparator.comparingDouble(i -> Math.abs(golden[i] - actual[i])))
            .orElse(-1);
    double difference = worst < 0 ? 0 : Math.abs(golden[worst] - actual[worst]) / scale;
    closest = Math.max(closest, difference / tolerance);
    if (!(difference <= tolerance)) {
      fail(
          String.format(
              Locale.ROOT,
              "%s, value %d: golden %s, now %s; they differ by %.1e of %s, and %.1e is allowed",
              step,
              worst + 1,
              Checks.show(golden[worst]),
              Checks.show(actual[worst]),
              difference,
              Checks.show(scale),
              tolerance));
    }
  }

  void fail(String why) {
    failures.add(why);
  }

  /** Adds to what a pass says. */
  void remark(String text) {
    remark = "; " + text;
  }

  /** Whether nothing differs by more than is allowed. */
  public boolean passed() {
    return failures.isEmpty();
  }

  @Override
  public String toString() {
    if (passed()) {
      return String.format(
          Locale.ROOT, "%s, at most %.1f%% of the tolerance%s", backend, 100 * closest, remark);
    }
    return backend
        + ", "
        + failures.getFirst()
        + (failures.size() > 1
            ? " (" + (failures.size() - 1) + " later comparisons differ too)"
            : "");
  }
}
