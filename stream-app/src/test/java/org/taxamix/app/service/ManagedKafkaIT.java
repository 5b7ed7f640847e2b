package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.server.policy.AlterConfigPolicy;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Producers;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.Simulated;
import org.taxamix.app.TopicReader;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.EmbeddedBroker;
import org.taxamix.app.service.kafka.Ports;
import org.taxamix.app.service.kafka.TopicCut;
import org.taxamix.app.service.kafka.TopicPlan;
import org.taxamix.app.service.kafka.TopicSetup;
import org.taxamix.app.settings.SettingSources;
import org.taxamix.app.settings.Settings;

/** A broker as a managed service runs it: TLS, ACLs, and limits on topics' settings. */
class ManagedKafkaIT {
  private static final String PASSWORD = "test-only";
  private static final int TLS_PORT = Ports.free();

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Admin owner;

  /**
   * The prefixes of topics that now keep their policy, as on MSK Serverless. The broker asks the
   * alter policy at creation too, so a test adds one once its topics exist.
   */
  private static final Set<String> FIXED = ConcurrentHashMap.newKeySet();

  /** No segment settings, and the broker's own megabyte for a record. */
  public static final class Limits implements CreateTopicPolicy, AlterConfigPolicy {
    private static void check(String topic, Map<String, String> configs) {
      if (!topic.startsWith("__")
          && configs.keySet().stream()
              .anyMatch(key -> key.matches("segment.*|max.message.bytes"))) {
        throw new PolicyViolationException("Not on this plan");
      }
    }

    @Override
    public void validate(CreateTopicPolicy.RequestMetadata request) {
      check(request.topic(), request.configs());
    }

    @Override
    public void validate(AlterConfigPolicy.RequestMetadata request) {
      check(request.resource().name(), request.configs());
      if (FIXED.stream().anyMatch(request.resource().name()::startsWith)
          && request.configs().containsKey("cleanup.policy")) {
        throw new PolicyViolationException("The policy cannot be altered");
      }
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
  }

  /** One self-signed certificate serves as the broker's, the client's and the authority. */
  private static Map<String, String> tls(String prefix) {
    String store = folder.resolve("keys.p12").toString();
    return Map.of(
        prefix + "ssl.keystore.location", store,
        prefix + "ssl.keystore.password", PASSWORD,
        prefix + "ssl.truststore.location", store,
        prefix + "ssl.truststore.password", PASSWORD);
  }

  @BeforeAll
  static void start() throws Exception {
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=taxamix",
                "-ext",
                "SAN=ip:127.0.0.1",
                "-storepass",
                PASSWORD,
                "-keystore",
                folder.resolve("keys.p12").toString())
            .start();
    assertThat(keytool.waitFor()).isZero();
    int port = Ports.free();
    int controller = Ports.free();
    Map<String, String> config = new HashMap<>(tls(""));
    config.putAll(
        Map.of(
            "listeners",
            "CLIENT://127.0.0.1:%d,TLS://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d"
                .formatted(port, TLS_PORT, controller),
            "controller.quorum.voters",
            "1@127.0.0.1:" + controller,
            "listener.security.protocol.map",
            "CLIENT:PLAINTEXT,TLS:SSL,CONTROLLER:PLAINTEXT",
            "ssl.client.auth",
            "required",
            "authorizer.class.name",
            "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "super.users",
            "User:ANONYMOUS",
            "create.topic.policy.class.name",
            Limits.class.getName(),
            "alter.config.policy.class.name",
            Limits.class.getName()));
    broker = new EmbeddedBroker(folder.resolve("broker"), port, config);
    owner = Admin.create(Map.of("bootstrap.servers", broker.address()));
  }

  @AfterAll
  static void stop() {
    owner.close();
    broker.close();
  }

  private static Map<String, String> settings(String prefix) {
    Map<String, String> settings = new HashMap<>(tls("kafka."));
    settings.putAll(
        Map.of(
            "kafka.bootstrap.servers", "127.0.0.1:" + TLS_PORT,
            "kafka.security.protocol", "SSL",
            "topics.prefix", prefix,
            "topics.partitions", "1",
            "retention.age", "1d"));
    return settings;
  }

  private static Run check(String prefix) {
    return check(settings(prefix));
  }

  private static Run check(Map<String, String> settings) {
    return Run.of(
        Stream.concat(
                Stream.of("check", "--data-dir=" + folder.resolve("unborn")),
                settings.entrySet().stream()
                    .map(setting -> "--set=" + setting.getKey() + "=" + setting.getValue()))
            .toArray());
  }

  private static void allow(ResourceType type, String prefix, AclOperation... operations)
      throws Exception {
    owner
        .createAcls(
            Stream.of(operations)
                .map(
                    operation ->
                        new AclBinding(
                            new ResourcePattern(type, prefix, PatternType.PREFIXED),
                            new AccessControlEntry(
                                "User:CN=taxamix", "*", operation, AclPermissionType.ALLOW)))
                .toList())
        .all()
        .get();
  }

  @Test
  void checkNamesWhatIsMissingAndChangesNothing() throws Exception {
    owner
        .createTopics(
            List.of(
                new NewTopic("poor.models", 1, (short) 1),
                new NewTopic("poor.samples", 1, (short) 1)))
        .all()
        .get();
    allow(
        ResourceType.TOPIC,
        "poor",
        AclOperation.READ,
        AclOperation.WRITE,
        AclOperation.CREATE,
        AclOperation.DESCRIBE_CONFIGS);
    await()
        .untilAsserted(
            () ->
                assertThat(check("poor").out())
                    .contains(
                        "lacks DELETE on topics",
                        "lacks ALTER_CONFIGS",
                        "lacks READ on the group",
                        "lacks WRITE on the transactional",
                        "A purge cannot work. The brokers refused to delete records")
                    .containsPattern(
                        "topics +failed +poor.models has cleanup.policy=delete.*kafka-configs.sh"));
    assertThat(check("poor").status()).isOne();
    assertThat(owner.listTopics().names().get())
        .filteredOn(name -> name.startsWith("poor"))
        .hasSize(2);
    assertThat(folder.resolve("unborn")).doesNotExist();
  }

  @Test
  void aTrimOrPurgeThatTheBrokersRefuseIsToldWithItsRemedy() throws Exception {
    allow(
        ResourceType.TOPIC,
        "strict",
        AclOperation.READ,
        AclOperation.WRITE,
        AclOperation.CREATE,
        AclOperation.DESCRIBE_CONFIGS);
    allow(ResourceType.GROUP, "strict-service", AclOperation.READ);
    allow(ResourceType.TRANSACTIONAL_ID, "strict-service", AclOperation.WRITE);
    await().until(() -> !check("strict").out().contains("transactional"));

    Map<String, String> settings = settings("strict");
    settings.remove("retention.age");
    try (RunningService service = new RunningService(folder.resolve("strict"), settings)) {
      service.post("/gut/samples", Simulated.tsv("s", 2, 0.5));
      await()
          .atMost(RunningService.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(service.json("").get("warnings").toString())
                      .contains("could not be deleted", "needs Delete"));

      Run purge = service.attempt("gut", "delete", "--sample", "s1", "--purge", "--yes");

      assertThat(purge.status()).isOne();
      assertThat(purge.err())
          .contains("refused to change cleanup.policy", "AlterConfigs", "taxamix purge");
      assertThat(service.service().backend().index().history().duePurges()).isEmpty();
      assertThat(service.ids("gut")).containsExactly("s2");
    }
  }

  private static Map<String, String> asOwner(String prefix, String... more) {
    Map<String, String> settings =
        new HashMap<>(SettingSources.gather(null, Map.of(), List.of(more)));
    settings.putAll(
        Map.of(
            "kafka.bootstrap.servers",
            broker.address(),
            "topics.prefix",
            prefix,
            "topics.partitions",
            "1"));
    return settings;
  }

  private static void createTopics(Map<String, String> settings) throws Exception {
    new TopicSetup(owner, new TopicPlan(new Settings(settings), ServiceTopology.STORES)).ensure();
    FIXED.add(settings.get("topics.prefix"));
  }

  @Test
  void checkSaysThatAFixedPolicyStopsAPurgeAndWhatRemains() throws Exception {
    Map<String, String> settings = asOwner("fixed1");
    assertThat(check(settings).out())
        .containsPattern("purge +warning .*topics.purgeable=true before");
    createTopics(settings);
    Run run = check(settings);
    assertThat(run.status()).as(run.out()).isZero();
    assertThat(run.out())
        .containsPattern(
            "purge +warning +A purge cannot work.*fixed1.current.*cannot be altered.*topics.purgeable=true.*stay readable on fixed1.samples");
  }

  @Test
  void topicsThatWereCreatedPurgeableAreCutUnderAFixedPolicy() throws Exception {
    Map<String, String> settings = asOwner("fixed2", "topics.purgeable=true");
    createTopics(settings);
    assertThat(check(settings).out()).containsPattern("purge +ok");
    try (KafkaProducer<String, String> producer = Producers.plain(broker.address())) {
      Stream.of("gone", "kept")
          .forEach(key -> producer.send(new ProducerRecord<>("fixed2.current", key, "")));
    }

    new TopicCut(owner).before(Map.of(new TopicPartition("fixed2.current", 0), 1L));

    assertThat(TopicReader.read(broker.address(), "fixed2.current", new StringDeserializer()))
        .map(record -> record.key())
        .containsExactly("kept");
  }

  /** These are the rights that the manual lists. */
  @Test
  void allWorksWithJustTheDocumentedRights() throws Exception {
    allow(
        ResourceType.TOPIC,
        "taxamix",
        AclOperation.READ,
        AclOperation.WRITE,
        AclOperation.CREATE,
        AclOperation.DELETE,
        AclOperation.ALTER_CONFIGS);
    allow(ResourceType.GROUP, "taxamix-service", AclOperation.READ);
    allow(ResourceType.TRANSACTIONAL_ID, "taxamix-service", AclOperation.WRITE);
    await()
        .untilAsserted(
            () ->
                assertThat(check("taxamix").out())
                    .doesNotContain("failed")
                    .contains("segment settings"));
    try (RunningService service = new RunningService(folder.resolve("data"), settings("taxamix"))) {
      assertThat(service.sendSimulated("gut", "s", 60, 0.5).column("sample_id")).hasSize(60);
      assertThat(service.command("gut", "delete", "--sample", "s1", "--purge", "--yes").out())
          .contains("purge is complete");
      Map<String, Long> wide =
          IntStream.range(0, 9000)
              .boxed()
              .collect(Collectors.toMap(i -> "x".repeat(90) + i, i -> 1L));
      assertThat(
              service
                  .post("/gut/samples", Json.text(Map.of("sampleId", "wide", "counts", wide)))
                  .body())
          .contains("over 512 KiB");
      String large =
          Simulated.model()
              .replace("\"warnings\":[", "\"warnings\":[\"" + "w".repeat(1 << 20) + "\"");
      assertThat(service.post("/gut/models", large).body()).contains("Kafka takes records of 1024");
      assertThat(service.sendSimulated("gut", "t", 5, 0.5).column("sample_id")).hasSize(5);
    }
    assertThat(check("taxamix").out())
        .contains("records of 1024 KiB")
        .containsPattern("purge +ok")
        .doesNotContain("failed");
  }
}
