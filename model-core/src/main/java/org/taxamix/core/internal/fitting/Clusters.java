package org.taxamix.core.internal.fitting;

import java.util.List;
import java.util.stream.IntStream;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.internal.model.Explanation;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.taxa.Profiles;

/** Turns fitted parts into named clusters. */
final class Clusters {
  private Clusters() {}

  /**
   * One cluster for each type or, with no types, for each component, numbered from the largest.
   *
   * @param stability by cluster, or empty
   */
  static List<Cluster> assemble(
      Training training, List<FittedMixture> parts, List<String> types, double[] stability) {
    List<Component> mixture = FittedMixture.join(training, parts, FittedMixture::mixture);
    List<double[]> profiles =
        List.of(
            Profiles.means(
                training.table(), training.panel(), FittedMixture.labels(parts), mixture.size()));
    int count = types.isEmpty() ? mixture.size() : types.size();
    int[] first = new int[count + 1];
    double[] weights = new double[count];
    double[][] means = new double[count][Profiles.length(training.panel())];
    for (int c = 0; c < count; c++) {
      first[c + 1] = first[c] + (types.isEmpty() ? 1 : parts.get(c).mixture().size());
      weights[c] =
          mixture.subList(first[c], first[c + 1]).stream().mapToDouble(Component::weight).sum();
      for (int g = first[c]; g < first[c + 1]; g++) {
        for (int entry = 0; entry < means[c].length; entry++) {
          means[c][entry] += mixture.get(g).weight() / weights[c] * profiles.get(g)[entry];
        }
      }
    }
    List<Explanation> explanations = Explanation.of(training.panel(), means, weights);
    return IntStream.range(0, count)
        .mapToObj(
            c ->
                Cluster.ofComponents(
                    types.isEmpty() ? Integer.toString(c + 1) : types.get(c),
                    mixture.subList(first[c], first[c + 1]),
                    profiles.subList(first[c], first[c + 1]),
                    explanations.get(c),
                    stability.length == 0 ? null : stability[c]))
        .toList();
  }
}
