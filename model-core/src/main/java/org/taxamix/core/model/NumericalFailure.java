package org.taxamix.core.model;

/**
 * A model broke down numerically. A fit records this of a candidate and goes on; scoring throws it
 * only under a model whose parameters are extreme.
 */
public final class NumericalFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NumericalFailure(String message) {
    super(message);
  }
}
