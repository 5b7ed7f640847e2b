package org.taxamix.app.service;

import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.taxamix.app.service.kafka.ClientConfigs;
import org.taxamix.app.service.kafka.Permissions;
import org.taxamix.app.service.kafka.Ports;
import org.taxamix.app.service.kafka.TopicPlan;
import org.taxamix.app.service.kafka.TopicSetup;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.maintenance.PurgeCheck;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;
import org.taxamix.app.settings.Values;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.CohortCommand;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.avro.RunReport;
import org.taxamix.avro.Sample;
import org.taxamix.serde.RecordCodec;

/** Says whether a service with these settings could run, and changes nothing. */
public final class Preflight {
  private static final int TIMEOUT_MILLIS = 10_000;

  /** How much a finding matters. */
  public enum Level {
    OK,
    WARNING,
    FAILED,
    SKIPPED
  }

  /** What was found about connection, permissions, topics, replication, purge, registry or disk. */
  public record Finding(String area, Level level, String detail) {}

  private interface Probe {
    void run() throws InterruptedException, ExecutionException;
  }

  private final Settings settings;
  private final Topics topics;
  private final List<Finding> findings = new ArrayList<>();

  private Preflight(Settings settings) {
    this.settings = settings;
    topics = new Topics(settings.text(Setting.TOPICS_PREFIX));
  }

  public static List<Finding> of(Settings settings) throws InterruptedException {
    Service.checkSettings(settings);
    Preflight check = new Preflight(settings);
    Optional<String> servers = settings.optional(Setting.BOOTSTRAP_SERVERS);
    if (servers.isPresent()) {
      check.brokers(servers.get());
    } else {
      check.builtInBroker();
    }
    check.probe("registry", "Check schema-registry.url.", check::registry);
    check.probe("disk", "", check::disk);
    return check.findings;
  }

  private void builtInBroker() throws InterruptedException {
    probe(
        "connection",
        "",
        () -> {
          Ports.requireFree("127.0.0.1", settings.number(Setting.BROKER_PORT), "--kafka-port");
          Ports.requireFree(
              settings.text(Setting.HTTP_HOST), settings.number(Setting.HTTP_PORT), "--port");
          add("connection", Level.OK, "The ports of the built-in broker and HTTP are free.");
        });
    List.of("permissions", "topics")
        .forEach(area -> add(area, Level.SKIPPED, "The built-in broker is not started."));
    add("replication", Level.OK, "The built-in broker keeps one copy. Back the data directory up.");
    add("purge", Level.OK, "The built-in broker allows it.");
  }

  private void brokers(String servers) throws InterruptedException {
    Map<String, Object> config = new ClientConfigs(settings, servers, "check").admin();
    config.putAll(
        Map.of("default.api.timeout.ms", TIMEOUT_MILLIS, "request.timeout.ms", TIMEOUT_MILLIS));
    probe(
        "connection",
        "Check --bootstrap-servers and the kafka.* security settings.",
        () -> {
          Admin admin = ClientConfigs.connect(config);
          try {
            int brokers = admin.describeCluster().nodes().get().size();
            add("connection", Level.OK, "Brokers that answer at " + servers + ": " + brokers + ".");
            connected(admin, brokers);
          } finally {
            admin.close(Duration.ZERO);
          }
        });
    if (findings.size() == 1) {
      List.of("permissions", "topics", "replication", "purge")
          .forEach(area -> add(area, Level.SKIPPED, "There is no connection."));
    }
  }

  private void connected(Admin admin, int brokers) throws InterruptedException {
    TopicSetup setup = new TopicSetup(admin, new TopicPlan(settings, ServiceTopology.STORES));
    probe(
        "permissions",
        "",
        () ->
            report(
                "permissions",
                Level.FAILED,
                new Permissions(admin, topics)
                    .missing(setup.existing()).stream()
                        .map(right -> "The account lacks " + right + ".")
                        .toList(),
                "None is missing on the group, the transactions or the topics that exist."));
    probe(
        "topics",
        "",
        () -> {
          List<String> changes = new ArrayList<>(setup.inspect());
          setup.limits().recordCost().ifPresent(changes::add);
          report(
              "topics",
              Level.WARNING,
              changes,
              setup.existing().size() + " exist and are sound; any others can be created.");
        });
    probe(
        "replication",
        "",
        () ->
            report(
                "replication",
                Level.WARNING,
                brokers < 3
                    ? List.of(
                        "With fewer than three brokers, the loss of one stops the service or loses data.")
                    : setup.limits().warnings(),
                setup.existing().isEmpty()
                    ? "New topics will have "
                        + settings
                            .optional(Setting.TOPICS_REPLICAS)
                            .orElse("the brokers' default number of")
                        + " replicas."
                    : "Every topic has several replicas."));
    probe("purge", "", () -> purge(new PurgeCheck(admin, topics), setup.existing()));
  }

  /** A warning at most, since the service runs without a purge. */
  private void purge(PurgeCheck check, List<String> existing)
      throws InterruptedException, ExecutionException {
    List<String> present = check.cutTopics().stream().filter(existing::contains).toList();
    Optional<String> obstacle = check.obstacle(present);
    if (obstacle.isPresent()) {
      add("purge", Level.WARNING, obstacle.get());
    } else if (present.equals(check.cutTopics())) {
      add("purge", Level.OK, "The brokers allow its steps.");
    } else if (Values.flag(settings.text(Setting.TOPICS_PURGEABLE))) {
      add(
          "purge",
          Level.SKIPPED,
          "New topics will need no change for one. Check again once they exist, to learn whether the brokers delete records.");
    } else {
      add(
          "purge",
          Level.WARNING,
          "The brokers can be asked only once the topics exist, so check again before you send samples. If they fix cleanup.policy at creation, as MSK Serverless does, set topics.purgeable=true before the first start.");
    }
  }

  private void registry() {
    String url = settings.optional(Setting.SCHEMA_REGISTRY_URL).orElse(null);
    if (url == null) {
      add("registry", Level.SKIPPED, "None is set.");
      return;
    }
    report(
        "registry",
        Level.FAILED,
        Map.of(
                topics.samples(),
                Sample.getClassSchema(),
                topics.commands(),
                CohortCommand.getClassSchema(),
                topics.assignments(),
                Assignment.getClassSchema(),
                topics.current(),
                Assignment.getClassSchema(),
                topics.models(),
                ModelVersion.getClassSchema(),
                topics.runs(),
                RunReport.getClassSchema(),
                topics.drift(),
                DriftReport.getClassSchema())
            .entrySet()
            .stream()
            .filter(topic -> !new RecordCodec<>(topic.getValue(), url).canRegister(topic.getKey()))
            .map(
                topic ->
                    "The subject "
                        + topic.getKey()
                        + "-value holds an incompatible schema. Delete it, or use another topics.prefix.")
            .sorted()
            .toList(),
        "It has our schemas, or none that conflicts with them.");
  }

  private void disk() {
    Disk disk = new Disk(settings);
    report(
        "disk",
        Level.FAILED,
        Files.isDirectory(disk.folder()) && Files.isWritable(disk.folder())
            ? disk.shortage().stream().toList()
            : List.of(disk.folder() + " is not a writable folder. Give another with --data-dir."),
        disk.folder() + " has " + disk.freeMegabytes() + " MB free.");
  }

  private void probe(String area, String remedy, Probe probe) throws InterruptedException {
    try {
      probe.run();
    } catch (ExecutionException | KafkaException | IllegalStateException failure) {
      Throwable told =
          failure instanceof IllegalStateException
              ? failure
              : Objects.requireNonNullElse(failure.getCause(), failure);
      add(
          area,
          Level.FAILED,
          (String.valueOf(told.getMessage()).replaceFirst("\\.?$", ". ") + remedy).strip());
    }
  }

  private void report(String area, Level level, List<String> problems, String otherwise) {
    problems.forEach(problem -> add(area, level, problem));
    if (problems.isEmpty()) {
      add(area, Level.OK, otherwise);
    }
  }

  private void add(String area, Level level, String detail) {
    findings.add(new Finding(area, level, detail));
  }
}
