package org.taxamix.app.service.kafka.records;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Objects;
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
 * @param clusterNames those that the lab gave the active version's clusters, by id
 * @param deleted whether the cohort is gone. Its status stays, for the next two numbers
 * @param deletedVersions versions up to this went with an earlier cohort of the name
 * @param deletedReports and so did drift reports up to this
 * @param givenNames of every version. A status of an earlier release has only the active one's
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
    List<Outcome> commands,
    Map<String, String> clusterNames,
    boolean deleted,
    int deletedVersions,
    long deletedReports,
    RemovedVersions removedVersions,
    GivenNames givenNames) {
  /** What came of a command; {@code error} is absent when it was carried out. */
  public record Outcome(String commandId, @Nullable String error) {}

  public CohortStatus {
    Names.cohort(requireNonNull(cohort));
    commands = List.copyOf(commands);
    removedVersions = Objects.requireNonNullElse(removedVersions, RemovedVersions.NONE);
    clusterNames = Map.copyOf(Objects.requireNonNullElse(clusterNames, Map.of()));
    givenNames =
        Objects.requireNonNullElse(givenNames, GivenNames.NONE.with(activeVersion, clusterNames));
  }

  /** Whether a version went with an earlier cohort of the name, or by the limit on versions. */
  public boolean hasDropped(int version) {
    return version <= deletedVersions || removedVersions.contains(version);
  }
}
