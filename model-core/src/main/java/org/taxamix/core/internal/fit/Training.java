package org.taxamix.core.internal.fit;

import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.em.Prior;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.taxa.Panel;

/** The samples to train on, in canonical order, as a table and as counts on the panel. */
record Training(CountTable table, Panel panel, Observations data, Prior prior) {
  static Training of(CountTable eligible, Panel panel, long seed) {
    Observations unordered = panel.project(eligible);
    int[] order = unordered.canonicalOrder(seed);
    Observations data = unordered.select(order);
    return new Training(
        eligible.select(order), panel, data, Prior.from(Posterior.fromCounts(data)));
  }
}
