package org.taxamix.app.service.cohort;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.taxamix.app.report.FirstFew;
import org.taxamix.app.service.kafka.records.HistoryEntry;

/** Tells the history of each upload that replaced counts, in one entry however many it replaced. */
final class Replacements {
  private static final int UPLOADS_KEPT = 20;

  /** Records that name no upload count as one while they come this close together. */
  private static final long PAUSE_MILLIS = 60_000;

  /**
   * What one upload has replaced so far.
   *
   * @param upload empty for records that name none
   * @param told whether the history has these numbers
   */
  record Tally(
      String entryId, String upload, long samples, List<String> examples, long at, boolean told) {}

  /** The newest first. */
  record Latest(List<Tally> tallies) {}

  private final String cohort;
  private final CohortTask task;
  private final StoredValue<Latest> latest;

  Replacements(String cohort, CohortTask task) {
    this.cohort = cohort;
    this.task = task;
    latest =
        new StoredValue<>(
            task.state(), cohort, "replacements", Latest.class, new Latest(List.of()));
  }

  void add(String sampleId, String upload, long now) {
    List<Tally> tallies = new ArrayList<>(latest.get().tallies());
    Tally before =
        tallies.stream()
            .filter(
                tally ->
                    tally.upload().equals(upload)
                        && (!upload.isEmpty() || now - tally.at() < PAUSE_MILLIS))
            .findFirst()
            .orElseGet(
                () -> new Tally(UUID.randomUUID().toString(), upload, 0, List.of(), now, false));
    tallies.remove(before);
    tallies.add(
        0,
        new Tally(
            before.entryId(),
            upload,
            before.samples() + 1,
            Stream.concat(before.examples().stream(), Stream.of(sampleId))
                .distinct()
                .limit(FirstFew.SHOWN)
                .toList(),
            now,
            false));
    if (tallies.size() > UPLOADS_KEPT) {
      tell(tallies.remove(UPLOADS_KEPT));
    }
    latest.set(new Latest(tallies));
  }

  /** Writes the entries that have changed. */
  void tell() {
    List<Tally> tallies = new ArrayList<>(latest.get().tallies());
    if (!tallies.stream().allMatch(Tally::told)) {
      for (int i = tallies.size() - 1; i >= 0; i--) {
        tallies.set(i, tell(tallies.get(i)));
      }
      latest.set(new Latest(tallies));
    }
  }

  private Tally tell(Tally tally) {
    if (!tally.told()) {
      String detail =
          "%s replaced the counts of %d sample%s: %s. 'export counts --replaced' has the earlier counts."
              .formatted(
                  tally.upload().isEmpty() ? "Records on the samples topic" : "An upload",
                  tally.samples(),
                  tally.samples() == 1 ? "" : "s",
                  FirstFew.of(tally.examples(), tally.samples()));
      task.forwarder()
          .send(HistoryEntry.of(tally.entryId(), cohort, tally.at(), "replace", detail));
    }
    return new Tally(
        tally.entryId(), tally.upload(), tally.samples(), tally.examples(), tally.at(), true);
  }
}
