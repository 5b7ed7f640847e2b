package org.taxamix.app.service.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.json.ModelJson;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.metrics.ServiceMetrics;
import org.taxamix.avro.ModelVersion;
import org.taxamix.core.data.InputException;

/**
 * Fills a global store of the {@link ModelCatalog}. It also runs on restore, so it is idempotent,
 * and a record that cannot be read leaves the last good one in place.
 */
public final class CatalogFeed implements Processor<byte[], byte[], Void, Void> {
  private static final Logger LOG = LoggerFactory.getLogger(CatalogFeed.class);

  private final ServiceMetrics metrics;
  private final String storeName;
  private final Function<Record<byte[], byte[]>, KeyValue<Bytes, byte[]>> decode;
  private KeyValueStore<Bytes, byte[]> store;

  private CatalogFeed(
      ServiceMetrics metrics,
      String storeName,
      Function<Record<byte[], byte[]>, KeyValue<Bytes, byte[]>> decode) {
    this.metrics = metrics;
    this.storeName = storeName;
    this.decode = decode;
  }

  public static CatalogFeed models(Encodings encodings, ServiceMetrics metrics) {
    return new CatalogFeed(
        metrics,
        ModelCatalog.MODELS,
        record -> {
          ModelVersion model = encodings.models().decode(record.value(), record.headers());
          if (ModelJson.parse(model.getDocument()).version() != model.getVersion()) {
            throw new InputException("Its version differs from its document's.");
          }
          return KeyValue.pair(
              ModelCatalog.modelKey(model.getCohort(), model.getVersion()),
              PackedBytes.value(model.getDocument().getBytes(UTF_8)));
        });
  }

  public static CatalogFeed statuses(CohortLimit cohorts, ServiceMetrics metrics) {
    return new CatalogFeed(
        metrics,
        ModelCatalog.ACTIVE,
        record -> {
          CohortStatus status = StoredJson.read(record.value(), CohortStatus.class);
          cohorts.saw(status, record.timestamp());
          return KeyValue.pair(
              ModelCatalog.activeKey(status.cohort()),
              status.deleted() ? null : ActiveVersion.of(status).bytes());
        });
  }

  @Override
  public void init(ProcessorContext<Void, Void> context) {
    store = context.getStateStore(storeName);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    if (record.value() == null && storeName.equals(ModelCatalog.MODELS)) {
      forgetModel(new String(Objects.requireNonNullElse(record.key(), new byte[0]), UTF_8));
      return;
    }
    try {
      KeyValue<Bytes, byte[]> entry =
          decode.apply(record.withValue(Objects.requireNonNullElse(record.value(), new byte[0])));
      if (storeName.equals(ModelCatalog.ACTIVE) || store.get(entry.key) == null) {
        store.put(entry.key, entry.value);
      }
    } catch (InputException | SerializationException unreadable) {
      metrics.skipped();
      LOG.warn("Skipped a record bound for the {} store: {}", storeName, unreadable.getMessage());
    }
  }

  private void forgetModel(String key) {
    String version = Topics.nameIn(key);
    if (version.matches("\\d{1,9}")) {
      store.put(ModelCatalog.modelKey(Topics.cohortIn(key), Integer.parseInt(version)), null);
    }
  }
}
