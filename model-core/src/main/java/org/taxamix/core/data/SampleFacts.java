package org.taxamix.core.data;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a sample besides its counts.
 *
 * @param cohort set only when the input itself names one
 */
public record SampleFacts(
    @Nullable String cohort,
    @Nullable Instant collectedAt,
    @Nullable String subjectId,
    @Nullable String runId,
    Map<String, String> metadata) {
  public static final SampleFacts NONE = new SampleFacts(null, null, null, null, Map.of());

  public Role role() {
    return Role.in(metadata);
  }
}
