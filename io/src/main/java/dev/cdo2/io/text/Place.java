package dev.cdo2.io.text;

import dev.cdo2.InvalidInputException;
import java.util.function.Supplier;

/** Somewhere in a user's file, which can put its name on an error. */
public interface Place {
  /** Such as {@code names.csv, row 7, column "beta"}. */
  String where();

  /** An error at this place; the message names the remedy. */
  default InvalidInputException error(String message) {
    return new InvalidInputException(where() + ": " + message);
  }

  /** Runs a step of the model's own checks, and puts this place on its refusal. */
  default <T> T check(Supplier<T> step) {
    try {
      return step.get();
    } catch (InvalidInputException e) {
      throw error(e.getMessage());
    }
  }
}
