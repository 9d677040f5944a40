package dev.cdo2.io.table;

import dev.cdo2.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** What reading a deal turned up. Problems are collected, so that all can be shown at once. */
public final class Findings {
  private static final int MOST_PROBLEMS = 200;

  public final List<String> problems = new ArrayList<>();
  public final List<String> warnings = new ArrayList<>();

  /** What was understood. */
  public final List<String> notes = new ArrayList<>();

  /** Runs a step; if it is refused, records why and lets the reading go on. */
  public void attempt(Runnable step) {
    try {
      if (problems.size() < MOST_PROBLEMS) {
        step.run();
      }
    } catch (InvalidInputException e) {
      problems.add(e.getMessage());
    }
  }

  /** Like {@link #attempt}, for a step with a result. */
  public <T> Optional<T> read(Supplier<T> step) {
    List<T> result = new ArrayList<>();
    attempt(() -> result.add(step.get()));
    return result.stream().findFirst();
  }

  public void warn(String warning) {
    warnings.add(warning);
  }

  public void note(String note) {
    notes.add(note);
  }

  /** Throws the first problem, if there is one. */
  public void refuseIfAny() {
    if (!problems.isEmpty()) {
      throw new InvalidInputException(problems.getFirst());
    }
  }
}
