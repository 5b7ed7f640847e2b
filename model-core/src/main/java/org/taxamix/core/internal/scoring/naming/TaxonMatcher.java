package org.taxamix.core.internal.scoring.naming;

import java.util.List;
import java.util.Map;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.model.taxa.Panel;

/** Brings samples to one model's taxa. Every use of a model goes through it. Thread-safe. */
public interface TaxonMatcher {
  Panel panel();

  OffTarget offTarget();

  Vocabulary vocabulary();

  /** Whether the name has no place in the model even after translation, and is not ignored. */
  boolean findsNoMatch(String name);

  MatchedSample.Reads reads(Map<String, Long> counts);

  /** One sample's K + 1 counts on the panel. */
  double[] project(Map<String, Long> counts);

  /** Matches the samples of one table, whose names it looks up once. */
  Rows rows(CountTable table);

  /** Every sample's counts on the panel. */
  default Observations project(CountTable table) {
    return new Observations(
        rows(table).match(0, table.size()).stream()
            .map(sample -> panel().project(sample.counts()))
            .toArray(double[][]::new),
        panel().dimension());
  }

  /** Says in words how a table's names met the model's. Every sample must have reads. */
  List<String> notesOn(CountTable table);

  /** The samples of one table. */
  interface Rows {
    MatchedSample.Reads reads(int sample);

    List<MatchedSample> match(int from, int to);
  }
}
