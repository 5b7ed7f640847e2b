package org.taxamix.core.internal.scoring.naming;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How a name or a sample is written. Samples of one naming fall in a few styles, and samples of two
 * namings seldom in the same.
 *
 * @param phyla 1 for Bacteroidetes, 2 for the renamings of 2018, 3 for those of 2021; else 0
 */
public record Style(
    Database database, int phyla, boolean lineages, boolean species, boolean splits) {
  public static final Style NONE = new Style(Database.UNRECOGNISED, 0, false, false, false);

  private static final List<Pattern> PHYLA =
      Stream.of(
              "Bacteroidetes",
              "Bacteroidota|Actinobacteriota",
              "Bacillota|Actinomycetota|Pseudomonadota")
          .map(Pattern::compile)
          .toList();

  private static final int REMEMBERED_NAMES = 20_000;
  private static final Map<String, Style> OF_NAME = new ConcurrentHashMap<>();

  public static Style of(String name) {
    if (OF_NAME.size() > REMEMBERED_NAMES) {
      OF_NAME.clear();
    }
    return OF_NAME.computeIfAbsent(name, Style::read);
  }

  private static Style read(String name) {
    PlainName plain = PlainName.parse(name);
    boolean lineage = PlainName.isLineage(name);
    if (!lineage && plain.genus() == null) {
      return NONE;
    }
    int phyla = lineage ? PHYLA.size() : 0;
    while (phyla > 0 && !PHYLA.get(phyla - 1).matcher(name).find()) {
      phyla--;
    }
    return new Style(
        Database.of(name),
        phyla,
        lineage,
        plain.species() != null,
        plain.form() == PlainName.Form.SPLIT);
  }

  /** That of a sample with names in both. */
  public Style with(Style other) {
    if (equals(other) || other.equals(NONE)) {
      return this;
    }
    return new Style(
        database.or(other.database),
        Math.max(phyla, other.phyla),
        lineages || other.lineages,
        species || other.species,
        splits || other.splits);
  }
}
