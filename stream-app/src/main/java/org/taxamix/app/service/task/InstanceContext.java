package org.taxamix.app.service.task;

import java.util.Optional;
import org.taxamix.app.service.catalog.CohortLimit;
import org.taxamix.app.service.catalog.ModelCache;
import org.taxamix.app.service.kafka.RecentEnds;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.metrics.ServiceMetrics;
import org.taxamix.app.service.notify.Webhook;
import org.taxamix.app.service.store.HeapShares;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;

/** What every processor of one instance shares. */
public record InstanceContext(
    Settings settings,
    Encodings encodings,
    ServiceMetrics metrics,
    ModelCache models,
    CohortLimit cohorts,
    Heartbeat heartbeat,
    RecentEnds sampleEnds,
    HeapShares heap,
    Optional<Webhook> webhook) {
  public InstanceContext(
      Settings settings,
      Encodings encodings,
      ServiceMetrics metrics,
      CohortLimit.Claims claims,
      long heapBytes) {
    this(
        settings,
        encodings,
        metrics,
        new ModelCache(HeapShares.of(settings, heapBytes).placements()),
        new CohortLimit(settings.number(Setting.LIMIT_COHORTS), claims),
        new Heartbeat(),
        new RecentEnds(),
        HeapShares.of(settings, heapBytes),
        Webhook.of(settings));
  }

  public Topics topics() {
    return encodings.topics();
  }
}
