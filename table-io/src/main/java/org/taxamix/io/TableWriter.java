package org.taxamix.io;

import java.io.Writer;
import java.util.Arrays;
import org.taxamix.core.data.CountTable;

/** Writes a count table as TSV: {@code sample_id}, then one column of integers for each taxon. */
public final class TableWriter {
  private TableWriter() {}

  /** Writes and flushes; the writer stays open. */
  public static void write(CountTable table, Writer out) {
    TsvWriter tsv = new TsvWriter(out).text("sample_id");
    table.taxa().forEach(tsv::text);
    tsv.endRow();
    long[] row = new long[table.taxa().size()];
    for (int sample = 0; sample < table.size(); sample++) {
      Arrays.fill(row, 0);
      table.forEachCount(sample, (taxon, count) -> row[taxon] += count);
      tsv.text(table.sampleId(sample));
      for (long count : row) {
        tsv.number(count);
      }
      tsv.endRow();
    }
    tsv.flush();
  }
}
