package org.taxamix.app.service.http;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.History;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.kafka.records.Milestone;

/** Routes that say what was done to a cohort, and what it refused. */
final class LogRoutes {
  private LogRoutes() {}

  /** It outlasts a deleted cohort. */
  static void history(Exchange exchange) {
    History history = exchange.index().history();
    List<HistoryEntry> entries = history.of(exchange.cohort(), exchange.limit(200, 5000));
    if (entries.isEmpty()) {
      exchange.status();
    }
    exchange.answer(
        200,
        Json.object("history", entries.stream().map(entry -> document(entry, history)).toList()));
  }

  private static Map<String, Object> document(HistoryEntry entry, History history) {
    boolean complete = history.reached(Milestone.PURGED + entry.id()).isPresent();
    Optional<Milestone> refused = history.reached(Milestone.REFUSED + entry.id());
    boolean pending = entry.purge() && !complete;
    return Json.object(
        "id", entry.id(),
        "at", Instant.ofEpochMilli(entry.at()).toString(),
        "action", entry.action(),
        "detail", entry.detail(),
        "purge", pending ? "pending" : entry.purge() ? "complete" : null,
        "purgeNote",
            pending
                ? refused
                    .or(() -> history.reached(Milestone.PURGE_WAITS))
                    .map(Milestone::note)
                    .orElse(null)
                : null,
        "purgeRefused", pending && refused.isPresent());
  }

  /** A record that names no existing cohort may have been meant for any, so each shows it. */
  static void rejected(Exchange exchange) {
    Index index = exchange.index();
    String cohort = exchange.cohort();
    exchange.answer(
        200,
        Json.object(
            "rejected",
            index.rejections().latest().stream()
                .filter(
                    one ->
                        one.cohort() == null
                            || one.cohort().equals(cohort)
                            || index.status(one.cohort()).isEmpty())
                .limit(exchange.limit(100, 1000))
                .map(
                    one ->
                        Json.object(
                            "at", Instant.ofEpochMilli(one.at()).toString(),
                            "cohort", one.cohort(),
                            "sampleId", one.sampleId(),
                            "cause", one.cause(),
                            "reason", one.reason(),
                            "source", one.source()))
                .toList()));
  }
}
