package org.taxamix.io.internal.counts;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.taxamix.core.data.TaxonName;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.sample.Names;

/** New names for renamed taxa. An old name matches in any of its spellings. */
public final class Aliases {
  public static final Aliases NONE = new Aliases();

  private record Alias(TaxonName old, String current) {}

  private final Map<String, List<Alias>> byKey = new HashMap<>();

  private Aliases() {}

  /** Reads old and new names. A header is harmless: it renames a taxon that does not exist. */
  public static Aliases read(Path file) {
    return Source.read(
        file,
        Source.DEFAULT_MAX_BYTES,
        source -> {
          Aliases aliases = new Aliases();
          Grid.of(source)
              .scan(
                  row -> {
                    if (!row.isComment()) {
                      aliases.add(row);
                    }
                    return true;
                  });
          return aliases;
        });
  }

  private void add(Row row) {
    if (row.isEmpty(0) || row.isEmpty(1)) {
      throw row.error("An alias needs two cells. Give the old name, a tab, and the new name.");
    }
    Alias alias =
        new Alias(TaxonName.parse(row.text(0)), row.at(1, () -> Names.taxon(row.text(1))));
    List<Alias> sameKey = byKey.computeIfAbsent(alias.old().key(), key -> new ArrayList<>());
    if (sameKey.stream()
        .anyMatch(
            other ->
                other.old().agreesWith(alias.old()) && !other.current().equals(alias.current()))) {
      throw row.error(
          0, "%s already has another new name. Keep one.".formatted(Names.quote(row.text(0))));
    }
    sameKey.add(alias);
  }

  boolean isEmpty() {
    return byKey.isEmpty();
  }

  String apply(String name) {
    if (isEmpty()) {
      return name;
    }
    TaxonName parsed = TaxonName.parse(name);
    return byKey.getOrDefault(parsed.key(), List.of()).stream()
        .filter(alias -> alias.old().agreesWith(parsed))
        .map(Alias::current)
        .findFirst()
        .orElse(name);
  }
}
