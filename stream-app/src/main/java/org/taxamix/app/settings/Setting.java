package org.taxamix.app.settings;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.taxamix.core.DriftDetector;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.FitOptions;
import org.taxamix.io.MockComposition;

/** Every setting of the service, with its default. An empty value means unset. */
public enum Setting {
  REFIT_MIN_SAMPLES("refit.min-samples", "50", text -> Values.count(text, 5)),
  REFIT_EVERY_SAMPLES("refit.every-samples", "500", text -> Values.count(text, 1)),
  REFIT_INTERVAL("refit.interval", "10m", Values::millisOrNone),
  REFIT_WINDOW_SAMPLES("refit.window-samples", "20000", text -> Values.count(text, 5)),
  REFIT_WINDOW_AGE("refit.window-age", "none", Values::millisOrNone),
  REFIT_TIMEOUT("refit.timeout", "1h", Values::millisOrNone),
  FIT_CLUSTERS("fit.clusters", "1-8"),
  FIT_GROUPING("fit.grouping", "auto"),
  FIT_COVARIANCE("fit.covariance", "auto"),
  FIT_CRITERION("fit.criterion", "bic"),
  FIT_TAXA("fit.taxa", "20"),
  FIT_REFERENCE("fit.reference", ""),
  FIT_OFF_TARGET("fit.off-target", "default"),
  FIT_MIN_READS("fit.min-reads", "100"),
  FIT_SEED("fit.seed", "1"),
  FIT_THREADS("fit.threads", halfTheCores()),
  FIT_REFINE("fit.refine", "false"),
  FIT_STABILITY("fit.stability", "0"),
  DRIFT_WINDOW("drift.window", "", text -> Values.whole(text, DriftDetector.MIN_SAMPLES, 10_000)),
  DRIFT_BASELINE_SAMPLES("drift.baseline-samples", "", text -> Values.count(text, 1)),
  RUN_QUIET("run.quiet", "30s", Values::millisOrNone),
  RUN_MOCK("run.mock", "", text -> MockComposition.read(Path.of(text))),
  OUTPUT_FORMAT("output.format", "avro", text -> Values.oneOf(text, "avro", "json")),
  SCHEMA_REGISTRY_URL(
      "schema-registry.url",
      "",
      text -> List.of(text.split(" *, *(?=https?://)", -1)).forEach(Values::url)),
  NOTIFY_URL("notify.url", "", Values::url),
  NOTIFY_FORMAT(
      "notify.format",
      "auto",
      text -> Values.oneOf(text, "auto", "json", "google-chat", "discord", "teams")),
  HTTP_HOST("http.host", "127.0.0.1", text -> {}),
  HTTP_PORT("http.port", "8080", text -> Values.whole(text, 0, 65_535)),
  HTTP_TOKEN("http.token", "", Setting::checkToken),
  HTTP_READ_TOKEN("http.read-token", "", Setting::checkToken),
  DATA_DIR("data.dir", "taxamix-data", Setting::checkFolder),
  BOOTSTRAP_SERVERS("kafka.bootstrap.servers", "", text -> {}),
  BROKER_PORT("broker.port", "9092", text -> Values.whole(text, 0, 65_535)),
  BROKER_FLUSH("broker.flush", "always", text -> Values.oneOf(text, "always", "lazy")),
  INSTANCE_ID("instance.id", "", Setting::checkKafkaName),
  STREAM_THREADS("stream.threads", halfTheCores(), text -> Values.whole(text, 1, 256)),
  REFIT_SLOTS("pool.refits", "1", text -> Values.whole(text, 1, 256)),
  TOPICS_PREFIX("topics.prefix", "taxamix", Setting::checkKafkaName),
  TOPICS_PARTITIONS("topics.partitions", "4", text -> Values.whole(text, 1, 1000)),
  TOPICS_REPLICAS("topics.replicas", "", text -> Values.whole(text, 1, 100)),
  TOPICS_PURGEABLE("topics.purgeable", "false", Values::flag),
  RETENTION("retention.age", "none", Values::millisOrNone),
  LIMIT_COHORTS("limits.cohorts", "1000", text -> Values.count(text, 1)),
  LIMIT_VERSIONS("limits.model-versions", "1000", text -> Values.count(text, 2)),
  LIMIT_WAITING("limits.waiting-samples", "100000", text -> Values.count(text, 1)),
  LIMIT_BACKLOG("limits.backlog", "100000", text -> Values.count(text, 1)),
  LIMIT_SUBSCRIBERS("limits.subscribers", "64", text -> Values.whole(text, 0, 1000)),
  LIMIT_FREE_DISK("limits.free-disk-megabytes", "64", text -> Values.count(text, 0)),
  LIMIT_UPLOADS("limits.uploads", "4", text -> Values.whole(text, 1, 100)),
  LIMIT_UPLOAD_MEGABYTES("limits.upload-megabytes", "64", text -> Values.whole(text, 1, 1024));

  private final String key;
  private final String fallback;

  // Stateless lambdas.
  @SuppressWarnings("ImmutableEnumChecker")
  private final Consumer<String> check;

  Setting(String key, String fallback, Consumer<String> check) {
    this.key = key;
    this.fallback = fallback;
    this.check = check;
  }

  Setting(String key, String fallback) {
    this(
        key,
        fallback,
        text -> FitSettings.apply(FitOptions.builder(), key.substring("fit.".length()), text));
  }

  public String key() {
    return key;
  }

  public String fallback() {
    return fallback;
  }

  /** Whether {@code cohort.NAME.} may come before it. */
  boolean isPerCohort() {
    return key.startsWith("refit.")
        || key.startsWith("fit.")
        || key.startsWith("drift.")
        || key.startsWith("run.");
  }

  void check(String value) {
    if (!(value.isEmpty() && fallback.isEmpty())) {
      check.accept(value);
    }
  }

  /** Half for scoring and half for a refit, so that neither starves the other. */
  private static String halfTheCores() {
    return Integer.toString(
        Math.max(1, Math.min(8, Runtime.getRuntime().availableProcessors() / 2)));
  }

  private static void checkKafkaName(String text) {
    if (!text.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,99}")) {
      throw new InputException("Use up to 100 letters, digits, dots, dashes and underscores.");
    }
  }

  private static void checkFolder(String text) {
    if (text.isEmpty() || Files.isRegularFile(Path.of(text))) {
      throw new InputException("Give the path of a folder.");
    }
  }

  private static void checkToken(String text) {
    if (!text.matches("[!-~]+")) {
      throw new InputException("Use printable ASCII with no spaces.");
    }
  }
}
