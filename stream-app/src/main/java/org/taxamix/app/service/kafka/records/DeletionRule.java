package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.SampleFacts;

/**
 * What a deletion removes: all that matches and was produced before it, whenever that is read.
 *
 * @param target the sample's id, or a salted digest of the subject or run, since the rule outlasts
 *     a purge
 * @param produced where the samples topic ended when it was asked for, open transactions included
 * @param processed how far every record had by then reached its scoring task
 */
public record DeletionRule(
    String id,
    String cohort,
    Scope scope,
    String target,
    Frontier produced,
    @Nullable Frontier processed)
    implements Instruction {
  /** What it goes by. Stored by name. */
  public enum Scope {
    SAMPLE,
    SUBJECT,
    RUN,
    COHORT
  }

  /** {@code name} is the id of the sample, subject or run. */
  public static DeletionRule of(
      String cohort, Scope scope, String name, Frontier produced, @Nullable Frontier processed) {
    String id = UUID.randomUUID().toString();
    return new DeletionRule(
        id,
        cohort,
        scope,
        scope == Scope.SUBJECT || scope == Scope.RUN ? digest(id, name) : name,
        produced,
        processed);
  }

  @Override
  public void passTo(Handler handler) {
    handler.apply(this);
  }

  /** Whether it takes a sample's facts to tell if it matches. */
  public boolean goesByFacts() {
    return scope == Scope.SUBJECT || scope == Scope.RUN;
  }

  public boolean matches(String sampleId, SampleFacts facts) {
    if (!goesByFacts()) {
      return scope == Scope.COHORT || sampleId.equals(target);
    }
    String name = nameIn(facts);
    return name != null && digest(id, name).equals(target);
  }

  /** The subject or run of a sample, whichever it goes by. */
  public @Nullable String nameIn(SampleFacts facts) {
    return scope == Scope.SUBJECT ? facts.subjectId() : facts.runId();
  }

  /** Whether no record from before that rule was still on its way when this one was asked for. */
  public boolean settles(DeletionRule other) {
    return processed != null && processed.covers(other.produced);
  }

  private static String digest(String salt, String name) {
    return UUID.nameUUIDFromBytes((salt + "/" + name).getBytes(UTF_8)).toString();
  }
}
