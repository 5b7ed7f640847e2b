package org.taxamix.app.service.kafka.records;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.sample.Names;

/**
 * A cohort's present state, as its task publishes it. A version of zero means none.
 *
 * @param modelCreatedAt when the latest version was published, in milliseconds since 1970
 * @param samplesNeeded how many more the first model needs
 * @param newSamples those that no refit has seen
 * @param driftPending samples in the window that is being filled
 * @param commands the outcomes of the latest commands
 */
public record CohortStatus(
    String cohort,
    int activeVersion,
    int latestVersion,
    boolean pinned,
    long modelCreatedAt,
    long receivedSamples,
    long windowSamples,
    long samplesNeeded,
    long newSamples,
    boolean refitting,
    @Nullable String refitError,
    int baselineVersion,
    int baselineSamples,
    @Nullable String driftStatus,
    int driftWindow,
    long driftPending,
    List<Outcome> commands) {
  /** What came of a command; {@code error} is absent when it was carried out. */
  public record Outcome(String commandId, @Nullable String error) {}

  public CohortStatus {
    Names.cohort(requireNonNull(cohort));
    commands = List.copyOf(commands);
  }
}
