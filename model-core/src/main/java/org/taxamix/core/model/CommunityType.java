package org.taxamix.core.model;

import java.util.Comparator;
import java.util.OptionalDouble;

/**
 * One cluster of a model, as people see it.
 *
 * @param name made from the taxa that set it apart
 * @param weight its share of the training samples
 * @param stability its mean bootstrap Jaccard index, if that was asked for
 */
public record CommunityType(String id, String name, double weight, OptionalDouble stability) {
  /** Numbered ids in numeric order, then named ones. */
  public static final Comparator<String> ID_ORDER =
      Comparator.comparingInt(
              (String id) ->
                  id.chars().allMatch(Character::isDigit) ? id.length() : Integer.MAX_VALUE)
          .thenComparing(Comparator.naturalOrder());
}
