package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.errors.SerializationException;

/** Small records as the service stores them: JSON with a format version. */
public final class StoredJson {
  private static final int FORMAT_VERSION = 1;
  private static final String VERSION_FIELD = "formatVersion";
  private static final ObjectMapper MAPPER =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private StoredJson() {}

  public static byte[] write(java.lang.Record value) {
    return MAPPER
        .<ObjectNode>valueToTree(value)
        .put(VERSION_FIELD, FORMAT_VERSION)
        .toString()
        .getBytes(UTF_8);
  }

  /**
   * Reads a record.
   *
   * @throws SerializationException if it is damaged or of another format version
   */
  public static <T extends java.lang.Record> T read(byte[] bytes, Class<T> type) {
    try {
      JsonNode tree = MAPPER.readTree(bytes);
      if (tree.path(VERSION_FIELD).asInt() != FORMAT_VERSION) {
        throw new IOException("it is not of format version " + FORMAT_VERSION);
      }
      return MAPPER.treeToValue(tree, type);
    } catch (IOException | IllegalArgumentException failure) {
      throw new SerializationException(
          "Cannot read a stored " + type.getSimpleName() + ": " + failure.getMessage(), failure);
    }
  }

  /** A record's components as a map, for an HTTP answer. */
  public static Map<?, ?> tree(java.lang.Record value) {
    return MAPPER.convertValue(value, Map.class);
  }
}
