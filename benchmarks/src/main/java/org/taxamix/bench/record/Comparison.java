package org.taxamix.bench.record;

import java.util.List;
import java.util.stream.Stream;

/**
 * An export beside the plain model.
 *
 * @param present samples and replaced counts that agree
 * @param expired those that retention must have removed
 */
public record Comparison(int present, int expired, List<String> differences) {
  static final Comparison NONE = new Comparison(0, 0, List.of());

  Comparison plus(Comparison other) {
    return new Comparison(
        present + other.present,
        expired + other.expired,
        Stream.concat(differences.stream(), other.differences.stream()).toList());
  }
}
