package org.taxamix.app.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.Subscriptions;
import org.taxamix.app.settings.Values;

/** Server-sent events of one cohort, on the request's own thread. */
final class EventRoute {
  private static final String[] TYPES = {"assignment", "model", "drift", "run", "status"};

  /**
   * A comment this often finds listeners that have gone, and keeps proxies from closing the line.
   */
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(2);

  private EventRoute() {}

  static void stream(Exchange exchange, BooleanSupplier isOpen) throws InterruptedException {
    Set<String> types =
        exchange
            .query(
                "types",
                text ->
                    Arrays.stream(text.split(","))
                        .map(type -> Values.oneOf(type, TYPES))
                        .collect(Collectors.toSet()))
            .orElse(Set.of(TYPES));
    try (Subscriptions.Subscription subscription =
        exchange
            .backend()
            .subscriptions()
            .open(exchange.cohort(), types)
            .orElseThrow(
                () ->
                    new Problem(
                        503,
                        "Too many clients listen for events. Close one, or raise limits.subscribers."))) {
      exchange
          .context()
          .contentType("text/event-stream")
          .header("X-Accel-Buffering", "no")
          .header("Connection", "close");
      OutputStream out = exchange.context().res().getOutputStream();
      String message = "retry: 2000\n\n";
      while (isOpen.getAsBoolean()) {
        out.write(message.getBytes(UTF_8));
        out.flush();
        message =
            subscription
                .next(KEEP_ALIVE)
                .map(
                    event ->
                        "event: "
                            + event.type()
                            + "\ndata: "
                            + Json.text(event.data().get())
                            + "\n\n")
                .orElse(":\n\n");
      }
    } catch (IOException gone) {
      LoggerFactory.getLogger(EventRoute.class).debug("A listener left", gone);
    }
  }
}
