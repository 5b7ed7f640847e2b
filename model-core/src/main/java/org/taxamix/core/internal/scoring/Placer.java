package org.taxamix.core.internal.scoring;

import java.util.List;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.scoring.naming.CentroidMatcher;

/** Finds where samples fall in a model. Thread-safe. */
public interface Placer {
  static Placer of(ModelContent model) {
    return model.matcher() instanceof CentroidMatcher matcher
        ? new CentroidPlacer(model.clusters(), matcher)
        : new MixturePlacer(model);
  }

  /** One placement for each sample; all must have reads. */
  List<Placement> place(CountTable table, Workers workers);
}
