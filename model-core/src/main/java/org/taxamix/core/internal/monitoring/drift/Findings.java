package org.taxamix.core.internal.monitoring.drift;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;

/**
 * The three tests of one set of samples.
 *
 * @param taxa all of them, the surest and largest change first; none if the naming has changed
 */
record Findings(
    List<DriftResult.Outcome> tests,
    List<DriftResult.ClusterMove> clusters,
    List<DriftResult.TaxonMove> taxa,
    List<Blooms.Bloom> blooms) {
  static final Findings NONE = new Findings(List.of(), List.of(), List.of(), List.of());

  private static final int TESTS = 3;
  private static final int BLOOMS_NAMED = 5;
  private static final DriftResult.TaxonMove UNTESTED =
      new DriftResult.TaxonMove("", 0, 1, DriftStatus.STABLE);

  /**
   * Holm's method adjusts within each test, and Bonferroni's across them.
   *
   * @param comparisons how many such sets are being tested together
   */
  static Findings of(
      ModelContent model, Baseline baseline, PlacedSamples samples, int comparisons) {
    if (samples.size() < DriftTests.MIN_SAMPLES) {
      return NONE;
    }
    int multiplicity = TESTS * comparisons;
    Visits visits = samples.visits();
    PlacedSamples alike = samples.namedAs(baseline);
    boolean namingChanged = alike.size() == 0;
    // Another database shifts the types a little, and single taxa by any amount.
    UnaryOperator<DriftStatus> limit =
        status -> namingChanged && status == DriftStatus.DRIFT ? DriftStatus.WARNING : status;
    List<DriftResult.ClusterMove> clusters =
        ProportionTest.moves(model.clusterIds(), baseline, samples, visits, multiplicity).stream()
            .map(
                move ->
                    new DriftResult.ClusterMove(
                        move.cluster(),
                        move.baselineShare(),
                        move.share(),
                        move.adjustedP(),
                        limit.apply(move.status())))
            .toList();
    List<Blooms.Bloom> blooms =
        namingChanged
            ? List.of()
            : Blooms.in(model, baseline, alike, multiplicity).stream().limit(BLOOMS_NAMED).toList();
    List<DriftResult.TaxonMove> taxa =
        namingChanged
            ? List.of()
            : withBlooms(
                new TaxonTest(baseline, alike, alike.visits())
                    .moves(model.panel().taxa(), multiplicity),
                blooms);
    DriftResult.Outcome typicality = TypicalityTest.of(baseline, samples, visits, multiplicity);
    DriftStatus fit =
        namingChanged
            ? limit.apply(typicality.status())
            : Thresholds.worse(
                typicality.status(), new SubjectRanges(baseline, alike, alike.visits()).status());
    DriftResult.TaxonMove top = namingChanged ? UNTESTED : taxa.get(0);
    return new Findings(
        List.of(
            new DriftResult.Outcome(
                "proportions",
                clusters.stream().mapToDouble(DriftResult.ClusterMove::change).sum() / 2,
                clusters.stream()
                    .mapToDouble(DriftResult.ClusterMove::adjustedP)
                    .min()
                    .orElseThrow(),
                worst(clusters.stream().map(DriftResult.ClusterMove::status))),
            new DriftResult.Outcome(
                typicality.name(),
                typicality.effect(),
                typicality.adjustedP(),
                TypicalityTest.isGross(baseline, samples) ? DriftStatus.DRIFT : fit),
            new DriftResult.Outcome(
                "taxa", Math.abs(top.log2FoldChange()), top.adjustedP(), top.status())),
        clusters,
        taxa,
        blooms);
  }

  /** Among taxa of one status, those that bloomed come first. */
  private static List<DriftResult.TaxonMove> withBlooms(
      List<DriftResult.TaxonMove> onPanel, List<Blooms.Bloom> blooms) {
    Set<String> named = new HashSet<>();
    return Stream.concat(blooms.stream().map(Blooms.Bloom::move), onPanel.stream())
        .sorted(Comparator.comparing(DriftResult.TaxonMove::status).reversed())
        .filter(move -> named.add(move.taxon()))
        .toList();
  }

  DriftStatus status() {
    return worst(tests.stream().map(DriftResult.Outcome::status));
  }

  List<String> movedTaxa() {
    return taxa.stream()
        .filter(move -> move.status() != DriftStatus.STABLE)
        .map(DriftResult.TaxonMove::taxon)
        .toList();
  }

  /**
   * Whether other samples were tested, do not drift, and show under half of what moved most here.
   */
  boolean isAbsentFrom(Findings others) {
    if (others.tests.isEmpty() || others.status() == DriftStatus.DRIFT) {
      return false;
    }
    DriftResult.TaxonMove top = taxa.isEmpty() ? UNTESTED : taxa.get(0);
    if (top.status() == status()) {
      return others.taxa.stream()
          .anyMatch(
              move ->
                  move.taxon().equals(top.taxon())
                      && move.log2FoldChange() / top.log2FoldChange() < 0.5);
    }
    return IntStream.range(0, TESTS)
        .filter(t -> tests.get(t).status() == status())
        .allMatch(
            t ->
                others.tests.get(t).status() == DriftStatus.STABLE
                    && others.tests.get(t).effect() < tests.get(t).effect() / 2);
  }

  private static DriftStatus worst(Stream<DriftStatus> statuses) {
    return statuses.reduce(DriftStatus.STABLE, Thresholds::worse);
  }
}
