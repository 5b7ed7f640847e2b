package org.taxamix.core.internal.monitoring.association;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.taxamix.core.data.Role;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;

/** The samples whose type means something: no controls, and none that is shallow or unmatched. */
public record TypedSamples(List<Score> scores, List<SampleFacts> facts) {
  public static TypedSamples of(List<Score> scores, Map<String, SampleFacts> facts) {
    Function<Score, SampleFacts> own =
        score -> facts.getOrDefault(score.sampleId(), SampleFacts.NONE);
    List<Score> typed =
        scores.stream()
            .filter(
                score -> score.status() != Status.LOW_DEPTH && score.status() != Status.UNMATCHED)
            .filter(score -> own.apply(score).role() == Role.SAMPLE)
            .sorted(Comparator.comparing(Score::sampleId))
            .toList();
    return new TypedSamples(typed, typed.stream().map(own).toList());
  }

  public List<String> clusterIds() {
    return scores.stream().map(Score::cluster).distinct().sorted(CommunityType.ID_ORDER).toList();
  }

  /** Each sample's place in {@link #clusterIds}. */
  public int[] types() {
    List<String> ids = clusterIds();
    return scores.stream().mapToInt(score -> ids.indexOf(score.cluster())).toArray();
  }

  /** Each sample's subject, numbered from zero. A sample without one is its own. */
  public int[] subjects() {
    Map<Object, Integer> numbers = new HashMap<>();
    return IntStream.range(0, facts.size())
        .map(
            i ->
                numbers.computeIfAbsent(
                    Objects.<Object>requireNonNullElse(facts.get(i).subjectId(), i),
                    subject -> numbers.size()))
        .toArray();
  }
}
