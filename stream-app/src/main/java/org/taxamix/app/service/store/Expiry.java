package org.taxamix.app.service.store;

import java.time.Duration;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.Dated;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;

/** Deletes entries past the retention age, a slice at a time. Their values are {@link Dated}. */
public final class Expiry {
  private static final int SLICE = 2000;

  private final KeyValueStore<Bytes, byte[]> store;
  private final long age;
  private final Consumer<Bytes> expired;
  private byte @Nullable [] resume;

  private Expiry(KeyValueStore<Bytes, byte[]> store, long age, Consumer<Bytes> expired) {
    this.expired = expired;
    this.store = store;
    this.age = age;
  }

  public static void schedule(
      ProcessorContext<?, ?> context, KeyValueStore<Bytes, byte[]> store, Settings settings) {
    schedule(context, store, settings, key -> {});
  }

  public static void schedule(
      ProcessorContext<?, ?> context,
      KeyValueStore<Bytes, byte[]> store,
      Settings settings,
      Consumer<Bytes> expired) {
    long age = settings.millis(Setting.RETENTION);
    if (age != Long.MAX_VALUE) {
      context.schedule(
          Duration.ofMillis(250),
          PunctuationType.WALL_CLOCK_TIME,
          new Expiry(store, age, expired)::sweep);
    }
  }

  private void sweep(long now) {
    StoreScans.Slice slice =
        StoreScans.after(store, resume, null, SLICE, 4 * StoreScans.SLICE_BYTES);
    for (KeyValue<Bytes, byte[]> entry : slice.entries()) {
      if (Dated.isBefore(entry.value, now - age)) {
        store.put(entry.key, null);
        expired.accept(entry.key);
      }
    }
    resume = slice.more() ? slice.lastKey() : null;
  }
}
