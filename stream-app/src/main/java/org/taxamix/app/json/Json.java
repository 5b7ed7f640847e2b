package org.taxamix.app.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;

/** JSON to and from maps, lists and scalars. It avoids data binding, which is slow to start. */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(50).maxStringLength(64 << 20).build())
          .build();

  private Json() {}

  /** An object from alternating keys and values. Null and NaN values are left out. */
  public static Map<String, Object> object(@Nullable Object... keysAndValues) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int key = 0; key < keysAndValues.length; key += 2) {
      Object value = keysAndValues[key + 1];
      if (value != null && !value.equals(Double.NaN)) {
        fields.put(String.valueOf(keysAndValues[key]), value);
      }
    }
    return fields;
  }

  /** Parses a JSON object; see {@link #parse}. */
  @SuppressWarnings("unchecked") // The keys of a parsed object are text.
  public static Map<String, ?> parseObject(byte[] content, String what) {
    if (parse(content, what) instanceof Map<?, ?> fields) {
      return (Map<String, ?>) fields;
    }
    throw new InputException(
        what + ": the top level must be an object. Check that it is the right file.");
  }

  public static byte[] bytes(Object tree) {
    return encode(tree, false);
  }

  public static String text(Object tree) {
    return new String(bytes(tree), UTF_8);
  }

  /** Indented, with a final line break. */
  public static String pretty(Object tree) {
    return new String(encode(tree, true), UTF_8) + "\n";
  }

  private static byte[] encode(Object tree, boolean indent) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = FACTORY.createGenerator(bytes)) {
      write(tree, indent ? json.useDefaultPrettyPrinter() : json);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return bytes.toByteArray();
  }

  private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof Collection<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(item, json);
      }
      json.writeEndArray();
    } else {
      json.writeObject(value);
    }
  }

  /**
   * Parses one JSON value.
   *
   * @param what names the source in a message
   * @throws InputException with the line and column of the fault
   */
  public static @Nullable Object parse(byte[] content, String what) {
    try (JsonParser parser = FACTORY.createParser(content)) {
      if (parser.nextToken() == null) {
        throw new InputException(what + " is empty. It should hold JSON.");
      }
      Object value = read(parser);
      if (parser.nextToken() != null) {
        throw new com.fasterxml.jackson.core.JsonParseException(
            parser, "Text follows the JSON value");
      }
      return value;
    } catch (IOException failure) {
      String place =
          failure instanceof JsonProcessingException fault && fault.getLocation() != null
              ? " at line "
                  + fault.getLocation().getLineNr()
                  + ", column "
                  + fault.getLocation().getColumnNr()
              : "";
      throw new InputException(
          what + " is not valid JSON" + place + ". Check that it is whole and unedited.", failure);
    }
  }

  private static @Nullable Object read(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
          String key = parser.currentName();
          parser.nextToken();
          map.put(key, read(parser));
        }
        yield map;
      }
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(parser));
        }
        yield items;
      }
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getNumberValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NULL -> null;
      default -> parser.getText();
    };
  }
}
