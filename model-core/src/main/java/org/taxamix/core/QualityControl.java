package org.taxamix.core;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.monitoring.qc.RunInspection;
import org.taxamix.core.model.Contaminant;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.RunVerdict;
import org.taxamix.core.model.Score;

/**
 * Says what is wrong with samples and runs under a model, and why. It changes no counts.
 * Thread-safe.
 */
public final class QualityControl {
  /**
   * The verdict on each run, and the taxa that the blanks of all of them show to be the reagents'.
   */
  public record Result(List<RunVerdict> runs, List<Contaminant> contaminants) {}

  private final Model model;
  private final @Nullable Map<String, Double> mock;

  public QualityControl(Model model) {
    this(model, null);
  }

  /** {@code mock} is the expected share of each taxon in the samples whose role is mock. */
  public QualityControl(Model model, @Nullable Map<String, Double> mock) {
    this.model = model;
    this.mock = mock;
  }

  /**
   * What each sample shows by itself.
   *
   * @param scores under this model, one for each sample that has reads, in order
   */
  public List<Diagnosis> explain(CountTable table, List<Score> scores) {
    return model.inspection.get().of(table.filter(i -> table.reads(i) > 0), scores);
  }

  /**
   * Checks whole runs.
   *
   * @param facts one for each sample, with its run, subject and role
   * @param checked how many of the first samples are of the runs. The rest are other visits of
   *     their subjects, and serve only to find swaps
   * @param scores under this model, of those of the runs' samples that have reads
   */
  public Result check(CountTable table, List<SampleFacts> facts, int checked, List<Score> scores) {
    if (facts.size() != table.size() || checked > table.size()) {
      throw new IllegalArgumentException("Give facts for each sample of the table");
    }
    Map<String, Score> byId =
        scores.stream().collect(Collectors.toMap(Score::sampleId, score -> score));
    if (IntStream.range(0, table.size()).mapToObj(table::sampleId).filter(byId::containsKey).count()
        < byId.size()) {
      throw new IllegalArgumentException("Give the scores of the table's own samples");
    }
    RunInspection inspection =
        new RunInspection(model.content, model.inspection.get(), table, facts, checked, byId, mock);
    return new Result(inspection.runs(), inspection.contaminants());
  }
}
