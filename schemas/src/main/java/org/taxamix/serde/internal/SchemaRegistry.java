package org.taxamix.serde.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * The two calls of the Confluent Schema Registry API that the wire format needs. Confluent's own
 * client is not on Maven Central. A user and password in the URL become basic authentication.
 */
public final class SchemaRegistry {
  private static final Duration TIMEOUT = Duration.ofSeconds(4);
  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** The registry did not answer, so nothing is known about the record yet. */
  public static final class Unavailable extends RetriableException {
    private static final long serialVersionUID = 1;

    Unavailable(String message) {
      super(message);
    }
  }

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final Map<String, Integer> ids = new ConcurrentHashMap<>();

  /** Our own schemas, so that our own records stay readable through an outage. */
  private final Map<Integer, Schema> registered = new ConcurrentHashMap<>();

  private final String address;
  private final @Nullable String credentials;

  public SchemaRegistry(String url) {
    credentials = URI.create(url).getUserInfo();
    address = url.replaceFirst("//[^/]*@", "//").replaceFirst("/+$", "");
  }

  /** The id of the schema under a subject, registering it if it is new. */
  public int register(String subject, Schema schema) {
    int id =
        ids.computeIfAbsent(
            subject,
            name ->
                call(
                        request("/subjects/" + name + "/versions")
                            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                            .POST(
                                HttpRequest.BodyPublishers.ofString(
                                    MAPPER
                                        .createObjectNode()
                                        .put("schema", schema.toString())
                                        .toString())),
                        "id")
                    .asInt());
    registered.putIfAbsent(id, schema);
    return id;
  }

  public Schema schema(int id) {
    Schema own = registered.get(id);
    if (own != null) {
      return own;
    }
    String text = call(request("/schemas/ids/" + id), "schema").asText();
    try {
      return new Schema.Parser().parse(text);
    } catch (RuntimeException failure) {
      throw new SerializationException(
          "Schema " + id + " in the registry is not an Avro schema.", failure);
    }
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(address + path)).timeout(TIMEOUT);
    return credentials == null
        ? request
        : request.header(
            "Authorization",
            "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)));
  }

  private JsonNode call(HttpRequest.Builder builder, String field) {
    HttpRequest request = builder.build();
    try {
      HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
      String answer =
          "The schema registry answered " + response.statusCode() + " to " + request.uri() + ".";
      if (Set.of(400, 404, 409, 422).contains(response.statusCode())) {
        throw new SerializationException(answer);
      }
      JsonNode value =
          response.statusCode() == 200 ? MAPPER.readTree(response.body()).get(field) : null;
      if (value == null) {
        throw new Unavailable(answer);
      }
      return value;
    } catch (IOException failure) {
      throw new Unavailable("The schema registry at " + address + " does not answer: " + failure);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new Unavailable("Interrupted while asking the schema registry at " + address);
    }
  }
}
