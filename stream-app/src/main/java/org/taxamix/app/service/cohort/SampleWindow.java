package org.taxamix.app.service.cohort;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.store.StoreScans;
import org.taxamix.app.settings.CohortSettings;
import org.taxamix.app.settings.Setting;
import org.taxamix.io.Reading;

/**
 * A cohort's recent samples with their full counts, in order of submission. A cursor marks how far
 * drift has read; nothing past it is evicted, and no new sample is inserted before it.
 */
final class SampleWindow {
  /** The name of the counters in the state store. Every cohort has them. */
  static final String COUNTERS = "window";

  /** Samples that follow each other, and the order of the first. */
  record Stretch(Reading samples, long from) {}

  private static final int EVICTION_BATCH = 5000;
  private static final long POSITIONS_KEPT_MILLIS = 60_000;

  private final String cohort;
  private final CohortTask task;
  private final CohortSettings settings;
  private final byte[] first;
  private final byte[] last;
  private final Bytes countersKey;
  private final long longestAge;

  private long size;
  private long received;
  private long deepEnough;
  private long unread;

  /** Empty until there is a baseline. */
  private byte[] cursor = new byte[0];

  /** No entry is at or before this; scans start here to step over the evicted. */
  private byte[] head;

  /** Keys by sample id. Changes are rare, so this is built for a burst of them and then dropped. */
  private @Nullable Map<String, byte[]> positions;

  private long lastLookup;
  private long lastAgeCheck;

  SampleWindow(String cohort, CohortTask task, CohortSettings settings) {
    this.cohort = cohort;
    this.task = task;
    this.settings = settings;
    first = PackedBytes.key(cohort);
    last = PackedBytes.after(first);
    head = first;
    countersKey = Bytes.wrap(PackedBytes.key(cohort, COUNTERS));
    longestAge =
        Math.min(settings.windowAge(), task.instance().settings().millis(Setting.RETENTION));
    byte[] stored = task.state().get(countersKey);
    if (stored != null) {
      WindowCounters counters = WindowCounters.parse(stored);
      size = counters.size();
      received = counters.received();
      deepEnough = counters.trainable();
      unread = counters.unread();
      cursor = counters.cursor();
    }
  }

  long size() {
    return size;
  }

  /** Every sample and correction so far. */
  long received() {
    return received;
  }

  /** The samples in the window that have enough reads to train on. */
  long trainable() {
    return deepEnough;
  }

  /** The samples past the cursor. */
  long unread() {
    return unread;
  }

  boolean isTrainable(long reads) {
    return reads >= settings.fit().minReads();
  }

  /** Adds a sample. A correction takes its original's place, so drift does not see it twice. */
  void add(CohortEvent.WindowSample sample, boolean corrects, long now) {
    if (!corrects || !replace(sample, old -> now, now)) {
      insert(sample, Math.max(sample.order(), cursor.length == 0 ? 0 : orderOf(cursor) + 1), now);
    }
    received++;
    save();
  }

  /** Puts back a sample that was set aside, in its own place, which drift may have passed. */
  void restore(CohortEvent.WindowSample sample, long now) {
    if (!replace(sample, WindowEntry::arrivedAt, now)) {
      insert(sample, sample.order(), sample.order() / 1000);
    }
    save();
  }

  /** Gives a sample other facts. */
  void update(CohortEvent.WindowSample sample, long now) {
    replace(sample, WindowEntry::arrivedAt, now);
  }

  private void insert(CohortEvent.WindowSample sample, long order, long arrivedAt) {
    byte[] key = PackedBytes.key(cohort, order, sample.sampleId());
    head = Arrays.compareUnsigned(key, head) <= 0 ? first : head;
    size++;
    unread += isUnread(key) ? 1 : 0;
    if (positions != null) {
      positions.put(sample.sampleId(), key);
    }
    put(key, sample, arrivedAt);
  }

  /** Says whether the window had it. */
  private boolean replace(
      CohortEvent.WindowSample sample, ToLongFunction<WindowEntry> arrivedAt, long now) {
    Optional<WindowEntry> entry = find(sample.sampleId(), now);
    entry.ifPresent(
        old -> {
          forget(old);
          put(old.key(), sample, arrivedAt.applyAsLong(old));
        });
    return entry.isPresent();
  }

  private void put(byte[] key, CohortEvent.WindowSample sample, long arrivedAt) {
    task.window()
        .put(
            Bytes.wrap(key),
            new WindowEntry(key, arrivedAt, sample.reads(), sample.encoded()).bytes());
    deepEnough += isTrainable(sample.reads()) ? 1 : 0;
  }

  /** Takes a sample out, and says whether the window had it. */
  boolean remove(String sampleId, long now) {
    Optional<WindowEntry> entry = find(sampleId, now);
    if (entry.isPresent()) {
      remove(entry.get());
      save();
    }
    return entry.isPresent();
  }

  /** Empties the window, and returns the ids that it held. */
  Set<String> clear(long now) {
    Map<String, byte[]> held = positions(now);
    held.values().forEach(key -> task.window().put(Bytes.wrap(key), null));
    return held.keySet();
  }

  /** Keeps the samples, for a new cohort of the name that has no baseline yet. */
  void restart() {
    received = size;
    unread = 0;
    cursor = new byte[0];
    save();
  }

  private boolean isUnread(byte[] key) {
    return cursor.length > 0 && Arrays.compareUnsigned(key, cursor) > 0;
  }

  private Optional<WindowEntry> find(String sampleId, long now) {
    return Optional.ofNullable(positions(now).get(sampleId))
        .map(key -> WindowEntry.parse(key, task.window().get(Bytes.wrap(key))));
  }

  private Map<String, byte[]> positions(long now) {
    lastLookup = now;
    if (positions == null) {
      Map<String, byte[]> found = new HashMap<>();
      try (KeyValueIterator<Bytes, byte[]> entries =
          task.window().range(Bytes.wrap(head), Bytes.wrap(last))) {
        entries.forEachRemaining(entry -> found.put(idOf(entry.key.get()), entry.key.get()));
      }
      positions = found;
    }
    return positions;
  }

  /** Drops the oldest samples beyond the window's size and age. */
  void evict(long now) {
    if (now - lastLookup > POSITIONS_KEPT_MILLIS) {
      positions = null;
    }
    boolean checkAge = longestAge != Long.MAX_VALUE && size > 0 && now - lastAgeCheck >= 1000;
    long excess = Math.max(0, size - settings.windowSamples());
    if (excess == 0 && !checkAge) {
      return;
    }
    lastAgeCheck = checkAge ? now : lastAgeCheck;
    try (KeyValueIterator<Bytes, byte[]> oldest =
        task.window().range(Bytes.wrap(head), Bytes.wrap(last))) {
      for (int done = 0; done < EVICTION_BATCH && oldest.hasNext(); done++) {
        KeyValue<Bytes, byte[]> stored = oldest.next();
        WindowEntry entry = WindowEntry.parse(stored.key.get(), stored.value);
        if (!(done < excess || isExpired(entry, now)) || isUnread(entry.key())) {
          break;
        }
        remove(entry);
        head = entry.key();
      }
    }
    save();
  }

  private boolean isExpired(WindowEntry entry, long now) {
    return now - entry.arrivedAt() > longestAge;
  }

  private void remove(WindowEntry entry) {
    unread -= isUnread(entry.key()) ? 1 : 0;
    task.window().put(Bytes.wrap(entry.key()), null);
    size--;
    forget(entry);
    if (positions != null) {
      positions.remove(idOf(entry.key()));
    }
  }

  private void forget(WindowEntry entry) {
    deepEnough = Math.max(0, deepEnough - (isTrainable(entry.reads()) ? 1 : 0));
  }

  /** Starts a walk from the newest sample back, over at most this many. */
  Walk newestFirst(long most) {
    return new Walk(last, true, most);
  }

  /** The same from the last one that drift has read. */
  Walk lastReadFirst(long most) {
    return new Walk(Arrays.copyOf(cursor, cursor.length + 1), true, most);
  }

  /** The same from the oldest on, until it has passed this many that can be trained on. */
  Walk oldestFirst(long trainable) {
    return new Walk(head, false, trainable);
  }

  /**
   * A way through the samples that are within the window's age. The window may change meanwhile.
   */
  final class Walk {
    private final boolean backwards;
    private byte[] at;
    private long left;

    private Walk(byte[] start, boolean backwards, long most) {
      this.backwards = backwards;
      at = start;
      left = most;
    }

    boolean hasNext() {
      return left > 0;
    }

    /** The next samples, of about this many bytes. */
    List<WindowEntry> next(long bytes, long now) {
      StoreScans.Slice slice =
          backwards
              ? StoreScans.before(task.window(), head, at, left, bytes)
              : StoreScans.after(task.window(), at, last, left, bytes);
      List<WindowEntry> entries = new ArrayList<>();
      for (WindowEntry entry : WindowEntry.in(slice)) {
        at = entry.key();
        boolean expired = isExpired(entry, now);
        left -= backwards || (!expired && isTrainable(entry.reads())) ? 1 : 0;
        if (!expired) {
          entries.add(entry);
        }
      }
      left = slice.more() ? left : 0;
      return entries;
    }

    /** The last key that it has passed. */
    byte[] position() {
      return at;
    }

    /** As many of the rest as a stream thread may hold. */
    Reading table(long now) {
      return gather(entry -> true, now).build();
    }

    private WindowTable gather(Predicate<WindowEntry> wanted, long now) {
      WindowTable table =
          new WindowTable(task.instance().encodings(), task.instance().heap().inspection());
      while (hasNext() && !table.isFull()) {
        table.addAll(next(StoreScans.SLICE_BYTES, now).stream().filter(wanted).toList());
      }
      return table;
    }
  }

  /**
   * Moves the cursor over the next samples, and returns as many of them as a stream thread may
   * hold.
   */
  Stretch read(int count) {
    WindowTable table =
        new WindowTable(task.instance().encodings(), task.instance().heap().inspection());
    for (int left = count; left > 0; ) {
      StoreScans.Slice slice = StoreScans.after(task.window(), cursor, last, left);
      table.addAll(WindowEntry.in(slice));
      cursor = slice.entries().isEmpty() ? cursor : slice.lastKey();
      unread = slice.more() ? Math.max(0, unread - slice.entries().size()) : 0;
      left = slice.more() ? left - slice.entries().size() : 0;
    }
    save();
    return stretch(table, table.build());
  }

  /** The last samples that drift has read, in their order, and none from before {@code from}. */
  Stretch lastRead(int count, long from, long now) {
    WindowTable table = lastReadFirst(count).gather(entry -> orderOf(entry.key()) >= from, now);
    int[] rows = IntStream.range(0, table.size()).map(i -> table.size() - 1 - i).toArray();
    return stretch(table, table.build().select(rows));
  }

  private Stretch stretch(WindowTable table, Reading samples) {
    return new Stretch(samples, orderOf(table.leastKey().orElse(cursor)));
  }

  /** Whether drift has read a sample, at or after this order. */
  boolean hasRead(String sampleId, long from, long now) {
    byte[] key = positions(now).get(sampleId);
    return key != null && !isUnread(key) && orderOf(key) >= from;
  }

  /** When the last sample that drift has read was submitted. */
  Instant lastReadAt() {
    return Micros.instant(orderOf(cursor));
  }

  /** Puts the cursor on a key, so that drift starts with the sample after it. */
  void startAfter(byte[] key) {
    cursor = key;
    unread = 0;
    try (KeyValueIterator<Bytes, byte[]> entries =
        task.window().range(Bytes.wrap(key), Bytes.wrap(last))) {
      entries.forEachRemaining(entry -> unread += Arrays.equals(entry.key.get(), key) ? 0 : 1);
    }
    save();
  }

  /** A key before every sample. */
  byte[] start() {
    return PackedBytes.key(cohort, 0L);
  }

  /** A key at or after every sample so far. */
  byte[] end() {
    return StoreScans.before(task.window(), head, last, 1, 1).entries().stream()
        .findFirst()
        .map(entry -> entry.key.get())
        .orElse(start());
  }

  private long orderOf(byte[] key) {
    return PackedBytes.numberIn(key, first.length);
  }

  private String idOf(byte[] key) {
    return PackedBytes.textIn(key, first.length + Long.BYTES);
  }

  void save() {
    task.state()
        .put(countersKey, new WindowCounters(size, received, deepEnough, unread, cursor).bytes());
  }
}
