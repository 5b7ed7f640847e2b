package org.taxamix.app.tables;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads the known groups of samples. */
public final class Labels {
  private Labels() {}

  /** Labels by sample id. */
  public static Map<String, String> read(Path file) {
    Map<String, String> labels = new LinkedHashMap<>();
    Tables.rows(file).forEach(row -> labels.put(row.get(0), row.get(1)));
    labels.remove("sample_id");
    labels.values().removeIf(label -> label.isEmpty() || label.equals("NA"));
    return labels;
  }
}
