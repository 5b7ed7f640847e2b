package org.taxamix.core.internal.monitoring.subjects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.data.StudyTime;

/**
 * Which samples of a table come from one subject, and in what order. A sample with no subject
 * stands alone.
 *
 * @param subjects in the order of their first rows
 */
public record Visits(List<Subject> subjects, int samples) {
  /** The clock of collection dates, in milliseconds since 1970. */
  public static final String DATE = "date";

  /**
   * One unit of evidence.
   *
   * @param rows its samples in order of date, else of a numeric time in the metadata, else as given
   */
  public record Subject(@Nullable String id, int[] rows) {}

  public static Visits of(List<SampleFacts> facts) {
    Map<Object, List<Integer>> rows = new LinkedHashMap<>();
    for (int i = 0; i < facts.size(); i++) {
      Object key = Objects.<Object>requireNonNullElse(facts.get(i).subjectId(), i);
      rows.computeIfAbsent(key, subject -> new ArrayList<>()).add(i);
    }
    Collection<ToDoubleFunction<SampleFacts>> clocks =
        rows.size() < facts.size() ? clocks(facts).values() : List.of();
    return new Visits(
        rows.values().stream()
            .map(own -> new Subject(facts.get(own.get(0)).subjectId(), inOrder(own, facts, clocks)))
            .toList(),
        facts.size());
  }

  /** The same visits once row {@code i} has moved to {@code newRows[i]}. */
  public Visits moved(int[] newRows) {
    Subject[] byFirstRow = new Subject[samples];
    for (Subject subject : subjects) {
      int[] rows = subject.rows().clone();
      int first = samples;
      for (int at = 0; at < rows.length; at++) {
        rows[at] = newRows[rows[at]];
        first = Math.min(first, rows[at]);
      }
      byFirstRow[first] = new Subject(subject.id(), rows);
    }
    return new Visits(Arrays.stream(byFirstRow).filter(Objects::nonNull).toList(), samples);
  }

  /** Those among the first rows. */
  public Visits first(int rows) {
    return new Visits(
        subjects.stream()
            .map(
                subject ->
                    new Subject(
                        subject.id(),
                        Arrays.stream(subject.rows()).filter(row -> row < rows).toArray()))
            .filter(subject -> subject.rows().length > 0)
            .toList(),
        rows);
  }

  public boolean hasRepeats() {
    return subjects.size() < samples;
  }

  /** Each sample's share of its subject, so that every subject counts once. */
  public double[] weights() {
    double[] weights = new double[samples];
    for (Subject subject : subjects) {
      for (int row : subject.rows()) {
        weights[row] = 1.0 / subject.rows().length;
      }
    }
    return weights;
  }

  /** The ways to tell these samples' times, the best first. Each gives NaN where it cannot. */
  public static Map<String, ToDoubleFunction<SampleFacts>> clocks(List<SampleFacts> facts) {
    Map<String, ToDoubleFunction<SampleFacts>> clocks = new LinkedHashMap<>();
    clocks.put(
        DATE,
        own -> own.collectedAt() == null ? Double.NaN : (double) own.collectedAt().toEpochMilli());
    Set<String> keys = new HashSet<>();
    facts.forEach(own -> keys.addAll(own.metadata().keySet()));
    for (String key : StudyTime.among(keys)) {
      clocks.putIfAbsent(key.toLowerCase(Locale.ROOT), own -> number(own.metadata(), key));
    }
    return clocks;
  }

  private static int[] inOrder(
      List<Integer> rows,
      List<SampleFacts> facts,
      Collection<ToDoubleFunction<SampleFacts>> clocks) {
    if (rows.size() == 1) {
      return new int[] {rows.get(0)};
    }
    for (ToDoubleFunction<SampleFacts> clock : clocks) {
      ToDoubleFunction<Integer> time = row -> clock.applyAsDouble(facts.get(row));
      if (rows.stream().noneMatch(row -> Double.isNaN(time.applyAsDouble(row)))) {
        return rows.stream()
            .sorted(Comparator.comparingDouble(time))
            .mapToInt(row -> row)
            .toArray();
      }
    }
    return rows.stream().mapToInt(row -> row).toArray();
  }

  private static double number(Map<String, String> metadata, String key) {
    return metadata.entrySet().stream()
        .filter(
            entry ->
                entry.getKey().equalsIgnoreCase(key)
                    && entry.getValue().matches("-?\\d+(\\.\\d+)?"))
        .mapToDouble(entry -> Double.parseDouble(entry.getValue()))
        .findFirst()
        .orElse(Double.NaN);
  }
}
