package org.taxamix.app.service.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.io.Reading;

/**
 * Samples of a window as a table, which holds each taxon's name once, and takes no more of them
 * than its share of the heap allows. For one thread at a time.
 */
final class WindowTable {
  /** What a fit needs for each, with its own copies and indexes of names. */
  private static final int SAMPLE_BYTES = 1000;

  private static final int CELL_BYTES = 30;
  private static final int FACT_BYTES = 120;
  private static final int TAXON_BYTES = 300;
  private static final int BYTES_A_LETTER = 2;

  private final Encodings encodings;
  private final CountTable.Builder table = CountTable.builder();
  private final List<SampleFacts> facts = new ArrayList<>();
  private final Set<String> ids = new HashSet<>();
  private int taxa;
  private long room;
  private byte @Nullable [] leastKey;

  WindowTable(Encodings encodings, long bytes) {
    this.encodings = encodings;
    room = bytes;
  }

  boolean isFull() {
    return room <= 0;
  }

  int size() {
    return facts.size();
  }

  /**
   * Adds samples until it is full. An id can recur once the ledger has forgotten it; the first
   * stands.
   */
  void addAll(List<WindowEntry> entries) {
    for (int i = 0; i < entries.size() && !isFull(); i++) {
      Sample sample = entries.get(i).sample(encodings);
      if (ids.add(sample.getSampleId())) {
        add(sample);
        byte[] key = entries.get(i).key();
        leastKey = leastKey == null || Arrays.compareUnsigned(key, leastKey) < 0 ? key : leastKey;
      }
    }
  }

  private void add(Sample sample) {
    for (String taxon : sample.getCounts().keySet()) {
      if (table.taxon(taxon) == taxa) {
        taxa++;
        room -= TAXON_BYTES + (long) BYTES_A_LETTER * taxon.length();
      }
    }
    room -= SAMPLE_BYTES + (long) CELL_BYTES * sample.getCounts().size();
    sample
        .getMetadata()
        .forEach((key, value) -> room -= FACT_BYTES + key.length() + value.length());
    table.add(sample.getSampleId(), sample.getCounts());
    facts.add(Samples.facts(sample));
  }

  /** The key of its earliest sample. */
  Optional<byte[]> leastKey() {
    return Optional.ofNullable(leastKey);
  }

  Reading build() {
    return new Reading(table.build(), facts, List.of());
  }
}
