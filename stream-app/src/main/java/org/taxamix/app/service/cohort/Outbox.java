package org.taxamix.app.service.cohort;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.notify.Delivery;
import org.taxamix.app.service.notify.Notification;
import org.taxamix.app.service.notify.Webhook;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.io.sample.Names;

/**
 * A cohort's notifications that no receiver has yet accepted. They are stored with the change that
 * caused them and posted one at a time, in order, so each arrives at least once, unless the
 * receiver refuses it.
 */
final class Outbox {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
  private static final int MAX_PENDING = 100;
  private static final long FIRST_PAUSE_MILLIS = Duration.ofSeconds(1).toMillis();
  private static final long LONGEST_PAUSE_MILLIS = Duration.ofMinutes(5).toMillis();
  private static final long LIFE_MILLIS = Duration.ofDays(1).toMillis();

  /** One notification, with its JSON. */
  record Message(String id, String body, long createdAt) {}

  /** Oldest first. */
  record Pending(List<Message> messages) {}

  private record Attempt(String id, CompletableFuture<Delivery> answer, long startedAt) {}

  private final String cohort;
  private final InstanceContext instance;
  private final StoredValue<Pending> pending;
  private @Nullable Attempt attempt;
  private long pause = FIRST_PAUSE_MILLIS;
  private long notBefore;

  Outbox(String cohort, CohortTask task) {
    this.cohort = cohort;
    instance = task.instance();
    pending =
        new StoredValue<>(task.state(), cohort, "outbox", Pending.class, new Pending(List.of()));
  }

  void add(Notification notification) {
    if (instance.webhook().isEmpty()) {
      return;
    }
    if (pending.get().messages().size() >= MAX_PENDING) {
      drop(pending.get().messages().get(0));
    }
    Message added = new Message(notification.id(), notification.json(), notification.createdAt());
    pending.set(
        new Pending(Stream.concat(pending.get().messages().stream(), Stream.of(added)).toList()));
  }

  /** Starts or ends an attempt if it is time, and never waits. */
  void deliver(long now) {
    if (attempt != null
        && (attempt.answer().isDone() || now - attempt.startedAt() > Webhook.PATIENCE.toMillis())) {
      conclude(attempt, now);
    }
    if (attempt == null && now >= notBefore && !pending.get().messages().isEmpty()) {
      Message next = pending.get().messages().get(0);
      attempt =
          instance
              .webhook()
              .filter(hook -> !hook.isPaused(now))
              .map(hook -> new Attempt(next.id(), hook.post(next.id(), next.body()), now))
              .orElse(null);
    }
  }

  void abandon() {
    if (attempt != null) {
      attempt.answer().cancel(true);
      attempt = null;
    }
  }

  private void conclude(Attempt ended, long now) {
    Delivery delivery = ended.answer().getNow(Delivery.unanswered("no answer in time"));
    abandon();
    if (delivery.outcome() == Delivery.Outcome.DELIVERED) {
      instance.metrics().notified("delivered");
      remove(ended.id());
      pause = FIRST_PAUSE_MILLIS;
      return;
    }
    instance.metrics().notified("failed");
    LOG.warn(
        "Cohort {}: a notification was not delivered ({}). Check notify.url and notify.format with 'taxamix notify'.",
        Names.quote(cohort),
        delivery.summary());
    boolean refused = delivery.outcome() == Delivery.Outcome.REFUSED;
    pending.get().messages().stream()
        .filter(
            message ->
                (refused && message.id().equals(ended.id()))
                    || now - message.createdAt() > LIFE_MILLIS)
        .forEach(this::drop);
    instance.webhook().ifPresent(hook -> hook.pauseUntil(now + delivery.retryAfter().toMillis()));
    if (refused) {
      pause = FIRST_PAUSE_MILLIS;
    }
    notBefore = now + pause;
    pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
  }

  private void drop(Message message) {
    LOG.warn("Cohort {}: gave up on the notification {}", Names.quote(cohort), message.body());
    instance.metrics().notified("dropped");
    remove(message.id());
  }

  private void remove(String id) {
    pending.set(
        new Pending(
            pending.get().messages().stream()
                .filter(message -> !message.id().equals(id))
                .toList()));
  }
}
