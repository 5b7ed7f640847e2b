package org.taxamix.io;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;

/**
 * What was read.
 *
 * @param table every sample, including those without reads
 * @param facts one entry for each sample of the table, in its order
 * @param notes lines for the user: format, orientation, size, and whatever was left out
 */
public record Reading(CountTable table, List<SampleFacts> facts, List<String> notes) {
  public Reading {
    facts = List.copyOf(facts);
    notes = List.copyOf(notes);
  }

  /** Some of its samples, in this order. */
  public Reading select(int... rows) {
    return new Reading(
        table.select(rows), Arrays.stream(rows).mapToObj(facts::get).toList(), notes);
  }

  /** The same facts by sample id, as a fit takes them. */
  public Map<String, SampleFacts> factsById() {
    Map<String, SampleFacts> byId = new HashMap<>();
    for (int sample = 0; sample < table.size(); sample++) {
      byId.put(table.sampleId(sample), facts.get(sample));
    }
    return byId;
  }
}
