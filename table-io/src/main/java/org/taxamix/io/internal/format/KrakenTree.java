package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;

/**
 * Takes one rank from the indented tree that Kraken and its relatives print, in which a clade's
 * reads include those of everything below it.
 */
final class KrakenTree {
  /** Newer databases give these no rank of their own, or one that counts steps from the root. */
  private static final Set<String> DOMAINS = Set.of("Bacteria", "Archaea", "Eukaryota", "Viruses");

  /** Where a sample has the reads of a whole clade, and those of the taxon itself. */
  record Columns(String sampleId, int clade, int own) {}

  private record Ancestor(String name, int indent, @Nullable Rank rank) {}

  private final Grid grid;
  private final Rank rank;
  private final List<Columns> columns;
  private final ParsedTable parsed;
  private final Deque<Ancestor> ancestors = new ArrayDeque<>();
  private final Set<String> names = new HashSet<>();
  private final double[] classified;
  private final double[] atRoot;
  private final double[] atRank;

  KrakenTree(String description, Grid grid, FormatOptions options, List<Columns> columns) {
    this.grid = grid;
    this.columns = columns;
    rank = Objects.requireNonNullElse(options.rank(), Rank.GENUS);
    parsed = new ParsedTable(description + " at " + rank + " rank", ParsedTable.Trait.COLLAPSED);
    columns.forEach(sample -> parsed.addSample(sample.sampleId()));
    classified = new double[columns.size()];
    atRoot = new double[columns.size()];
    atRank = new double[columns.size()];
  }

  void addUnclassified(Row row) throws IOException {
    int feature = parsed.addFeature(Feature.UNCLASSIFIED);
    for (int s = 0; s < columns.size(); s++) {
      parsed.samples().get(s).add(feature, grid.numbers().count(row, columns.get(s).clade()));
    }
  }

  /** Takes the next line of the tree, whose stated rank is null between the principal ones. */
  void add(Row row, int nameColumn, @Nullable Rank stated) throws IOException {
    while (!ancestors.isEmpty() && ancestors.getLast().indent() >= row.indent(nameColumn)) {
      ancestors.removeLast();
    }
    String name = row.text(nameColumn);
    boolean isTop = ancestors.stream().allMatch(ancestor -> ancestor.rank() == null);
    Rank own = stated == null && isTop && DOMAINS.contains(name) ? Rank.DOMAIN : stated;
    // A taxonomy may nest one genus in another.
    boolean taken =
        own == rank && ancestors.stream().noneMatch(ancestor -> ancestor.rank() == rank);
    ancestors.addLast(new Ancestor(name, row.indent(nameColumn), own));
    int feature =
        taken ? row.at(nameColumn, () -> parsed.addFeature(Feature.of(unique(name), null))) : -1;
    for (int s = 0; s < columns.size(); s++) {
      double reads = grid.numbers().count(row, columns.get(s).clade());
      classified[s] += grid.numbers().count(row, columns.get(s).own());
      atRoot[s] = Math.max(atRoot[s], reads);
      if (taken) {
        parsed.samples().get(s).add(feature, reads);
        atRank[s] += reads;
      }
    }
  }

  ParsedTable finish() {
    double listed = Arrays.stream(classified).sum();
    double all = Arrays.stream(atRoot).sum();
    if (listed < all) {
      grid.source()
          .note(
              "the lines hold %.0f of the %.0f classified reads; the report may be filtered or cut off"
                  .formatted(listed, all));
    }
    int above = parsed.addFeature(Feature.above(rank));
    for (int s = 0; s < columns.size(); s++) {
      parsed
          .samples()
          .get(s)
          .add(above, Math.max(0, Math.max(classified[s], atRoot[s]) - atRank[s]));
    }
    return parsed;
  }

  /** Tells homonyms apart by their lineage: Bacillus is also a stick insect. */
  private String unique(String name) {
    return names.add(name)
        ? name
        : ancestors.stream()
            .filter(ancestor -> ancestor.rank() != null)
            .map(Ancestor::name)
            .collect(Collectors.joining(";"));
  }
}
