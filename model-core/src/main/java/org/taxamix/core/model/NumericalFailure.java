package org.taxamix.core.model;

/** One candidate model broke down numerically. A search records this and goes on. */
public final class NumericalFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NumericalFailure(String message) {
    super(message);
  }
}
