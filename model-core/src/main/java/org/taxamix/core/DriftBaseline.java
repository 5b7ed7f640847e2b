package org.taxamix.core;

import java.util.Map;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.content.Baseline;
import org.taxamix.core.internal.document.ModelReader;
import org.taxamix.core.internal.document.ModelWriter;
import org.taxamix.core.internal.drift.DriftTests;

/** What normal looks like under one model. Immutable. */
public final class DriftBaseline {
  final Model model;
  final Baseline content;

  private DriftBaseline(Model model, Baseline content) {
    this.model = model;
    this.content = content;
  }

  /** The baseline that was measured when the model was fitted. */
  public static DriftBaseline of(Model model) {
    return new DriftBaseline(model, model.content.baseline());
  }

  /** Takes these samples as normal; with too few of them, the model's own baseline stands. */
  public static DriftBaseline measure(Model model, CountTable samples) {
    return new DriftBaseline(model, DriftTests.measureBaseline(model.content, samples));
  }

  /**
   * Reads what {@link #toDocument} gave for the same model.
   *
   * @throws InputException naming the first field that is wrong
   */
  public static DriftBaseline fromDocument(Model model, Map<String, ?> document) {
    return new DriftBaseline(model, ModelReader.baseline(document, model.content));
  }

  /** As maps and lists, for any JSON library to write. */
  public Map<String, Object> toDocument() {
    return ModelWriter.baseline(content);
  }
}
