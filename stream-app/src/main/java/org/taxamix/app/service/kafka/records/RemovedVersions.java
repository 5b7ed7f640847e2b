package org.taxamix.app.service.kafka.records;

import java.util.List;

/** The model versions that a cohort no longer keeps: all up to one, but those that are spared. */
public record RemovedVersions(int upTo, List<Integer> spared) {
  public static final RemovedVersions NONE = new RemovedVersions(0, List.of());

  public boolean contains(int version) {
    return version <= upTo && !spared.contains(version);
  }

  /** The refusal of a version that it contains. */
  public String explain(int version) {
    return "Version %d was removed, as the cohort has had more than limits.model-versions. Use one from %d on."
        .formatted(version, upTo + 1);
  }
}
