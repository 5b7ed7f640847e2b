package org.taxamix.core;

import java.util.Collections;
import java.util.List;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.monitoring.drift.DriftTests;
import org.taxamix.core.internal.scoring.Placer;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.FitOptions;

/**
 * Says whether new samples differ from a baseline, and how. Samples of one subject count as one
 * piece of evidence, so give their facts, here and to {@link FitOptions.Builder#facts}.
 * Thread-safe.
 *
 * <pre>{@code
 * DriftResult result = new DriftDetector(model).compare(laterSamples);
 * }</pre>
 */
public final class DriftDetector {
  /** With fewer usable samples than this, nothing is tested. */
  public static final int MIN_SAMPLES = DriftTests.MIN_SAMPLES;

  private final DriftTests tests;

  /** Compares with the samples that the model was fitted on. */
  public DriftDetector(Model model) {
    this(DriftBaseline.of(model));
  }

  public DriftDetector(DriftBaseline baseline) {
    tests = new DriftTests(baseline.model.content, baseline.content);
  }

  /** The same, which takes up the work of a {@link Scorer}. */
  public DriftDetector(DriftBaseline baseline, PlacementCache cache) {
    ModelContent model = baseline.model.content;
    tests =
        new DriftTests(
            model, baseline.content, cache.recent.taking(baseline.model, Placer.of(model)));
  }

  /** Tests samples of which only the counts are known. */
  public DriftResult compare(CountTable window) {
    return compare(window, Collections.nCopies(window.size(), SampleFacts.NONE));
  }

  /**
   * Tests the samples that are as deep as the model's.
   *
   * @param facts one for each sample, in order
   */
  public DriftResult compare(CountTable window, List<SampleFacts> facts) {
    if (facts.size() != window.size()) {
      throw new IllegalArgumentException("Give facts for each sample of the window");
    }
    return tests.compare(window, facts);
  }
}
