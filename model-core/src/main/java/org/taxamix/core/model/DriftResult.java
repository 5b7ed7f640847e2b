package org.taxamix.core.model;

import java.util.List;
import java.util.Optional;

/**
 * A window of samples against a baseline.
 *
 * @param testedSamples those deep enough to test
 * @param clusters every cluster, the largest change first
 * @param taxa the taxa that moved most, the surest and largest first
 * @param runs each sequencing run, tested alone
 * @param causeRun the run that alone accounts for the shift, which suggests an artefact
 * @param changedSubjects known subjects that left their own normal range, the farthest first
 * @param namingChanged whether the window's naming is not the baseline's. Taxa are then not
 *     compared, and only another kind of community is drift
 * @param shares one for each of {@code taxa}
 */
public record DriftResult(
    DriftStatus status,
    int testedSamples,
    double atypicalShare,
    List<Outcome> tests,
    List<ClusterMove> clusters,
    List<TaxonMove> taxa,
    List<Run> runs,
    Optional<String> causeRun,
    List<SubjectMove> changedSubjects,
    Basis basis,
    boolean namingChanged,
    List<TaxonShares> shares) {
  /** A window without plain shares. */
  public DriftResult(
      DriftStatus status,
      int testedSamples,
      double atypicalShare,
      List<Outcome> tests,
      List<ClusterMove> clusters,
      List<TaxonMove> taxa,
      List<Run> runs,
      Optional<String> causeRun,
      List<SubjectMove> changedSubjects,
      Basis basis,
      boolean namingChanged) {
    this(
        status,
        testedSamples,
        atypicalShare,
        tests,
        clusters,
        taxa,
        runs,
        causeRun,
        changedSubjects,
        basis,
        namingChanged,
        List.of());
  }

  /** A window in the baseline's naming. */
  public DriftResult(
      DriftStatus status,
      int testedSamples,
      double atypicalShare,
      List<Outcome> tests,
      List<ClusterMove> clusters,
      List<TaxonMove> taxa,
      List<Run> runs,
      Optional<String> causeRun,
      List<SubjectMove> changedSubjects,
      Basis basis) {
    this(
        status,
        testedSamples,
        atypicalShare,
        tests,
        clusters,
        taxa,
        runs,
        causeRun,
        changedSubjects,
        basis,
        false);
  }

  /** One of the tests. */
  public record Outcome(String name, double effect, double adjustedP, DriftStatus status) {}

  /** A cluster's share then and now. */
  public record ClusterMove(
      String cluster, double baselineShare, double share, double adjustedP, DriftStatus status) {
    public double change() {
      return Math.abs(share - baselineShare);
    }
  }

  /** A taxon's change within clusters, against the geometric mean of the other taxa. */
  public record TaxonMove(
      String taxon, double log2FoldChange, double adjustedP, DriftStatus status) {}

  /**
   * A taxon's mean share of a sample, then and now.
   *
   * @param bloom whether it was rare or unseen, and is plentiful now. Its fold change is then that
   *     of these shares
   */
  public record TaxonShares(String taxon, double baselineShare, double share, boolean bloom) {}

  /** One run's samples, and the taxa that moved in them. */
  public record Run(
      String runId,
      int testedSamples,
      double atypicalShare,
      DriftStatus status,
      List<String> taxa) {}

  /**
   * A subject outside its range.
   *
   * @param multiple its squared Hellinger distance from its own mean, over its wander in the
   *     baseline
   */
  public record SubjectMove(String subjectId, int samples, double multiple) {}

  /**
   * What the result rests on.
   *
   * @param knownSubjects those that were compared with their own past
   * @param notes its limits, in plain words
   */
  public record Basis(int samples, int subjects, int knownSubjects, List<String> notes) {
    /** Whether samples or subjects are so few that only a gross change would have shown. */
    public boolean isTooLittle() {
      return notes.stream().anyMatch(note -> note.startsWith("There is too little to tell"));
    }

    /** Such as "50 samples from 6 subjects". */
    public String describe() {
      return counted(samples, "sample")
          + (subjects == 0 ? "" : " from " + counted(subjects, "subject"));
    }

    private static String counted(int count, String noun) {
      return count + " " + noun + (count == 1 ? "" : "s");
    }
  }
}
