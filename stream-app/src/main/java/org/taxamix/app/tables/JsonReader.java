package org.taxamix.app.tables;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import org.taxamix.app.sample.SampleJson;
import org.taxamix.app.sample.SampleRecord;
import org.taxamix.app.tables.grid.Source;
import org.taxamix.core.data.InputException;

/** Reads JSON samples: one, an array of them, or one a line. */
final class JsonReader {
  /** One pass over a JSON text. */
  interface Pass {
    void run(JsonParser json) throws IOException;
  }

  private static final Set<String> BIOM_FIELDS =
      Set.of("format_url", "matrix_type", "matrix_element_type", "shape", "rows");

  private JsonReader() {}

  /** Runs a pass, and adds the line and column to its failure. */
  static void parse(Source source, Pass pass) throws IOException {
    try (JsonParser json = SampleJson.parser(source.text())) {
      try {
        pass.run(json);
      } catch (JsonProcessingException e) {
        throw at(json.currentLocation(), SampleJson.explain(e), e);
      } catch (InputException e) {
        throw at(json.currentTokenLocation(), String.valueOf(e.getMessage()), e);
      }
    }
  }

  private static InputException at(JsonLocation place, String message, Exception cause) {
    return new InputException(
        "line %d, column %d: %s".formatted(place.getLineNr(), place.getColumnNr(), message), cause);
  }

  static boolean isBiom(Source source) throws IOException {
    boolean[] biom = {false};
    parse(
        source,
        json -> {
          if (json.nextToken() == JsonToken.START_OBJECT) {
            for (String field = json.nextFieldName();
                field != null && !field.equals("counts");
                field = json.nextFieldName()) {
              if (BIOM_FIELDS.contains(field)) {
                biom[0] = true;
                return;
              }
              json.nextToken();
              json.skipChildren();
            }
          }
        });
    return biom[0];
  }

  static Draft read(Source source) throws IOException {
    Draft draft = new Draft("JSON samples", Draft.Trait.CHOSEN_TAXA);
    parse(
        source,
        json -> {
          while (json.nextToken() != null) {
            if (json.currentToken() == JsonToken.START_ARRAY) {
              while (json.nextToken() != JsonToken.END_ARRAY) {
                add(json, draft);
              }
            } else {
              add(json, draft);
            }
          }
        });
    return draft;
  }

  private static void add(JsonParser json, Draft draft) throws IOException {
    SampleRecord read = SampleJson.read(json);
    Draft.Sample sample = draft.addSample(read.sampleId());
    sample.info = read.info();
    for (Map.Entry<String, Long> count : read.counts().entrySet()) {
      sample.add(draft.feature(count.getKey(), null), count.getValue().doubleValue());
    }
  }
}
