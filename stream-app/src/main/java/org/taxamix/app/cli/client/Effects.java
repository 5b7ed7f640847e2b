package org.taxamix.app.cli.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.taxamix.app.report.FirstFew;
import org.taxamix.io.sample.Names;

/** What the batches of one upload do to their cohort, added up. */
public final class Effects {
  private static final List<String> KINDS = List.of("new", "unchanged", "updated", "corrected");

  private final Map<String, Long> counts = new HashMap<>();
  private final List<String> replaced = new ArrayList<>();
  private final List<String> revived = new ArrayList<>();
  private final Map<String, String> renamed = new LinkedHashMap<>();
  private final List<String> refusals = new ArrayList<>();

  void add(Fields answer) {
    Stream.concat(KINDS.stream(), Stream.of("accepted", "lostFacts"))
        .forEach(kind -> counts.merge(kind, answer.whole(kind), Long::sum));
    replaced.addAll(answer.texts("replacedIds"));
    revived.addAll(answer.texts("deletedIds"));
    answer
        .object("renamed")
        .values()
        .forEach((id, beside) -> renamed.put(id.toString(), beside.toString()));
    if (!answer.text("refusal").isEmpty()) {
      refusals.add(answer.text("refusal"));
    }
  }

  long count(String kind) {
    return counts.getOrDefault(kind, 0L);
  }

  /** The id under which a sample is stored. */
  String storedAs(String sampleId) {
    return renamed.getOrDefault(sampleId, sampleId);
  }

  Optional<String> refusal() {
    return refusals.stream().findFirst();
  }

  public boolean replacesCounts() {
    return !replaced.isEmpty();
  }

  public boolean bringsBackDeleted() {
    return !revived.isEmpty();
  }

  /** What the sender should know beforehand. */
  public List<String> warnings() {
    List<String> lines = new ArrayList<>();
    if (replacesCounts()) {
      lines.add(
          "Warning: this replaces the counts of %s: %s. 'export counts --replaced' will have the earlier ones. If these are other specimens, use --if-known keep-both."
              .formatted(samples(replaced.size()), FirstFew.of(replaced)));
    }
    if (bringsBackDeleted()) {
      lines.add(
          "Warning: this brings back %s that had been deleted: %s. To change facts alone, send the sheet without a table."
              .formatted(samples(revived.size()), FirstFew.of(revived)));
    }
    return lines;
  }

  /** What it did. */
  List<String> summary(String cohort) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Sent %s to cohort %s: %s."
            .formatted(
                samples(count("accepted")),
                Names.quote(cohort),
                KINDS.stream()
                    .map(kind -> count(kind) + " " + kind)
                    .collect(Collectors.joining(", "))));
    if (!renamed.isEmpty()) {
      lines.add("Kept beside known ids: " + FirstFew.of(List.copyOf(renamed.values())) + ".");
    }
    if (count("lostFacts") > 0) {
      lines.add(
          "Warning: a correction replaces the whole sample, and %d came without a subject, run, date or metadata that they had. Send them again with --metadata."
              .formatted(count("lostFacts")));
    }
    return lines;
  }

  static String samples(long count) {
    return count + (count == 1 ? " sample" : " samples");
  }
}
