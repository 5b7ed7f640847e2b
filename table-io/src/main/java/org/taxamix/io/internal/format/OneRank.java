package org.taxamix.io.internal.format;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;

/**
 * Takes one rank from lines that state their rank, where each rank counts the same reads again.
 * What the fullest rank has beyond it is left out.
 */
final class OneRank {
  private final Rank rank;
  private final ParsedTable parsed;
  private final Map<String, Map<Rank, Double>> sums = new HashMap<>();
  private final Map<String, Double> ownReads = new HashMap<>();

  /** {@code values} says whether they are proportions or reads. */
  OneRank(String description, FormatOptions options, Trait values) {
    rank = Objects.requireNonNullElse(options.rank(), Rank.GENUS);
    parsed = new ParsedTable(description + " at " + rank + " rank", Trait.COLLAPSED, values);
  }

  ParsedTable parsed() {
    return parsed;
  }

  /** The feature of a line of this rank that names no taxon. */
  Feature unnamed() {
    return Feature.above(rank);
  }

  /** Takes a clade's line, whose stated rank is null between the principal ones. */
  void add(
      ParsedTable.Sample sample, @Nullable Rank stated, double value, Supplier<Feature> feature) {
    if (stated != null) {
      sums.computeIfAbsent(sample.id, id -> new EnumMap<>(Rank.class))
          .merge(stated, value, Double::sum);
    }
    if (stated == rank) {
      sample.add(parsed.feature(feature.get()), value);
    }
  }

  /** For a format that also gives each taxon's own reads, whose sum is the whole sample. */
  void addOwn(ParsedTable.Sample sample, double reads) {
    ownReads.merge(sample.id, reads, Double::sum);
  }

  ParsedTable finish() {
    int above = parsed.addFeature(unnamed());
    for (ParsedTable.Sample sample : parsed.samples()) {
      Map<Rank, Double> byRank = sums.getOrDefault(sample.id, Map.of());
      double all =
          byRank.values().stream().reduce(ownReads.getOrDefault(sample.id, 0.0), Math::max);
      sample.add(above, all - byRank.getOrDefault(rank, 0.0));
    }
    return parsed;
  }

  /** The sample that a line names in a column, or without that column the file's only one. */
  ParsedTable.Sample sample(Row row, int column, String ofFile) {
    return column == Sheet.ABSENT
        ? parsed.sample(ofFile)
        : row.at(column, () -> parsed.sample(row.text(column)));
  }
}
