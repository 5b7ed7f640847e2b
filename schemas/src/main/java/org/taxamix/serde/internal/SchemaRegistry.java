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
import java.util.Set;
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

  private static final int LONGEST_REASON = 300;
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

  /** The id of the schema under a subject, registering it if it is new. */
  public int register(String subject, Schema schema) {
    Integer known = ids.get(subject);
    if (known != null) {
      return known;
    }
    int id =
        ids.computeIfAbsent(
            subject, name -> call("/subjects/" + name + "/versions", body(schema), "id").asInt());
    registered.putIfAbsent(id, schema);
    return id;
  }

  /** Whether {@link #register} would succeed. It changes nothing. */
  public boolean accepts(String subject, Schema schema) {
    for (JsonNode known : call("/subjects", null, "")) {
      if (known.asText().equals(subject)) {
        return call(
                "/compatibility/subjects/" + subject + "/versions/latest",
                body(schema),
                "is_compatible")
            .asBoolean();
      }
    }
    return true;
  }

  private static String body(Schema schema) {
    return MAPPER.createObjectNode().put("schema", schema.toString()).toString();
  }

  public Schema schema(int id) {
    Schema own = registered.get(id);
    if (own != null) {
      return own;
    }
    String text = call("/schemas/ids/" + id, null, "schema").asText();
    try {
      return new Schema.Parser().parse(text);
    } catch (RuntimeException failure) {
      throw new SerializationException(
          "Schema " + id + " in the registry is not an Avro schema.", failure);
    }
  }

  /** Posts the body, or gets if there is none, and returns a field of the answer or all of it. */
  private JsonNode call(String path, @Nullable String body, String field) {
    Unavailable last = null;
    for (Duration timeout : TIMEOUTS) {
      for (URI address : addresses) {
        try {
          return send(request(address, path, body).timeout(timeout).build(), field);
        } catch (Unavailable failure) {
          last = failure;
        }
      }
    }
    throw requireNonNull(last);
  }

  private static HttpRequest.Builder request(URI address, String path, @Nullable String body) {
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

  private JsonNode send(HttpRequest request, String field) {
    try {
      HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
      String answer =
          "The schema registry answered " + response.statusCode() + " to " + request.uri();
      if (Set.of(400, 404, 409, 422).contains(response.statusCode())) {
        String reason = response.body().replaceAll("\\p{Cc}", " ");
        throw new SerializationException(
            answer
                + ": "
                + reason.substring(0, Math.min(reason.length(), LONGEST_REASON))
                + (response.statusCode() == 409
                    ? ". The subject holds an incompatible schema. Delete the subject, or use another topic."
                    : "."));
      }
      JsonNode whole = response.statusCode() == 200 ? MAPPER.readTree(response.body()) : null;
      JsonNode value = whole == null || field.isEmpty() ? whole : whole.get(field);
      if (value == null) {
        throw new Unavailable(answer + ".");
      }
      return value;
    } catch (IOException failure) {
      throw new Unavailable(
          "The schema registry does not answer " + request.uri() + ": " + failure);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new Unavailable("Interrupted while asking " + request.uri());
    }
  }
}
