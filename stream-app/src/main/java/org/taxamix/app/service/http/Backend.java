package org.taxamix.app.service.http;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.index.Subscriptions;
import org.taxamix.app.service.kafka.InputProducer;
import org.taxamix.app.service.kafka.Offsets;
import org.taxamix.app.service.metrics.ServiceMetrics;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.settings.Settings;

/** What the routes need from the running service. */
public record Backend(
    InstanceContext instance,
    Index index,
    InputProducer producer,
    Offsets offsets,
    BooleanSupplier allUpgraded,
    Subscriptions subscriptions,
    Supplier<String> scrape,
    Vitals vitals) {
  public Settings settings() {
    return instance.settings();
  }

  public ServiceMetrics metrics() {
    return instance.metrics();
  }

  /** The state of the instance. */
  public interface Vitals {
    /** Why the process should be restarted, if it should. */
    Optional<String> deadly();

    /** Why it should get no traffic now, if it should not. */
    Optional<String> unready();

    /** Why a rollout should not go on to the next instance, if it should not. */
    Optional<String> standbysBehind();

    /** Whether the index has read all that was committed before the start. */
    boolean canAnswer();

    boolean canStore();

    /** Why the disk can take no uploads now, if it cannot. */
    Optional<String> diskShortage();

    /** What an operator should mend, though the instance works. */
    List<String> warnings();

    /** Records not yet processed by any instance. */
    long backlog();
  }
}
