package org.taxamix.app.service.index;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Fans the index's news out to a bounded number of listeners, none of which can hold it up. */
public final class Subscriptions {
  private static final int QUEUE = 1000;

  /**
   * One piece of news: assignment, model, drift, status, or overflow. Its data is built when sent.
   */
  public record Event(String type, Supplier<Object> data) {}

  private final int limit;
  private final List<Subscription> all = new CopyOnWriteArrayList<>();

  public Subscriptions(int limit) {
    this.limit = limit;
  }

  /** A new subscription, or empty at the limit. */
  public synchronized Optional<Subscription> open(String cohort, Set<String> types) {
    if (all.size() >= limit) {
      return Optional.empty();
    }
    Subscription subscription = new Subscription(cohort, types);
    all.add(subscription);
    return Optional.of(subscription);
  }

  public int count() {
    return all.size();
  }

  void publish(String cohort, Event event) {
    for (Subscription subscription : all) {
      if (subscription.cohort.equals(cohort)
          && subscription.types.contains(event.type())
          && !subscription.queue.offer(event)) {
        // A listener that cannot keep up is told so, and can catch up through the other routes.
        subscription.queue.clear();
        subscription.queue.add(new Event("overflow", Map::of));
      }
    }
  }

  /** One listener's queue. */
  public final class Subscription implements AutoCloseable {
    private final String cohort;
    private final Set<String> types;
    private final BlockingQueue<Event> queue = new ArrayBlockingQueue<>(QUEUE);

    private Subscription(String cohort, Set<String> types) {
      this.cohort = cohort;
      this.types = types;
    }

    public Optional<Event> next(Duration patience) throws InterruptedException {
      return Optional.ofNullable(queue.poll(patience.toMillis(), TimeUnit.MILLISECONDS));
    }

    @Override
    public void close() {
      all.remove(this);
    }
  }
}
