package dev.cdo2.io.table;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Warning;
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

  private final List<String> doubts = new ArrayList<>();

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

  /** The first few of some things, and the count of the rest. */
  public static String some(List<String> things) {
    return String.join(", ", things.subList(0, Math.min(5, things.size())))
        + (things.size() > 5 ? " and " + (things.size() - 5) + " more" : "");
  }

  /** Warns of the first few of many like things, and counts the rest. */
  public void warnOfSome(Warning kind, List<String> all) {
    all.stream().limit(5).forEach(words -> warn(kind, words));
    if (all.size() > 5) {
      warn(kind, "and " + (all.size() - 5) + " more like the last");
    }
  }

  public void warn(Warning kind, String words) {
    warnings.add(kind.of(words));
  }

  /**
   * Warns that a column may be in another unit. That may also be the cause of a problem, so a
   * refusal repeats it.
   */
  public void doubt(String warning) {
    warn(Warning.UNIT_IN_DOUBT, warning);
    doubts.add(warning);
  }

  /** Adds what only a refusal should say. */
  public void hint(String hint) {
    doubts.add(hint);
  }

  public void note(String note) {
    notes.add(note);
  }

  /** Runs a step on what was read. A refusal then repeats any doubts. */
  public <T> T doubting(Supplier<T> step) {
    try {
      return step.get();
    } catch (InvalidInputException e) {
      throw withDoubts(String.valueOf(e.getMessage()));
    }
  }

  private InvalidInputException withDoubts(String problem) {
    return new InvalidInputException(
        problem
            + (doubts.isEmpty()
                ? ""
                : ". Note too: "
                    + String.join(". And: ", doubts.subList(0, Math.min(2, doubts.size())))));
  }

  /** Throws the first problem, if there is one. */
  public void refuseIfAny() {
    if (!problems.isEmpty()) {
      throw withDoubts(problems.getFirst());
    }
  }
}
