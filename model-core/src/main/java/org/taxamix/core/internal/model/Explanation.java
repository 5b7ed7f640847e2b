package org.taxamix.core.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * A cluster in words and shares.
 *
 * @param composition the mean share of each panel taxon
 * @param drivers the taxa that set it apart, strongest first
 */
public record Explanation(String name, double[] composition, List<Driver> drivers) {
  private static final int DRIVERS = 5;

  /** A taxon's mean share inside a cluster and in the rest of the cohort. */
  public record Driver(String taxon, double share, double shareElsewhere) {
    /** On the square-root scale, neither the commonest nor the rarest taxa dominate. */
    double contrast() {
      return Math.sqrt(share) - Math.sqrt(shareElsewhere);
    }
  }

  /**
   * Explains each cluster against the others. Names are distinct.
   *
   * @param profiles each cluster's mean shares by position, at least as far as {@link Profiles} go
   */
  public static List<Explanation> of(Panel panel, double[][] profiles, double[] weights) {
    List<String> taxa = panel.taxa();
    double[][] compositions =
        Arrays.stream(profiles)
            .map(
                profile ->
                    panel.project(
                        new SparseVector(IntStream.range(0, profile.length).toArray(), profile)))
            .toArray(double[][]::new);
    List<List<Driver>> contrasts = new ArrayList<>();
    for (int g = 0; g < compositions.length; g++) {
      List<Driver> ranked = new ArrayList<>();
      for (int t = 0; t < taxa.size(); t++) {
        if (!taxa.get(t).equals(Panel.OTHER)) {
          ranked.add(
              new Driver(taxa.get(t), compositions[g][t], elsewhere(compositions, weights, g, t)));
        }
      }
      ranked.sort(Comparator.comparingDouble(driver -> -Math.abs(driver.contrast())));
      contrasts.add(ranked);
    }
    List<String> names = TypeNames.of(panel, profiles, contrasts);
    return IntStream.range(0, profiles.length)
        .mapToObj(g -> new Explanation(names.get(g), compositions[g], drivers(contrasts.get(g))))
        .toList();
  }

  /** The strongest contrasts, always with the enriched taxa that a name could be made of. */
  private static List<Driver> drivers(List<Driver> ranked) {
    Set<Driver> kept =
        Stream.concat(
                ranked.stream().filter(driver -> driver.contrast() > 0).limit(3), ranked.stream())
            .distinct()
            .limit(DRIVERS)
            .collect(Collectors.toSet());
    return ranked.stream().filter(kept::contains).toList();
  }

  private static double elsewhere(
      double[][] compositions, double[] weights, int cluster, int taxon) {
    double sum = 0;
    double total = 0;
    for (int g = 0; g < weights.length; g++) {
      sum += g == cluster ? 0 : weights[g] * compositions[g][taxon];
      total += g == cluster ? 0 : weights[g];
    }
    return total > 0 ? sum / total : 0;
  }
}
