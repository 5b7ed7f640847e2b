package org.taxamix.app.service.task;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.metrics.ServiceMetrics;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;

/**
 * What every processor of one instance shares.
 *
 * @param allInstancesNew false while an instance of the first release may be running
 */
public record InstanceContext(
    Settings settings,
    Encodings encodings,
    ServiceMetrics metrics,
    ModelCache models,
    Heartbeat heartbeat,
    AtomicBoolean allInstancesNew,
    Optional<Webhook> webhook) {
  public InstanceContext(Settings settings, Encodings encodings, ServiceMetrics metrics) {
    this(
        settings,
        encodings,
        metrics,
        new ModelCache(),
        new Heartbeat(),
        new AtomicBoolean(),
        settings.optional(Setting.NOTIFY_URL).map(Webhook::new));
  }

  public Topics topics() {
    return encodings.topics();
  }
}
