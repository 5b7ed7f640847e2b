package org.taxamix.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.model.document.Tree;
import org.taxamix.core.internal.monitoring.association.TypedSamples;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.Score;

/** How subjects move between types from one visit to the next. */
public final class Transitions {
  /**
   * When samples were taken.
   *
   * @param clock {@code date}, in milliseconds since 1970, or the metadata that gave the times
   * @param values one for each sample; NaN where it has none
   */
  public record Times(String clock, List<Double> values) {}

  private Transitions() {}

  /** By the clock that places most of the samples. */
  public static Times timesOf(List<SampleFacts> facts) {
    return Collections.max(
        Visits.clocks(facts).entrySet().stream()
            .map(
                clock ->
                    new Times(
                        clock.getKey(),
                        facts.stream().map(clock.getValue()::applyAsDouble).toList()))
            .toList(),
        Comparator.comparingLong(
            times -> times.values().stream().filter(Double::isFinite).count()));
  }

  /**
   * As maps and lists; empty unless some subject has two samples at known, different times. Samples
   * are left out as by {@link Associations}.
   *
   * @return {@code clock}, which is {@code date} or the metadata that gave the times; {@code
   *     moves}, counted by the cluster that they leave and then the one that they reach; and {@code
   *     paths}, each with its {@code subjectId} and {@code visits} of time, cluster and sample id
   */
  public static Map<String, Object> of(List<Score> scores, Map<String, SampleFacts> factsById) {
    TypedSamples samples = TypedSamples.of(scores, factsById);
    Visits visits = Visits.of(samples.facts());
    if (!visits.hasRepeats()) {
      return Map.of();
    }
    Times clock = timesOf(samples.facts());
    double[] times = clock.values().stream().mapToDouble(time -> time).toArray();
    Map<String, Map<String, Integer>> moves = new TreeMap<>(CommunityType.ID_ORDER);
    List<Map<String, Object>> paths = new ArrayList<>();
    for (Visits.Subject subject : visits.subjects()) {
      List<Integer> rows =
          Arrays.stream(subject.rows())
              .filter(row -> Double.isFinite(times[row]))
              .boxed()
              .sorted(Comparator.comparingDouble(row -> times[row]))
              .toList();
      int before = -1;
      for (int at = 1; at < rows.size(); at++) {
        // A replicate from the same time is not a move.
        before = times[rows.get(at - 1)] < times[rows.get(at)] ? rows.get(at - 1) : before;
        if (before >= 0) {
          moves
              .computeIfAbsent(
                  samples.scores().get(before).cluster(),
                  from -> new TreeMap<>(CommunityType.ID_ORDER))
              .merge(samples.scores().get(rows.get(at)).cluster(), 1, Integer::sum);
        }
      }
      if (before >= 0) {
        paths.add(
            Tree.object(
                "subjectId",
                subject.id(),
                "visits",
                rows.stream()
                    .map(
                        row ->
                            List.of(
                                times[row],
                                samples.scores().get(row).cluster(),
                                samples.scores().get(row).sampleId()))
                    .toList()));
      }
    }
    return paths.isEmpty()
        ? Map.of()
        : Tree.object("clock", clock.clock(), "moves", moves, "paths", paths);
  }
}
