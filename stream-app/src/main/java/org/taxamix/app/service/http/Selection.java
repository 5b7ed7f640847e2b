package org.taxamix.app.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.DeletionRule;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;

/**
 * What a rule finds in the index.
 *
 * @param unkept those of the samples of which an earlier release left only an assignment
 * @param replaced the sets of replaced counts
 * @param token differs if any of it does
 */
record Selection(List<String> sampleIds, List<String> unkept, long replaced, String token) {
  static Selection of(Index index, DeletionRule rule) {
    String cohort = rule.cohort();
    Set<String> ids = new LinkedHashSet<>();
    List<String> unkept = new ArrayList<>();
    long[] token = {0};
    Consumer<Sample> take =
        sample ->
            token[0] =
                31 * token[0]
                    + UUID.nameUUIDFromBytes(
                            (sample.getSampleId() + "/" + Samples.digest(sample)).getBytes(UTF_8))
                        .getMostSignificantBits();
    Consumer<Sample> judge =
        sample -> {
          if (rule.matches(sample.getSampleId(), Samples.facts(sample))) {
            ids.add(sample.getSampleId());
            take.accept(sample);
          }
        };
    Consumer<Assignment> judgeUnkept =
        first -> {
          if (rule.matches(first.getSampleId(), Assignments.facts(first))
              && index.kept().summary(cohort, first.getSampleId()).isEmpty()
              && ids.add(first.getSampleId())) {
            unkept.add(first.getSampleId());
          }
        };
    if (rule.scope() == DeletionRule.Scope.SAMPLE) {
      index.kept().sample(cohort, rule.target()).ifPresent(judge);
      index.assignment(cohort, rule.target()).ifPresent(judgeUnkept);
    } else {
      index.kept().read(cohort, samples -> samples.forEach(judge));
      index.forEachAssignment(cohort, judgeUnkept);
    }
    long[] replaced = {0};
    index
        .kept()
        .readReplaced(
            cohort,
            samples ->
                samples.forEach(
                    sample -> {
                      if (ids.contains(sample.getSampleId())
                          || rule.matches(sample.getSampleId(), Samples.facts(sample))) {
                        replaced[0]++;
                        take.accept(sample);
                      }
                    }));
    return new Selection(
        List.copyOf(ids),
        unkept,
        replaced[0],
        HexFormat.of().toHexDigits(token[0] + unkept.hashCode()));
  }

  boolean isEmpty() {
    return sampleIds.isEmpty() && replaced == 0;
  }
}
