package org.taxamix.core;

import java.util.List;
import java.util.Map;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.internal.document.ModelReader;
import org.taxamix.core.internal.document.ModelWriter;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Family;

/** A fitted mixture with all that scoring needs. Immutable and thread-safe. */
public final class Model {
  final ModelContent content;

  Model(ModelContent content) {
    this.content = content;
  }

  /**
   * Reads a model from {@code model.json} as any JSON library parses it: maps, lists, strings,
   * numbers and booleans.
   *
   * @throws InputException naming the first field that is wrong
   */
  public static Model fromDocument(Map<String, ?> document) {
    return new Model(ModelReader.read(document));
  }

  /** The content of {@code model.json}, for any JSON library to write. */
  public Map<String, Object> toDocument() {
    return ModelWriter.write(content);
  }

  /** The K + 1 modelled taxa, the reference last. */
  public List<String> taxa() {
    return content.panel().taxa();
  }

  public List<String> clusterIds() {
    return content.clusterIds();
  }

  public Family family() {
    return content.family();
  }

  /** Every candidate of the search that chose this model. */
  public List<Candidate> selection() {
    return content.selection();
  }

  /** What the user should know about the fit, in plain words. */
  public List<String> warnings() {
    return content.warnings();
  }
}
