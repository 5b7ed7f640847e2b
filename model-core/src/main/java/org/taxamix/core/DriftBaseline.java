package org.taxamix.core;

import java.util.List;
import java.util.Map;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.document.BaselineDocument;
import org.taxamix.core.internal.monitoring.drift.Baselines;

/** What normal looks like under one model. Immutable. */
public final class DriftBaseline {
  final Model model;
  final Baseline content;
  private final boolean measured;

  private DriftBaseline(Model model, Baseline content, boolean measured) {
    this.measured = measured;
    this.model = model;
    this.content = content;
  }

  /** The baseline that was measured when the model was fitted. */
  public static DriftBaseline of(Model model) {
    return new DriftBaseline(model, model.content.baseline(), false);
  }

  /**
   * Takes these samples as normal; with too few of them, the model's own baseline stands.
   *
   * @param facts one for each sample, in order
   */
  public static DriftBaseline measure(Model model, CountTable samples, List<SampleFacts> facts) {
    return Baselines.remeasure(model.content, samples, facts)
        .map(measured -> new DriftBaseline(model, measured, true))
        .orElseGet(() -> of(model));
  }

  /**
   * Reads what {@link #toDocument} gave for the same model.
   *
   * @throws InputException naming the first field that is wrong
   */
  public static DriftBaseline fromDocument(Model model, Map<String, ?> document) {
    return new DriftBaseline(model, BaselineDocument.read(document, model.content), true);
  }

  /** Whether {@link #measure} had enough samples to replace the model's own. */
  public boolean isMeasured() {
    return measured;
  }

  /** As maps and lists, for any JSON library to write. */
  public Map<String, Object> toDocument() {
    return BaselineDocument.write(content);
  }
}
