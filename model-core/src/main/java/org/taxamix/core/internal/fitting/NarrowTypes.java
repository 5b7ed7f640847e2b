package org.taxamix.core.internal.fitting;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.model.Cluster;

/** Finds types that are mostly one subject or one run, and so may be no community types. */
final class NarrowTypes {
  /** Chance must be this unlikely to have put so many of a type's samples together. */
  private static final double LEVEL = 0.001;

  private NarrowTypes() {}

  /** No subject is named, since a model is shared and outlasts a withdrawal. */
  static List<String> warnings(List<Cluster> clusters, int[] labels, List<SampleFacts> facts) {
    List<String> warnings = new ArrayList<>();
    for (int c = 0; c < clusters.size(); c++) {
      int cluster = c;
      List<SampleFacts> members =
          IntStream.range(0, labels.length)
              .filter(i -> labels[i] == cluster)
              .mapToObj(facts::get)
              .toList();
      String name = clusters.get(c).explanation().name();
      leader(members, facts, SampleFacts::subjectId)
          .map(
              subject ->
                  "The type '%s' is mostly one subject: %d of its %d samples. It may describe that subject, and no community type."
                      .formatted(name, subject.getValue(), members.size()))
          .ifPresent(warnings::add);
      leader(members, facts, SampleFacts::runId)
          .map(
              run ->
                  "The type '%s' is mostly one run: %d of its %d samples are from '%s'. Unless that run held other samples than the rest, it may be a batch effect."
                      .formatted(name, run.getValue(), members.size(), run.getKey()))
          .ifPresent(warnings::add);
    }
    return warnings;
  }

  /** The id with over half of the members, if it has under half that share of the other samples. */
  private static Optional<Map.Entry<String, Integer>> leader(
      List<SampleFacts> members,
      List<SampleFacts> all,
      Function<SampleFacts, @Nullable String> id) {
    Map<String, Integer> inType = count(members, id);
    return inType.entrySet().stream()
        .filter(one -> 2 * one.getValue() > members.size())
        .filter(
            one -> {
              int own = one.getValue();
              int everywhere = count(all, id).getOrDefault(one.getKey(), 0);
              return 2.0 * (everywhere - own) * members.size()
                      < (double) own * (all.size() - members.size())
                  && HypergeometricDistribution.of(all.size(), everywhere, members.size())
                          .survivalProbability(own - 1)
                      < LEVEL;
            })
        .findFirst();
  }

  private static Map<String, Integer> count(
      List<SampleFacts> samples, Function<SampleFacts, @Nullable String> id) {
    Map<String, Integer> counts = new HashMap<>();
    for (SampleFacts sample : samples) {
      String own = id.apply(sample);
      if (own != null) {
        counts.merge(own, 1, Integer::sum);
      }
    }
    return counts;
  }
}
