package org.taxamix.serde.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * The calls of the Confluent Schema Registry API that the wire format needs. Confluent's own client
 * is not on Maven Central. A user and password in the URL become basic authentication.
 */
public final class SchemaRegistry {
  /** Every address gets a short try first, so that a dead one does not hold up a live one. */
  private static final List<Duration> TIMEOUTS =
      List.of(Duration.ofSeconds(4), Duration.ofSeconds(20));

  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** The registry did not answer, so nothing is known about the record yet. */
  public static final class Unavailable extends RetriableException {
    private static final long serialVersionUID = 1;

    Unavailable(String message) {
      super(message);
    }
  }

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(TIMEOUTS.get(0))
          .build();
  private final Map<String, Integer> ids = new ConcurrentHashMap<>();

  /** Our own schemas, so that our own records stay readable through an outage. */
  private final Map<Integer, Schema> registered = new ConcurrentHashMap<>();

  private final List<URI> addresses;

  /** Takes one URL, or several of one registry with commas between. */
  public SchemaRegistry(String urls) {
    addresses =
        Stream.of(urls.strip().split(" *, *(?=https?://)", -1))
            .map(url -> URI.create(url.replaceFirst("/+$", "")))
            .toList();
  }

  /** The URLs with this user and password in each that has none. */
  public static String withCredentials(String urls, String userAndPassword) {
    String encoded = URLEncoder.encode(userAndPassword, UTF_8).replace("+", "%20");
    return urls.replaceAll("://(?![^/]*@)", "://" + encoded + "@");
  }

  /**
   * The id of the schema under a subject. It is registered only if it is not there, so that an
   * account that may only read can use it.
   */
  public int register(String subject, Schema schema) {
    Integer known = ids.get(subject);
    if (known != null) {
      return known;
    }
    int id =
        ids.computeIfAbsent(
            subject, name -> lookUp(name, schema).orElseGet(() -> add(name, schema)));
    registered.putIfAbsent(id, schema);
    return id;
  }

  /**
   * Whether {@link #register} would find the schema, or the subject's compatibility rule would let
   * it in. It changes nothing.
   *
   * @throws Unavailable also if the schema is not there and the account may not write
   */
  public boolean accepts(String subject, Schema schema) {
    if (lookUp(subject, schema).isPresent()) {
      return true;
    }
    // Confluent's registry asks for the right to write here too, and tests as it would register.
    RegistryAnswer all = write("/compatibility/subjects/" + subject + "/versions", subject, schema);
    if (!all.isAbsent()) {
      return all.field("is_compatible").asBoolean();
    }
    // Either the subject is new, or the registry tests against one version at a time.
    return versionsThatCount(subject).stream()
        .map(version -> "/compatibility/subjects/" + subject + "/versions/" + version)
        .allMatch(path -> write(path, subject, schema).field("is_compatible").asBoolean());
  }

  private OptionalInt lookUp(String subject, Schema schema) {
    RegistryAnswer exact = call("/subjects/" + subject, schema.toString());
    if (!exact.isAbsent() && !exact.isForbidden()) {
      return OptionalInt.of(exact.field("id").asInt());
    }
    return versions(subject).stream()
        .map(version -> call("/subjects/" + subject + "/versions/" + version, null))
        .filter(held -> held.status() == 200 && isSame(held.field("schema").asText(), schema))
        .mapToInt(held -> held.field("id").asInt())
        .findFirst();
  }

  /**
   * A registry may tell our schema from its .avsc file, as an administrator would register it: by
   * the layout, or by the Java class with which Avro's generator marks each string.
   */
  private static boolean isSame(String text, Schema schema) {
    try {
      return unmarked(new Schema.Parser().parse(text)).equals(unmarked(schema));
    } catch (RuntimeException notAvro) {
      return false;
    }
  }

  private static String unmarked(Schema schema) {
    String mark = ",\"avro.java.string\":\"String\"}";
    return schema
        .toString()
        .replace("{\"type\":\"string\"" + mark, "\"string\"")
        .replace(mark, "}");
  }

  /** Those that the account may see. */
  private List<String> versions(String subject) {
    RegistryAnswer listed = call("/subjects/" + subject + "/versions", null);
    return listed.isAbsent() || listed.isForbidden()
        ? List.of()
        : listed.json().valueStream().map(JsonNode::asText).toList();
  }

  private int add(String subject, Schema schema) {
    return write("/subjects/" + subject + "/versions", subject, schema).field("id").asInt();
  }

  private RegistryAnswer write(String path, String subject, Schema schema) {
    RegistryAnswer answer = call(path, schema.toString());
    if (answer.isForbidden()) {
      throw new Unavailable(
          "%s. This account finds no current schema under %s, and may not add it. Give it the right to write, or have %s.avsc registered there."
              .formatted(answer.summary(), subject, schema.getName()));
    }
    return answer;
  }

  private List<String> versionsThatCount(String subject) {
    List<String> versions = versions(subject);
    if (versions.isEmpty()) {
      return versions;
    }
    RegistryAnswer own = call("/config/" + subject, null);
    RegistryAnswer rule = own.isAbsent() ? call("/config", null) : own;
    // An account that may not read the rule can still test against the latest.
    return !rule.isForbidden() && rule.field("compatibilityLevel").asText().endsWith("_TRANSITIVE")
        ? versions
        : List.of("latest");
  }

  public Schema schema(int id) {
    Schema own = registered.get(id);
    if (own != null) {
      return own;
    }
    String text = call("/schemas/ids/" + id, null).field("schema").asText();
    try {
      return new Schema.Parser().parse(text);
    } catch (RuntimeException failure) {
      throw new SerializationException(
          "Schema " + id + " in the registry is not an Avro schema.", failure);
    }
  }

  /** Posts the schema, or gets if there is none. */
  private RegistryAnswer call(String path, @Nullable String schema) {
    String body =
        schema == null ? null : MAPPER.createObjectNode().put("schema", schema).toString();
    Unavailable last = null;
    for (Duration timeout : TIMEOUTS) {
      for (URI address : addresses) {
        try {
          return send(request(address, path, body).timeout(timeout).build());
        } catch (Unavailable failure) {
          last = failure;
        }
      }
    }
    throw requireNonNull(last);
  }

  private static HttpRequest.Builder request(URI address, String path, @Nullable String body) {
    if (address.getHost() == null && String.valueOf(address.getAuthority()).matches(".*_[^@]*")) {
      throw new IllegalArgumentException(
          "The host of the schema registry has an underscore, which Java's HTTP client does not take. Use a name without one, such as a network alias in Compose, or the IP address.");
    }
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
            URI.create(address.toString().replaceFirst("//[^/]*@", "//") + path));
    if (address.getUserInfo() != null) {
      request.header(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString(address.getUserInfo().getBytes(UTF_8)));
    }
    return body == null
        ? request
        : request
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .POST(HttpRequest.BodyPublishers.ofString(body));
  }

  private RegistryAnswer send(HttpRequest request) {
    try {
      HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
      RegistryAnswer answer =
          new RegistryAnswer(request.uri(), response.statusCode(), response.body());
      if (answer.status() == 200) {
        // A proxy's page can come with 200 too, and then another address may do better.
        answer.json();
      } else if (!answer.isAboutTheRequest()) {
        throw new Unavailable(answer.summary() + ".");
      }
      return answer;
    } catch (IOException failure) {
      throw new Unavailable(
          "The schema registry does not answer " + request.uri() + ": " + failure);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new Unavailable("Interrupted while asking " + request.uri());
    }
  }
}
