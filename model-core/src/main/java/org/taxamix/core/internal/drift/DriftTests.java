package org.taxamix.core.internal.drift;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.content.Baseline;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.scoring.Baselines;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.internal.scoring.Placer;
import org.taxamix.core.internal.stats.MultipleTests;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;

/**
 * Compares samples with a baseline on cluster proportions, typicality and per-taxon shifts. Every
 * test is a two-sample test, since the baseline is an estimate too. Holm's method adjusts within
 * each of the three and Bonferroni's across them. Thread-safe.
 */
public final class DriftTests {
  /** With fewer usable samples than this, nothing is tested. */
  public static final int MIN_SAMPLES = 5;

  private static final int MAX_RUNS = 100;
  private static final int TESTS = 3;
  private static final int TAXA_NAMED = 5;

  /** Material effects: ten points of share, half a standard deviation, a doubling. */
  private static final double SHARE = 0.1;

  private static final double ODDNESS = 0.5;
  private static final double LOG2_FOLD = 1;

  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  private final ModelContent model;
  private final Baseline baseline;
  private final Placer placer;

  public DriftTests(ModelContent model, Baseline baseline) {
    this.model = model;
    this.baseline = baseline;
    placer = new Placer(model);
  }

  /** A baseline of these samples, or the model's own if they are too few. */
  public static Baseline measureBaseline(ModelContent model, CountTable samples) {
    Baseline own = model.baseline();
    List<Placement> placed =
        new DriftTests(model, own).place(samples).stream().flatMap(Optional::stream).toList();
    if (placed.size() < MIN_SAMPLES) {
      return own;
    }
    Baseline measured = Baselines.measure(model.clusters(), placed);
    // The model may have been trained on these samples, and new ones will look no more typical
    // than its held-out ones.
    return new Baseline(
        measured.samples(),
        Math.max(measured.oddness(), own.oddness()),
        Math.max(measured.atypicalShare(), own.atypicalShare()),
        measured.clusters());
  }

  /** Tests a window and each of its runs. A run that drifts alone makes it at least a warning. */
  public DriftResult compare(CountTable window, List<SampleFacts> facts) {
    List<Optional<Placement>> placed = place(window);
    DriftResult whole = compare(placed.stream().flatMap(Optional::stream).toList(), 1);
    Map<String, List<Placement>> byRun = new LinkedHashMap<>();
    for (int i = 0; i < window.size(); i++) {
      String run = facts.get(i).runId();
      if (run != null && (byRun.size() < MAX_RUNS || byRun.containsKey(run))) {
        placed.get(i).ifPresent(byRun.computeIfAbsent(run, id -> new ArrayList<>())::add);
      }
    }
    DriftStatus status = whole.status();
    List<DriftResult.Run> runs = new ArrayList<>();
    for (Map.Entry<String, List<Placement>> run : byRun.entrySet()) {
      DriftResult own = compare(run.getValue(), byRun.size());
      status =
          own.status() == DriftStatus.DRIFT
              ? Thresholds.worse(status, DriftStatus.WARNING)
              : status;
      runs.add(
          new DriftResult.Run(
              run.getKey(),
              own.testedSamples(),
              own.atypicalShare(),
              own.status(),
              own.taxa().stream()
                  .filter(move -> move.status() != DriftStatus.STABLE)
                  .map(DriftResult.TaxonMove::taxon)
                  .toList()));
    }
    return new DriftResult(
        status,
        whole.testedSamples(),
        whole.atypicalShare(),
        whole.tests(),
        whole.clusters(),
        whole.taxa(),
        runs);
  }

  /** Places the samples that are as deep as the baseline's; the rest map to empty. */
  private List<Optional<Placement>> place(CountTable window) {
    IntPredicate deep = i -> window.reads(i) >= Math.max(1, model.minReads());
    try (Workers workers = new Workers(1)) {
      Iterator<Placement> placed = placer.place(window.filter(deep), workers).iterator();
      List<Optional<Placement>> all = new ArrayList<>();
      for (int i = 0; i < window.size(); i++) {
        all.add(deep.test(i) ? Optional.of(placed.next()) : Optional.empty());
      }
      return all;
    }
  }

  /**
   * Tests placed samples.
   *
   * @param comparisons how many such sets are being tested together
   */
  private DriftResult compare(List<Placement> samples, int comparisons) {
    long atypical =
        samples.stream().filter(sample -> sample.typicality() < Placement.ATYPICAL).count();
    double atypicalShare = (double) atypical / Math.max(1, samples.size());
    if (samples.size() < MIN_SAMPLES) {
      return new DriftResult(
          DriftStatus.STABLE,
          samples.size(),
          atypicalShare,
          List.of(),
          List.of(),
          List.of(),
          List.of());
    }
    int multiplicity = TESTS * comparisons;
    List<DriftResult.ClusterMove> clusters = clusters(samples, multiplicity);
    List<DriftResult.TaxonMove> taxa = taxa(samples, multiplicity);
    DriftResult.Outcome proportions =
        new DriftResult.Outcome(
            "proportions",
            clusters.stream().mapToDouble(DriftResult.ClusterMove::change).sum() / 2,
            clusters.stream().mapToDouble(DriftResult.ClusterMove::adjustedP).min().orElseThrow(),
            clusters.stream()
                .map(DriftResult.ClusterMove::status)
                .reduce(DriftStatus.STABLE, Thresholds::worse));
    DriftResult.TaxonMove top = taxa.get(0);
    List<DriftResult.Outcome> tests =
        List.of(
            proportions,
            typicality(samples, (int) atypical, multiplicity),
            new DriftResult.Outcome(
                "taxa", Math.abs(top.log2FoldChange()), top.adjustedP(), top.status()));
    DriftStatus status =
        tests.stream()
            .map(DriftResult.Outcome::status)
            .reduce(DriftStatus.STABLE, Thresholds::worse);
    return new DriftResult(status, samples.size(), atypicalShare, tests, clusters, taxa, List.of());
  }

  private List<DriftResult.ClusterMove> clusters(List<Placement> samples, int multiplicity) {
    int[] counts = new int[baseline.clusters().size()];
    samples.forEach(sample -> counts[sample.cluster()]++);
    double[] p = new double[counts.length];
    for (int c = 0; c < p.length; c++) {
      HypergeometricDistribution chance =
          byChance(counts[c], samples.size(), baseline.clusters().get(c).share());
      p[c] =
          Math.min(
              1,
              2
                  * Math.min(
                      chance.cumulativeProbability(counts[c]),
                      chance.survivalProbability(counts[c] - 1)));
    }
    // Two clusters make one test, seen from both sides.
    double[] adjusted = p.length == 2 ? p : MultipleTests.holm(p);
    List<DriftResult.ClusterMove> moves = new ArrayList<>();
    for (int c = 0; c < p.length; c++) {
      double before = baseline.clusters().get(c).share();
      double now = (double) counts[c] / samples.size();
      double adjustedP = Math.min(1, multiplicity * adjusted[c]);
      moves.add(
          new DriftResult.ClusterMove(
              model.clusters().get(c).id(),
              before,
              now,
              adjustedP,
              Thresholds.judge(adjustedP, Math.abs(now - before), SHARE)));
    }
    moves.sort(Comparator.comparingDouble(move -> -move.change()));
    return moves;
  }

  /** The null distribution of Fisher's exact test for a count in the window. */
  private HypergeometricDistribution byChance(int count, int samples, double baselineShare) {
    return HypergeometricDistribution.of(
        baseline.samples() + samples,
        (int) Math.round(baselineShare * baseline.samples()) + count,
        samples);
  }

  /** Catches both a general shift away from the clusters and a minority of strangers. */
  private DriftResult.Outcome typicality(List<Placement> samples, int atypical, int multiplicity) {
    double shift =
        samples.stream().mapToDouble(Placement::oddness).sum() / samples.size()
            - baseline.oddness();
    double shiftP =
        Math.min(
            1,
            2
                * multiplicity
                * NORMAL.survivalProbability(
                    shift / Math.sqrt(1.0 / samples.size() + 1.0 / baseline.samples())));
    double excess = (double) atypical / samples.size() - baseline.atypicalShare();
    double excessP =
        Math.min(
            1,
            2
                * multiplicity
                * byChance(atypical, samples.size(), baseline.atypicalShare())
                    .survivalProbability(atypical - 1));
    return new DriftResult.Outcome(
        "typicality",
        shift,
        Math.min(shiftP, excessP),
        Thresholds.worse(
            Thresholds.judge(shiftP, shift, ODDNESS), Thresholds.judge(excessP, excess, SHARE)));
  }

  private List<DriftResult.TaxonMove> taxa(List<Placement> samples, int multiplicity) {
    List<String> taxa = model.panel().taxa();
    int count = samples.size();
    double[] sums = new double[taxa.size()];
    double[] squares = new double[taxa.size()];
    double[] expected = new double[taxa.size()];
    int[] members = new int[baseline.clusters().size()];
    for (Placement sample : samples) {
      Baseline.Norm norm = baseline.clusters().get(sample.cluster());
      double[] ratios = sample.centred();
      members[sample.cluster()]++;
      for (int k = 0; k < ratios.length; k++) {
        double residual = ratios[k] - norm.centre()[k];
        sums[k] += residual;
        squares[k] += residual * residual;
        expected[k] += norm.variance()[k] / count;
      }
    }
    TDistribution student = TDistribution.of(Math.min(count, baseline.samples()) + 10);
    double[] p = new double[taxa.size()];
    for (int k = 0; k < p.length; k++) {
      // The larger of the two variances, so that one wild sample widens the error as it moves the
      // mean.
      double variance =
          Math.max(expected[k], (squares[k] - sums[k] * sums[k] / count) / (count - 1));
      p[k] =
          2
              * student.survivalProbability(
                  Math.abs(sums[k] / count)
                      / Math.sqrt(variance / count + baselineError(members, count, k) + 1e-12));
    }
    double[] adjusted = MultipleTests.holm(p);
    List<DriftResult.TaxonMove> moves = new ArrayList<>();
    for (int k = 0; k < p.length; k++) {
      // A centred log-ratio includes the taxon in its own denominator; this takes it out.
      double change = sums[k] / count * taxa.size() / (taxa.size() - 1) / Math.log(2);
      double adjustedP = Math.min(1, multiplicity * adjusted[k]);
      moves.add(
          new DriftResult.TaxonMove(
              taxa.get(k),
              change,
              adjustedP,
              Thresholds.judge(adjustedP, Math.abs(change), LOG2_FOLD)));
    }
    moves.sort(
        Comparator.comparing(DriftResult.TaxonMove::status)
            .thenComparingDouble(move -> Math.abs(move.log2FoldChange()))
            .reversed());
    return List.copyOf(moves.subList(0, Math.min(TAXA_NAMED, moves.size())));
  }

  /** The variance of the baseline's centres, mixed in the window's proportions. */
  private double baselineError(int[] members, int count, int taxon) {
    double variance = 0;
    for (int c = 0; c < members.length; c++) {
      Baseline.Norm norm = baseline.clusters().get(c);
      variance +=
          Math.pow((double) members[c] / count, 2)
              * norm.variance()[taxon]
              / Math.max(1, norm.share() * baseline.samples());
    }
    return variance;
  }
}
