package org.taxamix.core.internal.monitoring.qc;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.scoring.naming.Term;
import org.taxamix.core.internal.stats.SparseVector;

/** The samples of one table as shares of the taxa that a model's types have. */
final class SampleShares {
  private final CountTable table;
  private final TypeBlend blend;
  private final List<Term> terms;
  private final Set<String> contaminants;

  /** {@code contaminants} are taxa of the table that its blanks show to be the reagents'. */
  SampleShares(ModelContent model, TypeBlend blend, CountTable table, Set<String> contaminants) {
    this.table = table;
    this.blend = blend;
    this.contaminants = contaminants;
    terms = table.taxa().stream().map(model.matcher().vocabulary()::term).toList();
  }

  /**
   * Without the reads off target. A translated sample is in plain genera, and has no other taxa.
   */
  List<TaxonShare> of(int sample, boolean translated) {
    double reads = onTarget(sample);
    Map<String, TaxonShare> byPlace = new TreeMap<>();
    table.forEachCount(
        sample,
        (taxon, count) -> {
          Term term = terms.get(taxon);
          if (!term.offTarget()
              && !(translated && term.plain().genus() == null && !term.isKnown())) {
            String key =
                translated && term.genus() != null
                    ? "g" + term.plain().genus()
                    : term.isKnown() ? "p" + term.position() : "n" + table.taxa().get(taxon);
            byPlace.merge(key, share(taxon, (double) count / reads, translated), SampleShares::add);
          }
        });
    return List.copyOf(byPlace.values());
  }

  private TaxonShare share(int taxon, double share, boolean translated) {
    Term term = terms.get(taxon);
    String name = table.taxa().get(taxon);
    Term.Genus genus = term.genus();
    SparseVector places =
        translated && genus != null
            ? genus.shares()
            : term.isKnown() ? blend.at(term.position(), share).places() : TaxonShare.NOWHERE;
    boolean reagent =
        places.size() > 0
            ? blend.isReagent(places.indexes()[0])
            : ReagentGenera.include(term.plain());
    return new TaxonShare(name, share, places, reagent || contaminants.contains(name));
  }

  private static TaxonShare add(TaxonShare one, TaxonShare other) {
    TaxonShare larger = Wording.largest(List.of(one, other)).get(0);
    return new TaxonShare(
        larger.taxon(), one.share() + other.share(), larger.places(), larger.reagent());
  }

  private double onTarget(int sample) {
    return TaxonShare.sum(counts(sample, term -> !term.offTarget(), 1));
  }

  /** Some of its taxa as they are written, each with its count over {@code total}. */
  List<TaxonShare> counts(int sample, Predicate<Term> kind, double total) {
    List<TaxonShare> taxa = new ArrayList<>();
    table.forEachCount(
        sample,
        (taxon, count) -> {
          if (kind.test(terms.get(taxon))) {
            taxa.add(
                new TaxonShare(
                    table.taxa().get(taxon), (double) count / total, TaxonShare.NOWHERE, false));
          }
        });
    return taxa;
  }

  double shannon(int sample) {
    return counts(sample, term -> !term.offTarget(), onTarget(sample)).stream()
        .mapToDouble(taxon -> -taxon.share() * Math.log(taxon.share()))
        .sorted()
        .sum();
  }
}
