package org.taxamix.core.internal.monitoring.qc;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.taxamix.core.internal.model.taxa.TaxonLabel;

/** The parts that reasons are made of. */
final class Wording {
  static final int NAMED = 3;

  private Wording() {}

  static String percent(double share) {
    if (share < 0.001) {
      return "under 0.1%";
    }
    return share < 0.0095
        ? String.format(Locale.ROOT, "%.1f%%", 100 * share)
        : Math.round(100 * share) + "%";
  }

  /** A number alone would not read as a type. */
  static String type(String id) {
    return id.chars().allMatch(Character::isDigit) ? "type " + id : id;
  }

  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static List<TaxonShare> largest(List<TaxonShare> taxa) {
    return taxa.stream()
        .sorted(
            Comparator.comparingDouble((TaxonShare one) -> -one.share())
                .thenComparing(TaxonShare::taxon))
        .limit(NAMED)
        .toList();
  }

  /** Such as "Ralstonia 12%, Pelomonas 4%". */
  static String shares(List<TaxonShare> taxa) {
    return largest(taxa).stream()
        .map(taxon -> TaxonLabel.of(taxon.taxon()) + " " + percent(taxon.share()))
        .collect(Collectors.joining(", "));
  }

  /** Such as "Bacteroides 18%, usually under 0.1%". */
  static String beside(List<TaxonShare> taxa, double[] usual) {
    return largest(taxa).stream()
        .map(
            taxon ->
                TaxonLabel.of(taxon.taxon())
                    + " "
                    + percent(taxon.share())
                    + ", usually "
                    + percent(taxon.in(usual)))
        .collect(Collectors.joining("; "));
  }

  /** The first few, and how many more there are. */
  static String some(List<String> names) {
    return String.join(", ", names.subList(0, Math.min(NAMED, names.size())))
        + (names.size() > NAMED ? " and " + (names.size() - NAMED) + " more" : "");
  }
}
