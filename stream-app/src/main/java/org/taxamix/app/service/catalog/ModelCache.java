package org.taxamix.app.service.catalog;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Optional;
import java.util.function.Supplier;
import org.taxamix.app.json.ModelJson;
import org.taxamix.core.PlacementCache;
import org.taxamix.core.Scorer;

/**
 * Parsed models, within a memory limit. Versions never change, so nothing goes stale. Thread-safe.
 */
public final class ModelCache {
  /** Characters of model text; a parsed model takes a few times that in bytes. */
  private static final long CAPACITY = 48 << 20;

  private record Key(String cohort, int version) {}

  private record Parsed(Scorer scoring, int size) {}

  private final Cache<Key, Parsed> parsed =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CAPACITY)
          .weigher((Key key, Parsed model) -> model.size())
          .build();

  private final PlacementCache placements;

  public ModelCache(long placementBytes) {
    placements = new PlacementCache(placementBytes);
  }

  /** What these models' scoring leaves for drift. */
  public PlacementCache placements() {
    return placements;
  }

  /** The version, parsed from {@code document} if need be; empty if that has none. */
  public Optional<Scorer> get(String cohort, int version, Supplier<Optional<byte[]>> document) {
    Key key = new Key(cohort, version);
    Parsed known = parsed.getIfPresent(key);
    if (known != null) {
      return Optional.of(known.scoring());
    }
    return document
        .get()
        .map(
            text -> {
              Scorer scoring = new Scorer(ModelJson.parse(text, "The stored model"), placements);
              parsed.put(key, new Parsed(scoring, text.length));
              return scoring;
            });
  }
}
