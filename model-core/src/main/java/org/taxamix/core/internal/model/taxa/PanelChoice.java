package org.taxamix.core.internal.model.taxa;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.FitOptions;

/** Chooses the taxa to model and the reference among them. */
public final class PanelChoice {
  /** Keeps a model small when features are sequences; the rarest beyond this count as unseen. */
  private static final int MAX_POOLED_CHARACTERS = 1_000_000;

  /** On a refit, a newcomer must be this much more abundant to displace a taxon or reference. */
  private static final double INCUMBENCY = 1.5;

  private final CountTable table;
  private final FitOptions options;
  private final TaxonAbundances abundances;
  private final List<String> seen;
  private final TaxonIndex index;
  private final Consumer<String> warnings;

  public PanelChoice(CountTable table, FitOptions options, Consumer<String> warnings) {
    this.table = table;
    this.options = options;
    this.warnings = warnings;
    abundances = new TaxonAbundances(table);
    seen = abundances.taxa();
    index = new TaxonIndex(seen);
    if (seen.size() < 2) {
      throw new InputException(
          "Only %d taxon has reads, and a composition needs two. Check the table's orientation and rank."
              .formatted(seen.size()));
    }
  }

  /** Every taxon with reads, most abundant first. */
  public List<String> seen() {
    return seen;
  }

  /** The panel that the options ask for, staying close to a previous one. */
  public Panel choose(@Nullable Panel previous) {
    if (!options.panel().isEmpty()) {
      return build(listed(), previous);
    }
    if (seen.size() - 1 <= options.taxa()) {
      return build(seen, previous);
    }
    Set<String> incumbents = new HashSet<>();
    if (previous != null) {
      previous.taxa().forEach(taxon -> spelling(taxon).ifPresent(incumbents::add));
    }
    List<String> ranked = new ArrayList<>(seen);
    ranked.remove(Panel.OTHER);
    ranked.sort(
        Comparator.comparingDouble(
            taxon -> -abundances.abundance(taxon) * (incumbents.contains(taxon) ? INCUMBENCY : 1)));
    return build(ranked.subList(0, options.taxa()), previous);
  }

  private List<String> listed() {
    List<String> present = new ArrayList<>();
    List<String> absent = new ArrayList<>();
    for (String taxon : options.panel()) {
      spelling(taxon).ifPresentOrElse(present::add, () -> absent.add(taxon));
    }
    absent.remove(Panel.OTHER);
    if (present.isEmpty()) {
      throw new InputException(
          "None of the listed taxa has reads. The table's names look like '%s'; list them that way."
              .formatted(seen.get(0)));
    }
    if (!absent.isEmpty()) {
      warnings.accept(
          "Listed taxa with no reads were left out: " + String.join(", ", absent) + ".");
    }
    return present;
  }

  private Optional<String> spelling(String taxon) {
    int position = index.find(taxon);
    return position == TaxonIndex.ABSENT ? Optional.empty() : Optional.of(seen.get(position));
  }

  /** A panel of these taxa, with Other if any are left over. */
  public Panel build(List<String> chosen, @Nullable Panel previous) {
    Set<String> members = new HashSet<>(chosen);
    options.reference().flatMap(this::spelling).ifPresent(members::add);
    if (members.size() > FitOptions.MAX_TAXA) {
      throw new InputException(
          "The table has %d taxa and the limit is %d. Use --taxa %d or a higher --rank."
              .formatted(members.size(), FitOptions.MAX_TAXA, FitOptions.MAX_TAXA));
    }
    List<String> taxa = new ArrayList<>();
    List<String> pooled = new ArrayList<>();
    int characters = 0;
    for (String taxon : seen) {
      if (members.contains(taxon)) {
        taxa.add(taxon);
      } else if (!taxon.equals(Panel.OTHER) && characters < MAX_POOLED_CHARACTERS) {
        pooled.add(taxon);
        characters += taxon.length();
      }
    }
    if (taxa.size() < seen.size() && !taxa.contains(Panel.OTHER)) {
      taxa.add(Panel.OTHER);
    }
    if (taxa.size() < 2) {
      throw new InputException("The panel holds only Other. List at least one more taxon.");
    }
    String reference = reference(new Panel(taxa, pooled), previous);
    taxa.remove(reference);
    taxa.add(reference);
    return new Panel(taxa, pooled);
  }

  /**
   * By default the largest geometric mean count: a taxon that is often zero makes every ratio
   * noisy.
   */
  private String reference(Panel draft, @Nullable Panel previous) {
    if (options.reference().isPresent()) {
      String asked = options.reference().get();
      return (draft.taxa().contains(asked) ? Optional.of(asked) : spelling(asked))
          .orElseThrow(
              () ->
                  new InputException(
                      "The reference '%s' has no reads. Name a taxon such as '%s', or leave --reference out."
                          .formatted(asked, seen.get(0))));
    }
    int incumbent =
        previous == null
            ? TaxonIndex.ABSENT
            : draft.position(previous.taxa().get(previous.dimension()));
    int best = draft.project(table).bestPopulated(incumbent, INCUMBENCY);
    return draft.taxa().get(best);
  }
}
