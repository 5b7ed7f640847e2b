package org.taxamix.io.internal.format;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.sample.SampleJson;
import org.taxamix.io.sample.SampleRecord;

/** Reads JSON samples: one, an array of them, or one a line. */
final class JsonFormat implements TableFormat {
  /** One pass over a JSON text. */
  interface Pass {
    void run(JsonParser json) throws IOException;
  }

  @Override
  public List<String> names() {
    return List.of("json", "jsonl", "ndjson");
  }

  @Override
  public boolean recognises(TableInput input) throws IOException {
    return input.isJson() || (input.isText() && input.options().asksFor(this));
  }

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

  @Override
  public ParsedTable read(TableInput input) throws IOException {
    Source source = input.source();
    ParsedTable parsed = new ParsedTable("JSON samples", Trait.CHOSEN_TAXA, Trait.NO_TOTALS);
    parse(
        source,
        json -> {
          while (json.nextToken() != null) {
            if (json.currentToken() == JsonToken.START_ARRAY) {
              while (json.nextToken() != JsonToken.END_ARRAY) {
                add(json, parsed, input.options());
              }
            } else {
              add(json, parsed, input.options());
            }
          }
        });
    return parsed;
  }

  private static void add(JsonParser json, ParsedTable parsed, FormatOptions options)
      throws IOException {
    SampleRecord read = SampleJson.read(json);
    ParsedTable.Sample sample = parsed.addSample(read.sampleId());
    sample.facts = read.facts();
    for (Map.Entry<String, Long> count : read.counts().entrySet()) {
      sample.add(parsed.feature(Feature.of(count.getKey(), null)), count.getValue().doubleValue());
    }
    parsed.offerBlock(options.blocks());
  }
}
