package org.taxamix.core.internal.scoring;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.WeakHashMap;
import org.taxamix.core.data.CountTable;

/**
 * Placements that scoring has made and drift has yet to ask for. Nothing is kept for a model until
 * drift has asked under it, and the oldest go when there is no room. Thread-safe.
 */
public final class RecentPlacements {
  /** A placement and its entry, without their arrays. */
  private static final int ENTRY_BYTES = 300;

  /** The counts are in it as a digest, since an id can come again with others. */
  private record Key(long model, String sampleId, long counts) {}

  /** A number for each model, so that no placement keeps its model in memory. */
  private final Map<Object, Long> watched = new WeakHashMap<>();

  private final Map<Key, Placement> kept = new LinkedHashMap<>();
  private long room;
  private long models;

  public RecentPlacements(long bytes) {
    room = bytes;
  }

  /** A placer that leaves its results here. */
  public Placer keeping(Object model, Placer placer) {
    return (table, workers) -> {
      List<Placement> placements = placer.place(table, workers);
      numberOf(model).ifPresent(number -> keep(keys(number, table), placements));
      return placements;
    };
  }

  /** A placer that takes what is here, and places the rest. */
  public Placer taking(Object model, Placer placer) {
    long number = watch(model);
    return (table, workers) -> {
      List<Optional<Placement>> known = take(keys(number, table));
      Iterator<Placement> rest =
          placer.place(table.filter(i -> known.get(i).isEmpty()), workers).iterator();
      return known.stream().map(placement -> placement.orElseGet(rest::next)).toList();
    };
  }

  private synchronized long watch(Object model) {
    return watched.computeIfAbsent(model, key -> models++);
  }

  private synchronized Optional<Long> numberOf(Object model) {
    return Optional.ofNullable(watched.get(model));
  }

  private synchronized void keep(List<Key> keys, List<Placement> placements) {
    for (int i = 0; i < keys.size(); i++) {
      if (kept.putIfAbsent(keys.get(i), placements.get(i)) == null) {
        room -= bytes(placements.get(i));
      }
    }
    for (Iterator<Placement> oldest = kept.values().iterator(); room < 0 && oldest.hasNext(); ) {
      room += bytes(oldest.next());
      oldest.remove();
    }
  }

  private synchronized List<Optional<Placement>> take(List<Key> keys) {
    List<Optional<Placement>> taken = new ArrayList<>();
    for (Key key : keys) {
      Placement placement = kept.remove(key);
      room += placement == null ? 0 : bytes(placement);
      taken.add(Optional.ofNullable(placement));
    }
    return taken;
  }

  private static long bytes(Placement placement) {
    return ENTRY_BYTES
        + (long) Double.BYTES * (placement.latent().length + placement.probabilities().length);
  }

  private static List<Key> keys(long model, CountTable table) {
    List<String> taxa = table.taxa();
    List<Key> keys = new ArrayList<>(table.size());
    for (int i = 0; i < table.size(); i++) {
      long[] digest = {0};
      table.forEachCount(
          i,
          (taxon, count) -> digest[0] += scrambled(scrambled(taxa.get(taxon).hashCode()) + count));
      keys.add(new Key(model, table.sampleId(i), digest[0]));
    }
    return keys;
  }

  private static long scrambled(long bits) {
    return new SplittableRandom(bits).nextLong();
  }
}
