package org.taxamix.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/** Reads the known groups of samples. */
public final class Labels {
  private static final Set<String> HEADINGS = Set.of("label", "labels");

  private Labels() {}

  /**
   * Labels by sample id, from the column headed {@code label} or else the second. The header is
   * optional. Samples whose label is empty or NA are left out.
   *
   * @throws InputException if the file has no labels, or two for one sample
   */
  public static Map<String, String> read(Path file) {
    return Source.read(file, Source.DEFAULT_MAX_BYTES, Labels::parse);
  }

  private static Map<String, String> parse(Source source) throws IOException {
    Sheet sheet = new Sheet(Grid.of(source));
    int headed = sheet.column(HEADINGS);
    int id = Math.max(sheet.column(Headings.SAMPLE), 0);
    int label =
        headed != Sheet.ABSENT ? headed : id == sheet.width() - 1 && id > 0 ? id - 1 : id + 1;
    boolean hasHeader =
        headed != Sheet.ABSENT
            || Headings.namesSamples(sheet.key(id))
            || Headings.NEUTRAL.contains(sheet.key(id));
    Map<String, String> labels = new LinkedHashMap<>();
    if (!hasHeader) {
      add(sheet.header(), id, label, labels);
    }
    sheet.forEachRow(row -> add(row, id, label, labels));
    if (labels.isEmpty()) {
      throw new InputException("No labels were found. Give two columns: sample id and label.");
    }
    return labels;
  }

  private static void add(Row row, int id, int label, Map<String, String> labels) {
    if (row.isMissing(label)) {
      return;
    }
    String earlier =
        labels.put(row.at(id, () -> Names.id("sample id", row.text(id))), row.text(label));
    if (earlier != null && !earlier.equals(row.text(label))) {
      throw row.error(
          label,
          "The sample %s already has the label %s. Keep one."
              .formatted(Names.quote(row.text(id)), Names.quote(earlier)));
    }
  }
}
