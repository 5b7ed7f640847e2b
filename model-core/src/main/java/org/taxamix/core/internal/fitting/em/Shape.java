package org.taxamix.core.internal.fitting.em;

import org.taxamix.core.model.Family;

/** The form of the covariances: a family other than auto, and the factor family's q. */
public record Shape(Family family, int factors) {
  public static Shape of(Family family) {
    return new Shape(family, 0);
  }

  /** The free parameters of a mixture of this shape: d in the BIC. */
  public int parameters(int clusters, int dimension) {
    int triangle = dimension * (dimension + 1) / 2;
    int covariances =
        switch (family) {
          case FULL -> clusters * triangle;
          case SHARED -> triangle;
          case DIAGONAL, FACTOR ->
              clusters * (dimension * (factors + 1) - factors * (factors - 1) / 2);
          case AUTO -> throw new IllegalStateException("auto is not a shape");
        };
    return clusters - 1 + clusters * dimension + covariances;
  }
}
