package org.taxamix.core.internal.model;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.Profiles;
import org.taxamix.core.internal.model.taxa.TaxonLabel;

/**
 * Names types by what dominates them and then by what sets them apart, as in "Bacteroides, rich in
 * Blautia".
 */
final class TypeNames {
  /** A second taxon with this much of the first's share dominates with it. */
  private static final double TIE = 0.85;

  /** A taxon sets a type apart if it has this share, and this many times its share elsewhere. */
  private static final double LEAST_SHARE = 0.01;

  private static final double LEAST_FOLD = 1.5;

  /** Nor is it named if the type's strongest enrichment is this many times its own. */
  private static final double OUTSHONE = 3;

  private TypeNames() {}

  /** {@code contrasts} are each type's taxa against the other types', the strongest first. */
  static List<String> of(
      Panel panel, double[][] profiles, List<List<Explanation.Driver>> contrasts) {
    List<List<String>> choices =
        IntStream.range(0, profiles.length)
            .mapToObj(
                g ->
                    choices(
                        panel, profiles[g], profiles.length == 1 ? List.of() : contrasts.get(g)))
            .toList();
    Set<String> names = new LinkedHashSet<>();
    for (List<String> own : choices) {
      String name =
          own.stream()
              .filter(choice -> choices.stream().filter(any -> any.contains(choice)).count() == 1)
              .findFirst()
              .orElse(own.get(0));
      for (int copy = 2; !names.add(name); copy++) {
        name = own.get(0) + " (" + copy + ")";
      }
    }
    return List.copyOf(names);
  }

  /** Ever longer names, of which the first that no other type could have is taken. */
  private static List<String> choices(
      Panel panel, double[] profile, List<Explanation.Driver> contrasts) {
    List<Integer> leaders = leaders(panel, profile);
    List<String> leading =
        leaders.stream().map(at -> TaxonLabel.of(panel.known().get(at))).toList();
    double strongest = contrasts.stream().mapToDouble(Explanation.Driver::contrast).max().orElse(0);
    List<String> rich =
        others(
            contrasts,
            leading,
            driver ->
                exceeds(driver.share(), driver.shareElsewhere())
                    && OUTSHONE * driver.contrast() >= strongest);
    List<String> poor =
        others(contrasts, leading, driver -> exceeds(driver.shareElsewhere(), driver.share()));
    boolean leaderSetsApart =
        contrasts.stream()
            .anyMatch(
                driver ->
                    leading.contains(TaxonLabel.of(driver.taxon()))
                        && exceeds(driver.share(), driver.shareElsewhere()));
    String lead = String.join(" and ", leading);
    String apart =
        !rich.isEmpty()
            ? ", rich in " + rich.get(0)
            : leaderSetsApart || poor.isEmpty() ? "" : ", poor in " + poor.get(0);
    long percent = Math.round(100 * leaders.stream().mapToDouble(at -> profile[at]).sum());
    return List.of(
        lead + apart,
        lead + apart + (rich.size() > 1 ? " and " + rich.get(1) : ""),
        lead + " (" + percent + "%)" + apart);
  }

  /** The most abundant taxon, also if it is pooled in Other, and any that all but ties with it. */
  private static List<Integer> leaders(Panel panel, double[] profile) {
    List<Integer> ranked =
        IntStream.range(0, Profiles.length(panel) - 1)
            .filter(at -> !panel.known().get(at).equals(Panel.OTHER))
            .boxed()
            .sorted(Comparator.comparingDouble(at -> -profile[at]))
            .limit(2)
            .toList();
    return ranked.stream().filter(at -> profile[at] >= TIE * profile[ranked.get(0)]).toList();
  }

  private static boolean exceeds(double share, double other) {
    return share >= LEAST_SHARE && share >= LEAST_FOLD * other;
  }

  private static List<String> others(
      List<Explanation.Driver> contrasts,
      List<String> leading,
      Predicate<Explanation.Driver> kind) {
    return contrasts.stream()
        .filter(kind)
        .map(driver -> TaxonLabel.of(driver.taxon()))
        .filter(label -> !leading.contains(label))
        .distinct()
        .toList();
  }
}
