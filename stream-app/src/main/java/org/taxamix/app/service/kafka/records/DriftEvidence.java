package org.taxamix.app.service.kafka.records;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.avro.DriftReport;
import org.taxamix.core.model.DriftResult;
import org.taxamix.io.Reading;
import org.taxamix.serde.RecordCodec;

/**
 * What a drift report rests on. It travels in a header beside the report, because an instance of
 * the first release would skip a report that had more fields.
 *
 * @param basis such as "50 samples from 6 subjects"
 * @param causeRun the run that alone accounts for the shift
 * @param from when its first sample was submitted, in microseconds; zero if that is not known
 */
public record DriftEvidence(
    String basis,
    int subjects,
    int knownSubjects,
    List<String> notes,
    @Nullable String causeRun,
    List<ChangedSubject> changedSubjects,
    long from) {
  /** A subject is named by one of its samples, so that a purge need not touch the reports. */
  public record ChangedSubject(String sampleId, int samples, double multiple) {}

  private static final String HEADER = "taxamix.evidence";

  static DriftEvidence of(DriftResult result, Reading window, long from) {
    Map<String, String> latest = new HashMap<>();
    for (int i = 0; i < window.table().size(); i++) {
      latest.put(window.facts().get(i).subjectId(), window.table().sampleId(i));
    }
    DriftResult.Basis basis = result.basis();
    return new DriftEvidence(
        basis.describe(),
        basis.subjects(),
        basis.knownSubjects(),
        basis.notes(),
        result.causeRun().orElse(null),
        result.changedSubjects().stream()
            .map(
                move ->
                    new ChangedSubject(
                        requireNonNull(latest.get(move.subjectId())),
                        move.samples(),
                        move.multiple()))
            .toList(),
        from);
  }

  /** Whether a stable window is too small to have shown anything else. */
  public boolean hasTooFew() {
    return new DriftResult.Basis(0, subjects, knownSubjects, notes).isTooLittle();
  }

  public Headers toHeaders() {
    return new RecordHeaders().add(HEADER, StoredJson.write(this));
  }

  /** Null for a report of the first release. */
  public static @Nullable DriftEvidence in(Headers headers) {
    byte[] value = RecordHeader.bytes(headers, HEADER);
    return value == null ? null : StoredJson.read(value, DriftEvidence.class);
  }

  /** A report as HTTP and the command show it: its own fields, then those of any evidence. */
  public static Map<Object, @Nullable Object> document(
      DriftReport report,
      @Nullable DriftEvidence evidence,
      Function<String, Optional<String>> subjectOf) {
    Map<Object, @Nullable Object> document = new LinkedHashMap<>(RecordCodec.toDocument(report));
    if (evidence != null) {
      document.putAll(StoredJson.tree(evidence));
      document.remove("from");
      List<Object> subjects = new ArrayList<>();
      for (ChangedSubject changed : evidence.changedSubjects()) {
        subjectOf
            .apply(changed.sampleId())
            .ifPresent(
                id ->
                    subjects.add(
                        Json.object(
                            "subjectId", id,
                            "sampleId", changed.sampleId(),
                            "samples", changed.samples(),
                            "multiple", changed.multiple())));
      }
      document.put("changedSubjects", subjects);
    }
    return document;
  }
}
