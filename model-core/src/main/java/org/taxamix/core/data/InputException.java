package org.taxamix.core.data;

/** The data or options cannot be used. The message names the place and the remedy. */
public class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
