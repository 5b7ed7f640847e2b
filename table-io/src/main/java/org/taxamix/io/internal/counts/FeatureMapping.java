package org.taxamix.io.internal.counts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.sample.Names;

/** Decides which taxon each feature's reads go to, under {@code --taxonomy} and {@code --rank}. */
public record FeatureMapping(
    Map<String, Lineage> taxonomy, @Nullable Rank rank, Consumer<String> notes) {
  /**
   * What becomes of a feature's reads.
   *
   * @param taxon where they go; null if nowhere
   * @param leftOut for reads that the user is told of, the words that say which they are
   * @param nested whether another feature's value includes them
   */
  public record Fate(@Nullable String taxon, @Nullable String leftOut, boolean nested) {
    static Fate of(Feature feature) {
      return feature.leftOut()
          ? new Fate(null, feature.name(), false)
          : new Fate(feature.name(), null, false);
    }
  }

  /** One fate for each feature. */
  public List<Fate> of(ParsedTable parsed) {
    List<Feature> features = parsed.features();
    if (!parsed.is(Trait.COLLAPSED)) {
      Nesting nesting = new Nesting(parsed);
      if (nesting.isCumulative()) {
        return ofClades(parsed, nesting);
      }
      if (nesting.isPossible()) {
        notes.accept(
            "warning: some rows are ancestors of others and may include their reads; all were counted, so if they do, %d reads count twice: keep one rank"
                .formatted(Math.round(nesting.repeatedReads())));
      }
      if (rank != null || !taxonomy.isEmpty()) {
        return collapsed(parsed, rank == null ? Rank.GENUS : rank);
      }
    }
    if (parsed.is(Trait.MIXED_RANKS)) {
      notes.accept("taxa are of mixed ranks; --rank genus adds them up by genus");
    }
    List<Fate> fates = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    List<String> repeated = new ArrayList<>();
    for (Feature feature : features) {
      fates.add(Fate.of(feature));
      if (!feature.leftOut() && !seen.add(feature.name())) {
        repeated.add(feature.name());
      }
    }
    if (!repeated.isEmpty()) {
      notes.accept(
          "added up %d duplicates of a taxon name, such as %s"
              .formatted(repeated.size(), Names.quote(repeated.get(0))));
    }
    Lineage first = features.isEmpty() ? null : features.get(0).lineage();
    if (first != null
        && first.levels().size() > 1
        && !parsed.is(Trait.BARE_NAMES)
        && !Lineage.isLineage(features.get(0).name())) {
      notes.accept("features keep their ids; --rank genus collapses them by the file's taxonomy");
    }
    return fates;
  }

  /**
   * Takes the rows of the rank, so that no read counts twice. In a table that was filtered down to
   * lower ranks, the highest rows stand in for them.
   */
  private List<Fate> ofClades(ParsedTable parsed, Nesting nesting) {
    List<@Nullable Lineage> lineages = new ArrayList<>(nesting.lineages());
    if (haveKingdoms(lineages)) {
      lineages.replaceAll(lineage -> lineage == null ? null : lineage.withKingdom());
    }
    // MetaPhlAn's single profiles are merged with each other, so they must all keep one rank.
    Rank target = rank != null ? rank : parsed.is(Trait.CUMULATIVE) ? Rank.GENUS : finest(lineages);
    List<Fate> ownRows = new ArrayList<>();
    List<Fate> highestRows = new ArrayList<>();
    for (int at = 0; at < lineages.size(); at++) {
      Feature feature = parsed.features().get(at);
      Lineage lineage = lineages.get(at);
      boolean nested = nesting.parent(at) >= 0;
      Lineage parent = nested ? lineages.get(nesting.parent(at)) : null;
      Fate passedOver = feature.leftOut() ? Fate.of(feature) : new Fate(null, null, nested);
      String own = lineage == null ? null : lineage.nameAt(target);
      if (lineage == null || own == null || (parent != null && parent.nameAt(target) != null)) {
        highestRows.add(passedOver);
        ownRows.add(passedOver);
      } else {
        String clade = lineage.downTo(target);
        String name = feature.name().contains("|") ? clade.replace(';', '|') : clade;
        Fate fate = new Fate(parsed.is(Trait.BARE_NAMES) ? own : name, null, nested);
        highestRows.add(fate);
        ownRows.add(clade.equals(lineage.downTo(Rank.STRAIN)) ? fate : passedOver);
      }
    }
    notes.accept("each clade includes its descendants, so it was read at " + target + " rank only");
    if (!parsed.is(Trait.CUMULATIVE)) {
      notes.accept(
          "the sums show that %d reads are listed again under an ancestor; they count once"
              .formatted(Math.round(nesting.repeatedReads())));
    }
    return ownRows.stream().anyMatch(fate -> fate.taxon() != null) ? ownRows : highestRows;
  }

  /** Genus, unless the table stops above it. */
  private static Rank finest(List<@Nullable Lineage> lineages) {
    return Arrays.stream(Rank.values())
        .filter(each -> !each.isBelow(Rank.GENUS))
        .filter(
            each ->
                lineages.stream()
                    .anyMatch(lineage -> lineage != null && lineage.nameAt(each) != null))
        .max(Comparator.naturalOrder())
        .orElse(Rank.GENUS);
  }

  private List<Fate> collapsed(ParsedTable parsed, Rank target) {
    List<@Nullable Lineage> lineages = lineages(parsed.features());
    boolean bare = parsed.is(Trait.BARE_NAMES) && taxonomy.isEmpty();
    boolean kingdoms = haveKingdoms(lineages);
    Set<String> prokaryotes = bare ? Homonyms.prokaryotes(lineages, target) : Set.of();
    List<Fate> fates = new ArrayList<>();
    int candidates = 0;
    int reaching = 0;
    int unknown = 0;
    for (Feature feature : parsed.features()) {
      Lineage found = lineages.get(fates.size());
      Lineage lineage = found != null && kingdoms ? found.withKingdom() : found;
      String own = lineage == null ? null : lineage.nameAt(target);
      candidates += feature.leftOut() ? 0 : 1;
      reaching += own == null ? 0 : 1;
      if (feature.leftOut() && own == null) {
        fates.add(Fate.of(feature));
      } else if (bare) {
        fates.add(
            lineage == null || own == null
                ? Fate.of(Feature.above(target))
                : new Fate(
                    Homonyms.isNamesake(lineage, own, prokaryotes) ? lineage.downTo(target) : own,
                    null,
                    false));
      } else {
        unknown += lineage == null ? 1 : 0;
        fates.add(
            new Fate(lineage == null ? Lineage.UNASSIGNED : lineage.downTo(target), null, false));
      }
    }
    if (reaching == 0 && candidates > 0) {
      throw new InputException(
          taxonomy.isEmpty() || unknown < candidates
              ? "No feature has a lineage that names its %s. Give one with --taxonomy, choose another --rank, or leave --rank out."
                  .formatted(target)
              : "None of the features is in the taxonomy. Give the --taxonomy that was made for this table, and check --samples.");
    }
    notes.accept("collapsed %d features to %s rank".formatted(candidates, target));
    if (unknown > 0) {
      notes.accept(
          "%d features have no lineage and were pooled as %s"
              .formatted(unknown, Lineage.UNASSIGNED));
    }
    return fates;
  }

  private List<@Nullable Lineage> lineages(List<Feature> features) {
    List<@Nullable Lineage> lineages = new ArrayList<>();
    for (Feature feature : features) {
      Lineage lineage = feature.leftOut() ? null : taxonomy.get(feature.name());
      if (lineage == null) {
        lineage = feature.lineage();
      }
      lineages.add(
          lineage == null && Lineage.isLineage(feature.name())
              ? Lineage.parse(feature.name())
              : lineage);
    }
    return lineages;
  }

  /** Checks ranks that were taken from position against the ending of family names. */
  private static boolean haveKingdoms(List<@Nullable Lineage> lineages) {
    int[] familiesAt = new int[3];
    int usual = 4;
    for (Lineage lineage : lineages) {
      for (int at = 0;
          lineage != null && lineage.positional() && at < lineage.levels().size();
          at++) {
        if (lineage.levels().get(at).name().endsWith("aceae")) {
          familiesAt[at == usual ? 0 : at == usual + 1 ? 1 : 2]++;
          break;
        }
      }
    }
    if (familiesAt[2] > familiesAt[0] + familiesAt[1]) {
      throw new InputException(
          "The lineages do not follow the usual ranks and have no prefixes such as g__. Add prefixes, or give a --taxonomy with one column for each rank.");
    }
    return familiesAt[1] > familiesAt[0];
  }
}
