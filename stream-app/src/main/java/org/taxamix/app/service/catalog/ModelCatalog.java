package org.taxamix.app.service.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.core.Scorer;

/**
 * One task's view of the global stores: every model version, and which is active in each cohort.
 */
public final class ModelCatalog {
  public static final String MODELS = "models";
  public static final String ACTIVE = "active-versions";

  private final KeyValueStore<Bytes, byte[]> models;
  private final KeyValueStore<Bytes, byte[]> active;
  private final ModelCache cache;

  /** The two stores are fed by two topics, so a status can be ahead of its model. */
  private final Map<String, Integer> lastServed = new HashMap<>();

  private final LoadingCache<Bytes, Map<String, String>> parsedNames =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumSize(1000)
          .build(json -> StoredJson.read(json.get(), ActiveVersion.Names.class).byId());

  public ModelCatalog(ProcessorContext<?, ?> context, ModelCache cache) {
    models = context.getStateStore(MODELS);
    active = context.getStateStore(ACTIVE);
    this.cache = cache;
  }

  static Bytes modelKey(String cohort, int version) {
    return Bytes.wrap(PackedBytes.key(cohort, (long) version));
  }

  static Bytes activeKey(String cohort) {
    return Bytes.wrap(cohort.getBytes(UTF_8));
  }

  public Optional<Scorer> find(String cohort, int version) {
    return version == 0
        ? Optional.empty()
        : cache.get(
            cohort,
            version,
            () ->
                Optional.ofNullable(models.get(modelKey(cohort, version)))
                    .map(value -> PackedBytes.payload(value, 0)));
  }

  /** The model that scores the cohort's samples now. */
  public Optional<Scorer> active(String cohort) {
    ActiveVersion status = status(cohort).orElse(null);
    if (status == null) {
      return Optional.empty();
    }
    Optional<Scorer> wanted = find(cohort, status.version());
    wanted.ifPresent(scoring -> lastServed.put(cohort, scoring.model().version()));
    int last = lastServed.getOrDefault(cohort, 0);
    return wanted.or(() -> find(cohort, last > status.deleted() ? last : 0));
  }

  /** The version that should be active, without the cost of loading it; zero for none. */
  public int activeVersion(String cohort) {
    return status(cohort).map(ActiveVersion::version).orElse(0);
  }

  /** The names that the lab gave the active version's clusters, by id. */
  public Map<String, String> names(String cohort) {
    return status(cohort).map(status -> parsedNames.get(status.names())).orElse(Map.of());
  }

  private Optional<ActiveVersion> status(String cohort) {
    return Optional.ofNullable(active.get(activeKey(cohort))).map(ActiveVersion::parse);
  }
}
