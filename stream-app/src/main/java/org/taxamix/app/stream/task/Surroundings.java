package org.taxamix.app.stream.task;

import org.taxamix.app.config.Settings;
import org.taxamix.app.metrics.ServiceMetrics;
import org.taxamix.app.wire.Topics;
import org.taxamix.app.wire.Wire;

/** What every processor of one instance shares. */
public record Surroundings(
    Settings settings, Wire wire, ServiceMetrics metrics, ModelCache models, Heartbeat heartbeat) {
  public Surroundings(Settings settings, Wire wire, ServiceMetrics metrics) {
    this(settings, wire, metrics, new ModelCache(), new Heartbeat());
  }

  public Topics topics() {
    return wire.topics();
  }
}
