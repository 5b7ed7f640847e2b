package org.taxamix.app.service.http;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** What a sample sheet that comes alone would do. It changes known samples, and creates none. */
final class SheetPlan {
  private final Upload sheet;
  private final FactUpdates updates;
  private final List<Sample> changes = new ArrayList<>();
  private final List<String> unknown = new ArrayList<>();

  SheetPlan(Index index, Encodings encodings, Upload sheet) {
    this.sheet = sheet;
    updates = new FactUpdates(index);
    for (Sample row : sheet.samples()) {
      Sample known = index.kept().sample(row.getCohort(), row.getSampleId()).orElse(null);
      if (known == null) {
        unknown.add(row.getSampleId());
      } else if (updates.add(known, row)) {
        if (!encodings.takesUpdate(Samples.checked(Samples.updated(known, row)))) {
          throw new InputException(
              "Sample "
                  + Names.quote(row.getSampleId())
                  + ": "
                  + Encodings.UPDATE_TOO_LARGE
                  + " Nothing was stored.");
        }
        changes.add(row);
      }
    }
  }

  /** The rows that change something. */
  List<Sample> changes() {
    return changes;
  }

  FactUpdates updates() {
    return updates;
  }

  Map<String, Object> document() {
    return new Receipt(
            0, updates.unchanged(), updates.updated(), 0, List.of(), List.of(), Map.of(), unknown)
        .document(sheet);
  }
}
