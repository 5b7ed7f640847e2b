package org.taxamix.app.tables;

import java.util.List;
import org.taxamix.app.sample.SampleInfo;
import org.taxamix.core.data.CountTable;

/**
 * What was read.
 *
 * @param table every sample, including those without reads
 * @param info one entry for each sample of the table, in its order
 * @param notes lines for the user: format, orientation, size, and whatever was left out
 */
public record Reading(CountTable table, List<SampleInfo> info, List<String> notes) {
  public Reading {
    info = List.copyOf(info);
    notes = List.copyOf(notes);
  }
}
