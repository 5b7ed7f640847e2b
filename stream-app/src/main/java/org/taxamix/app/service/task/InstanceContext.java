package org.taxamix.app.service.task;

import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.metrics.ServiceMetrics;
import org.taxamix.app.settings.Settings;

/** What every processor of one instance shares. */
public record InstanceContext(
    Settings settings,
    Encodings encodings,
    ServiceMetrics metrics,
    ModelCache models,
    Heartbeat heartbeat) {
  public InstanceContext(Settings settings, Encodings encodings, ServiceMetrics metrics) {
    this(settings, encodings, metrics, new ModelCache(), new Heartbeat());
  }

  public Topics topics() {
    return encodings.topics();
  }
}
