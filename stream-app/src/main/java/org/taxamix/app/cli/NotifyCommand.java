package org.taxamix.app.cli;

import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.taxamix.app.service.notify.Delivery;
import org.taxamix.app.service.notify.Notification;
import org.taxamix.app.service.notify.Webhook;
import org.taxamix.app.settings.Settings;
import org.taxamix.core.data.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Tries the way to the lab's chat tool before there is anything to tell. */
@Command(
    name = "notify",
    sortOptions = false,
    description =
        "Post a test notification, as serve would with the same options. Exits with 1 if it is not accepted.",
    footer = {"", "Example:", "  taxamix notify --config taxamix.properties"})
final class NotifyCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ServiceOptions options;

  @Override
  public Integer call() {
    Webhook webhook =
        Webhook.of(new Settings(options.gather()))
            .orElseThrow(
                () ->
                    new InputException(
                        "notify.url is not set. Give it in TAXAMIX_NOTIFY_URL or the --config file."));
    Notification test =
        new Notification(
            UUID.randomUUID().toString(),
            "test",
            Map.of(),
            System.currentTimeMillis(),
            "this is a test. Notifications will arrive here.");
    Delivery delivery =
        webhook
            .post(test.id(), test.json())
            .completeOnTimeout(
                Delivery.unanswered("no answer in time"),
                Webhook.PATIENCE.toMillis(),
                TimeUnit.MILLISECONDS)
            .join();
    if (delivery.outcome() != Delivery.Outcome.DELIVERED) {
      throw new IllegalStateException(
          "A test %s was not delivered (%s%s). Check notify.url, notify.format and any proxy."
              .formatted(
                  webhook.route(),
                  delivery.summary(),
                  delivery.reply().isEmpty() ? "" : ": " + delivery.reply()));
    }
    spec.commandLine()
        .getOut()
        .printf("A test %s was accepted (%s).%n", webhook.route(), delivery.summary());
    return 0;
  }
}
