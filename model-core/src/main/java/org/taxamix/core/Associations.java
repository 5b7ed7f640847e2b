package org.taxamix.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.model.document.Tree;
import org.taxamix.core.internal.monitoring.association.Association;
import org.taxamix.core.internal.monitoring.association.Column;
import org.taxamix.core.internal.monitoring.association.TypedSamples;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.internal.stats.MultipleTests;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.Score;

/** How the facts of a sample sheet go with the types. Immutable. */
public final class Associations {
  private static final double SIGNIFICANT = 0.05;

  /** A weaker link to the run or the depth is no reason to doubt the types. */
  private static final double MATERIAL = 0.3;

  private static final int MAX_COLUMNS = 200;
  private static final String RUN = "run";

  /** The p-value is corrected. */
  private record Finding(Column column, Association association, double pValue) {
    boolean isSignificant() {
      return pValue < SIGNIFICANT;
    }
  }

  private final List<String> clusterIds;
  private final int[] types;
  private final List<String> skipped = new ArrayList<>();
  private final List<Finding> findings = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private Associations(TypedSamples samples) {
    clusterIds = samples.clusterIds();
    types = samples.types();
    int[] subjects = samples.subjects();
    Optional<Column> run =
        Column.ofCategories(
            RUN,
            samples.facts().stream()
                .map(own -> Objects.requireNonNullElse(own.runId(), ""))
                .toList());
    List<Column> columns = new ArrayList<>(run.stream().toList());
    columns.addAll(columns(samples.facts(), subjects));
    if (clusterIds.size() < 2 || columns.isEmpty()) {
      return;
    }
    List<Association> tests =
        columns.stream().map(column -> new Association(column, types, subjects)).toList();
    double[] corrected =
        MultipleTests.holm(tests.stream().mapToDouble(Association::pValue).toArray());
    for (int c = 0; c < corrected.length; c++) {
      findings.add(new Finding(columns.get(c), tests.get(c), corrected[c]));
    }
    Column depth =
        Column.ofNumbers(
            "reads",
            samples.scores().stream().mapToDouble(score -> (double) score.reads()).toArray());
    Association depthTest = new Association(depth, types, subjects);
    Finding byDepth = new Finding(depth, depthTest, depthTest.pValue() * columns.size());
    double strongest =
        Stream.concat(findings.stream(), Stream.of(byDepth))
            .filter(Finding::isSignificant)
            .mapToDouble(finding -> finding.association().strength())
            .max()
            .orElse(0);
    if (run.isPresent()) {
      warnIfLeading(
          findings.get(0),
          strongest,
          "the sequencing run",
          "Check for a batch effect, or whether each run held one kind of sample.");
    }
    warnIfLeading(
        byDepth,
        strongest,
        "the read depth",
        "Check for contamination of shallow samples, or raise the minimum of reads.");
    findings.sort(
        Comparator.comparing((Finding one) -> !one.isSignificant())
            .thenComparingDouble(one -> -one.association().effect()));
  }

  /** Controls, excluded samples and those that are shallow or unmatched are left out. */
  public static Associations of(List<Score> scores, Map<String, SampleFacts> factsById) {
    return new Associations(TypedSamples.of(scores, factsById));
  }

  private List<Column> columns(List<SampleFacts> facts, int[] subjects) {
    List<Column> columns = new ArrayList<>();
    double[] dates =
        facts.stream().mapToDouble(requireNonNull(Visits.clocks(facts).get(Visits.DATE))).toArray();
    if (Arrays.stream(dates).filter(Double::isFinite).distinct().count() > 1) {
      columns.add(Column.ofNumbers("collected_at", dates));
    }
    for (String name :
        facts.stream()
            .flatMap(own -> own.metadata().keySet().stream())
            .distinct()
            .sorted()
            .toList()) {
      Optional.of(name)
          .filter(any -> columns.size() < MAX_COLUMNS)
          .flatMap(
              any ->
                  Column.parse(
                      name,
                      facts.stream().map(own -> own.metadata().getOrDefault(name, "")).toList()))
          .filter(column -> !column.namesSubjects(subjects))
          .ifPresentOrElse(columns::add, () -> skipped.add(name));
    }
    return columns;
  }

  private void warnIfLeading(Finding suspect, double strongest, String what, String remedy) {
    if (suspect.isSignificant()
        && suspect.association().effect() >= MATERIAL
        && suspect.association().strength() >= strongest - 1e-9) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The types follow %s more than anything else in the sample sheet (effect %.2f), which suggests an artefact. %s",
              what,
              suspect.association().effect(),
              remedy));
    }
  }

  /** That the types follow the run or the read depth, if they do. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Columns that were not tested: ids, those with one value, and any beyond the first 200. */
  public List<String> skipped() {
    return List.copyOf(skipped);
  }

  /** The {@code associations} of {@code summary.json}: the significant columns first, by effect. */
  public List<Map<String, Object>> toDocument() {
    return findings.stream()
        .map(
            one ->
                Tree.object(
                    "column", one.column().name(),
                    "effect", one.association().effect(),
                    "pValue", one.pValue(),
                    "samples", one.association().samples(),
                    "subjects", one.association().subjects(),
                    "crossTable", one.column().isNumeric() ? null : crossTable(one.column()),
                    "quantiles", one.column().isNumeric() ? quantiles(one.column()) : null))
        .toList();
  }

  private Map<String, Map<String, Integer>> crossTable(Column column) {
    Map<String, Map<String, Integer>> table = new LinkedHashMap<>();
    column.levels().forEach(level -> table.put(level, new TreeMap<>(CommunityType.ID_ORDER)));
    for (int i = 0; i < types.length; i++) {
      if (!Double.isNaN(column.values()[i])) {
        requireNonNull(table.get(column.levels().get((int) column.values()[i])))
            .merge(clusterIds.get(types[i]), 1, Integer::sum);
      }
    }
    return table;
  }

  /** By cluster: the least value, the quartiles and the greatest. */
  private Map<String, List<Double>> quantiles(Column column) {
    Map<String, List<Double>> table = new LinkedHashMap<>();
    for (int type = 0; type < clusterIds.size(); type++) {
      int own = type;
      double[] sorted =
          IntStream.range(0, types.length)
              .filter(i -> types[i] == own)
              .mapToDouble(i -> column.values()[i])
              .filter(Double::isFinite)
              .sorted()
              .toArray();
      if (sorted.length > 0) {
        table.put(
            clusterIds.get(type),
            Stream.of(0.0, 0.25, 0.5, 0.75, 1.0)
                .map(level -> Quantiles.ofSorted(sorted, level))
                .toList());
      }
    }
    return table;
  }
}
