package org.taxamix.app.service.cohort;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.taxamix.app.service.kafka.records.RemovedVersions;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.settings.Setting;

/** Removes a cohort's oldest model versions beyond {@code limits.model-versions}. */
final class VersionLimit {
  private final String cohort;
  private final CohortTask task;
  private final StoredValue<RemovedVersions> removed;

  VersionLimit(String cohort, CohortTask task) {
    this.cohort = cohort;
    this.task = task;
    removed =
        new StoredValue<>(
            task.state(), cohort, "removed-versions", RemovedVersions.class, RemovedVersions.NONE);
  }

  RemovedVersions removed() {
    return removed.get();
  }

  /** The latest versions stay, and so do older ones while they are in use. */
  void enforce(Versions versions, int baseline) {
    RemovedVersions before = removed.get();
    int upTo =
        Math.max(
            before.upTo(),
            versions.latest() - task.instance().settings().number(Setting.LIMIT_VERSIONS));
    List<Integer> inUse = List.of(versions.pinned(), versions.ancestor(), baseline);
    List<Integer> spared = new ArrayList<>();
    IntStream.concat(
            before.spared().stream().mapToInt(version -> version),
            IntStream.rangeClosed(Math.max(before.upTo(), versions.deleted()) + 1, upTo))
        .forEach(
            version -> {
              if (inUse.contains(version)) {
                spared.add(version);
              } else {
                withdraw(version);
              }
            });
    removed.set(new RemovedVersions(upTo, spared));
  }

  /** Removes every version. */
  void erase(Versions versions) {
    IntStream.rangeClosed(versions.deleted() + 1, versions.latest())
        .filter(version -> !removed().contains(version))
        .forEach(this::withdraw);
  }

  private void withdraw(int version) {
    task.forwarder()
        .send(
            task.instance().topics().models(),
            Topics.key(cohort, Integer.toString(version)),
            null,
            new RecordHeaders());
  }
}
