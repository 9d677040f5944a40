package dev.cdo2;

/** Input that cannot be priced. The message names the place and the remedy. */
public final class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Creates the error from a message that is fit to show to a user. */
  public InvalidInputException(String message) {
    super(message.replaceAll("\\p{Cntrl}+", " "));
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
