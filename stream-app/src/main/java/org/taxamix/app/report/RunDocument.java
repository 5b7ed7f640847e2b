package org.taxamix.app.report;

import java.util.List;
import java.util.Map;
import org.taxamix.app.json.Json;
import org.taxamix.core.model.Contaminant;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.Flag;
import org.taxamix.core.model.RunVerdict;

/** A run's report as JSON has it, offline and in the service. */
public final class RunDocument {
  private static final int CONTAMINANTS = 200;

  private RunDocument() {}

  public static Map<String, Object> of(
      RunVerdict run, List<Contaminant> contaminants, int modelVersion) {
    return Json.object(
        "runId", run.runId(),
        "verdict", run.verdict().toString(),
        "reasons", run.reasons(),
        "notes", run.notes(),
        "samples", run.samples().size(),
        "flagged",
            run.samples().stream()
                .filter(one -> !one.flags().isEmpty())
                .map(RunDocument::row)
                .toList(),
        "unflagged",
            run.samples().stream()
                .filter(one -> one.flags().isEmpty())
                .map(RunDocument::row)
                .toList(),
        "contaminants", contaminants.stream().limit(CONTAMINANTS).map(RunDocument::row).toList(),
        "modelVersion", modelVersion);
  }

  public static Map<String, Object> row(Diagnosis sample) {
    return Json.object(
        "sampleId", sample.sampleId(),
        "cluster", sample.cluster(),
        "verdict", sample.verdict().toString(),
        "flags", sample.flags().stream().map(Flag::toString).toList(),
        "source", sample.source(),
        "sourceShare", sample.sourceShare(),
        "reason", sample.reason());
  }

  public static Map<String, Object> row(Contaminant taxon) {
    return Json.object(
        "taxon", taxon.taxon(),
        "pValue", taxon.pValue(),
        "blankPrevalence", taxon.blankPrevalence(),
        "samplePrevalence", taxon.samplePrevalence(),
        "blankShare", taxon.blankShare(),
        "sampleShare", taxon.sampleShare());
  }
}
