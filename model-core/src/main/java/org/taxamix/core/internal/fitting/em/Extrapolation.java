package org.taxamix.core.internal.fitting.em;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.taxamix.core.internal.model.mixture.Component;

/** SQUAREM (Varadhan and Roland): jumps ahead along the path of two EM steps. */
final class Extrapolation {
  private static final double GROWTH = 3;

  private double longest = GROWTH;
  private boolean capped;

  /** The extrapolated mixture, or empty when the path gives no reason to go past its end. */
  Optional<List<Component>> jump(
      List<Component> first, List<Component> second, List<Component> third) {
    double[][] origin = coordinates(first);
    double[][] velocity = coordinates(second);
    double[][] bend = coordinates(third);
    double speed = 0;
    double curvature = 0;
    for (int part = 0; part < origin.length; part++) {
      for (int i = 0; i < origin[part].length; i++) {
        bend[part][i] += origin[part][i] - 2 * velocity[part][i];
        velocity[part][i] -= origin[part][i];
        speed += velocity[part][i] * velocity[part][i];
        curvature += bend[part][i] * bend[part][i];
      }
    }
    double length = Math.sqrt(speed / curvature);
    if (!(length > 1)) {
      return Optional.empty();
    }
    capped = length > longest;
    length = Math.min(length, longest);
    for (int part = 0; part < origin.length; part++) {
      for (int i = 0; i < origin[part].length; i++) {
        origin[part][i] += length * (2 * velocity[part][i] + length * bend[part][i]);
      }
    }
    return Optional.of(mixtureAt(origin, third));
  }

  void accepted() {
    if (capped) {
      longest *= GROWTH;
    }
  }

  void rejected() {
    longest = Math.max(2, longest / GROWTH);
  }

  /** Three parts for each component: log π, μ, and the coordinates of Σ. */
  private static double[][] coordinates(List<Component> mixture) {
    double[][] parts = new double[3 * mixture.size()][];
    for (int g = 0; g < mixture.size(); g++) {
      parts[3 * g] = new double[] {Math.log(mixture.get(g).weight())};
      parts[3 * g + 1] = mixture.get(g).mean().clone();
      parts[3 * g + 2] = mixture.get(g).covariance().coordinates();
    }
    return parts;
  }

  private static List<Component> mixtureAt(double[][] parts, List<Component> like) {
    double total = 0;
    for (int g = 0; g < like.size(); g++) {
      total += Math.exp(parts[3 * g][0]);
    }
    List<Component> mixture = new ArrayList<>();
    for (int g = 0; g < like.size(); g++) {
      mixture.add(
          new Component(
              Math.exp(parts[3 * g][0]) / total,
              parts[3 * g + 1],
              like.get(g).covariance().at(parts[3 * g + 2])));
    }
    return mixture;
  }
}
