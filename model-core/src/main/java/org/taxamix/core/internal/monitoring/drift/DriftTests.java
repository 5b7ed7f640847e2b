package org.taxamix.core.internal.monitoring.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.internal.scoring.Placer;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;

/**
 * Compares a window of samples, and each of its runs, with a baseline. The unit of evidence is the
 * subject. Every test is a two-sample test, since the baseline is an estimate too. Thread-safe.
 */
public final class DriftTests {
  /** With fewer usable samples than this, nothing is tested. */
  public static final int MIN_SAMPLES = 5;

  private static final int FEW_SUBJECTS = 8;
  private static final int MAX_RUNS = 100;
  private static final int TAXA_NAMED = 5;
  private static final int SUBJECTS_NAMED = 100;

  private final ModelContent model;
  private final Baseline baseline;
  private final Placer placer;

  public DriftTests(ModelContent model, Baseline baseline) {
    this(model, baseline, Placer.of(model));
  }

  public DriftTests(ModelContent model, Baseline baseline, Placer placer) {
    if (baseline.samples() == 0) {
      throw new InputException(
          "Centroids come without a baseline. Measure one on at least %d samples with enough reads."
              .formatted(MIN_SAMPLES));
    }
    this.model = model;
    this.baseline = baseline;
    this.placer = placer;
  }

  /** A run that drifts alone makes the window at least a warning. */
  public DriftResult compare(CountTable window, List<SampleFacts> facts) {
    PlacedSamples samples;
    try (Workers workers = new Workers(1)) {
      samples = PlacedSamples.of(model, placer, window, facts, workers);
    }
    Findings whole = Findings.of(model, baseline, samples, 1);
    List<String> runIds =
        samples.facts().stream()
            .map(SampleFacts::runId)
            .filter(Objects::nonNull)
            .distinct()
            .limit(MAX_RUNS)
            .toList();
    DriftStatus status = whole.status();
    List<DriftResult.Run> runs = new ArrayList<>();
    List<String> causes = new ArrayList<>();
    for (String id : runIds) {
      PlacedSamples run = samples.filter(sample -> id.equals(sample.runId()));
      Findings own =
          run.size() == samples.size() ? whole : Findings.of(model, baseline, run, runIds.size());
      boolean drifts = own.status() == DriftStatus.DRIFT;
      status = drifts ? Thresholds.worse(status, DriftStatus.WARNING) : status;
      runs.add(
          new DriftResult.Run(
              id,
              run.size(),
              atypicalShare(run),
              own.status(),
              own.movedTaxa().stream().limit(TAXA_NAMED).toList()));
      if ((drifts || (own.status() == DriftStatus.WARNING && whole.status() != DriftStatus.STABLE))
          && own.isAbsentFrom(
              Findings.of(
                  model, baseline, samples.filter(sample -> !id.equals(sample.runId())), 1))) {
        causes.add(id);
      }
    }
    Visits visits = samples.visits();
    PlacedSamples alike = samples.namedAs(baseline);
    boolean namingChanged = alike.size() == 0 && samples.size() > 0;
    SubjectRanges ranges = new SubjectRanges(baseline, alike, alike.visits());
    List<DriftResult.TaxonMove> named =
        whole.taxa().stream().limit((long) TAXA_NAMED + whole.blooms().size()).toList();
    return new DriftResult(
        status,
        samples.size(),
        atypicalShare(samples),
        whole.tests(),
        whole.clusters(),
        named,
        runs,
        causes.size() == 1 ? Optional.of(causes.get(0)) : Optional.empty(),
        ranges.outside().stream().limit(SUBJECTS_NAMED).toList(),
        basis(samples, visits, ranges, namingChanged),
        namingChanged,
        shares(named, whole, alike));
  }

  private List<DriftResult.TaxonShares> shares(
      List<DriftResult.TaxonMove> named, Findings findings, PlacedSamples samples) {
    if (named.isEmpty()) {
      return List.of();
    }
    double[] before = baselineShares();
    double[] now = Blooms.onPanel(samples.counts(), samples.visits());
    List<DriftResult.TaxonShares> shares = new ArrayList<>();
    for (DriftResult.TaxonMove move : named) {
      int column = model.panel().taxa().indexOf(move.taxon());
      shares.add(
          findings.blooms().stream()
              .filter(bloom -> bloom.move().taxon().equals(move.taxon()))
              .map(Blooms.Bloom::shares)
              .findFirst()
              .orElseGet(
                  () ->
                      new DriftResult.TaxonShares(
                          move.taxon(), before[column], now[column], false)));
    }
    return shares;
  }

  /** A baseline of an earlier release has only its clusters' shares. */
  private double[] baselineShares() {
    Baseline.Taxa taxa = baseline.taxa();
    if (taxa != null) {
      return taxa.onPanel();
    }
    double[] shares = new double[model.panel().taxa().size()];
    for (int c = 0; c < model.clusters().size(); c++) {
      double[] composition = model.clusters().get(c).explanation().composition();
      double share = baseline.clusters().get(c).share();
      Arrays.setAll(shares, k -> shares[k] + share * composition[k]);
    }
    return shares;
  }

  private static double atypicalShare(PlacedSamples samples) {
    return (double) samples.placements().stream().filter(Placement::isAtypical).count()
        / Math.max(1, samples.size());
  }

  private DriftResult.Basis basis(
      PlacedSamples samples, Visits visits, SubjectRanges ranges, boolean namingChanged) {
    int unnamed = (int) visits.subjects().stream().filter(subject -> subject.id() == null).count();
    int subjects = visits.subjects().size() - unnamed;
    List<String> notes = new ArrayList<>();
    if (namingChanged) {
      notes.add(
          "The samples are named by another database than the baseline's. Taxa were not compared, and only another kind of community counts as drift.");
    }
    if (samples.size() < MIN_SAMPLES) {
      notes.add(
          "There is too little to tell: a test needs "
              + MIN_SAMPLES
              + " samples with enough reads.");
    } else if (TypicalityTest.isGross(baseline, samples)) {
      notes.add(
          "At least half of the samples are of another kind of community than the baseline's.");
    } else if (subjects > 0
        && !namingChanged
        && Math.min(visits.subjects().size(), baseline.units()) < FEW_SUBJECTS) {
      notes.add(
          ranges.canJudge()
              ? "With so few subjects, each was judged by how far it wandered within the baseline."
              : "There is too little to tell: with so few subjects in the %s, only a gross change would show. It takes %d subjects in both the window and the baseline, or %d visits of each in the baseline."
                  .formatted(
                      baseline.units() < FEW_SUBJECTS ? "baseline" : "window",
                      FEW_SUBJECTS,
                      SubjectRanges.SHORT_SERIES));
    }
    if (unnamed > 0) {
      notes.add(
          "%s no subject and had to be taken as independent. If subjects repeat, alarms come too readily: give a sample sheet."
              .formatted(unnamed == 1 ? "One sample has" : unnamed + " samples have"));
    }
    if (subjects > 0 && baseline.subjects() == null) {
      notes.add(
          "The baseline knows no subjects, so its samples had to be taken as independent."
              + " `models baseline`, or a fit with --metadata, would improve it.");
    }
    return new DriftResult.Basis(samples.size(), subjects, ranges.known(), notes);
  }
}
