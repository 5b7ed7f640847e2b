package org.taxamix.serde.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.util.Set;
import org.apache.kafka.common.errors.SerializationException;

/** What a schema registry said to one request. */
record RegistryAnswer(URI request, int status, String body) {
  private static final Set<Integer> REFUSALS = Set.of(400, 404, 409, 422);
  private static final int LONGEST_REASON = 300;
  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** The subject, the schema or the route itself is not there. */
  boolean isAbsent() {
    return status == 404 || status == 405;
  }

  boolean isForbidden() {
    return status == 403;
  }

  /** Whether the registry's other addresses would say the same. */
  boolean isAboutTheRequest() {
    return REFUSALS.contains(status) || isAbsent() || isForbidden();
  }

  String summary() {
    return "The schema registry answered " + status + " to " + request;
  }

  /**
   * The body of a success.
   *
   * @throws SerializationException if the request was at fault
   * @throws SchemaRegistry.Unavailable otherwise, since a record is not bad for a missing right
   */
  JsonNode json() {
    if (REFUSALS.contains(status)) {
      String reason = body.replaceAll("\\p{Cc}", " ");
      throw new SerializationException(
          summary()
              + ": "
              + reason.substring(0, Math.min(reason.length(), LONGEST_REASON))
              + (status == 409
                  ? ". The subject holds an incompatible schema. Delete the subject, or use another topic."
                  : "."));
    }
    if (status != 200) {
      throw new SchemaRegistry.Unavailable(summary() + ".");
    }
    try {
      return MAPPER.readTree(body);
    } catch (JsonProcessingException other) {
      throw new SchemaRegistry.Unavailable(summary() + ", but not in JSON.");
    }
  }

  JsonNode field(String name) {
    JsonNode value = json().get(name);
    if (value == null) {
      throw new SchemaRegistry.Unavailable(summary() + ", but with no '" + name + "'.");
    }
    return value;
  }
}
