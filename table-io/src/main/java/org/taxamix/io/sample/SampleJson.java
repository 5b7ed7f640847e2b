package org.taxamix.io.sample;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.IOException;
import java.io.Reader;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;

/** The JSON form of a sample, the same in files, over HTTP and on the samples topic. */
public final class SampleJson {
  public static final int MAX_TAXA = 200_000;
  public static final int MAX_METADATA_ENTRIES = 1_000;
  public static final int MAX_METADATA_LENGTH = 10_000;
  private static final int MAX_NESTING = 32;
  private static final int MAX_STRING_LENGTH = 1_000_000;

  private static final List<String> FIELDS =
      List.of("sampleId", "cohort", "counts", "collectedAt", "subjectId", "runId", "metadata");

  // Taxon names are data: interning them would fill the JVM's string table.
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_NESTING)
                  .maxStringLength(MAX_STRING_LENGTH)
                  .build())
          .build();

  private SampleJson() {}

  /**
   * Reads exactly one sample.
   *
   * @throws InputException for anything else
   */
  public static SampleRecord parse(byte[] json) {
    try (JsonParser parser = JSON.createParser(json)) {
      parser.nextToken();
      SampleRecord sample = read(parser);
      if (parser.nextToken() != null) {
        throw new InputException("More JSON follows the sample. Send one sample at a time.");
      }
      return sample;
    } catch (IOException e) {
      throw new InputException(explain(e), e);
    }
  }

  /** A parser with the limits on nesting and length that hold for all JSON input. */
  public static JsonParser parser(Reader text) throws IOException {
    return JSON.createParser(text);
  }

  /** Words a parser's failure for the person who wrote the JSON. */
  public static String explain(IOException failure) {
    if (failure instanceof StreamConstraintsException) {
      return "The JSON is past a limit: %d levels of nesting, or the length of a name or value."
          .formatted(MAX_NESTING);
    }
    if (failure instanceof JsonEOFException) {
      return "The JSON ends too early. Check that it was written completely.";
    }
    if (failure instanceof JsonProcessingException syntax) {
      String cause = String.valueOf(syntax.getOriginalMessage()).split(" \\(for |: enable ", 2)[0];
      return "This is not valid JSON: %s. Correct it.".formatted(cause.replaceAll("\\p{Cc}", "?"));
    }
    return "This is not JSON text. Write it as UTF-8.";
  }

  /** Reads the sample that starts at the parser's current token, and stops on its last token. */
  public static SampleRecord read(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw new InputException(
          "A sample is a JSON object such as {\"sampleId\": \"S1\", \"counts\": {\"Blautia\": 5}}.");
    }
    String id = null;
    String cohort = null;
    String date = null;
    String subject = null;
    String run = null;
    Map<String, Long> counts = null;
    Map<String, String> metadata = Map.of();
    Set<String> seen = new HashSet<>();
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      if (!seen.add(field)) {
        throw repeated("field", field);
      }
      parser.nextToken();
      switch (field) {
        case "sampleId" -> id = text(parser, field);
        case "cohort" -> cohort = text(parser, field);
        case "collectedAt" -> date = text(parser, field);
        case "subjectId" -> subject = text(parser, field);
        case "runId" -> run = text(parser, field);
        case "counts" -> counts = counts(parser);
        case "metadata" -> metadata = metadata(parser);
        default -> throw unknown(field);
      }
    }
    if (id == null || counts == null) {
      throw new InputException(
          "The sample has no '%s'. Add it.".formatted(id == null ? "sampleId" : "counts"));
    }
    Instant collectedAt = date == null ? null : Dates.parse(date, Dates.Order.UNKNOWN);
    return new SampleRecord(
        Names.id("sample id", id),
        counts,
        new SampleFacts(
            cohort == null ? null : Names.cohort(cohort),
            collectedAt,
            subject == null ? null : Names.id("subject id", subject),
            run == null ? null : Names.id("run id", run),
            metadata));
  }

  /** Writes a sample so that {@link #parse} gives it back. */
  public static void write(SampleRecord sample, JsonGenerator json) throws IOException {
    SampleFacts facts = sample.facts();
    json.writeStartObject();
    json.writeStringField("sampleId", sample.sampleId());
    writeIfKnown(json, "cohort", facts.cohort());
    json.writeObjectFieldStart("counts");
    for (Map.Entry<String, Long> count : sample.counts().entrySet()) {
      json.writeNumberField(count.getKey(), count.getValue());
    }
    json.writeEndObject();
    writeIfKnown(json, "collectedAt", facts.collectedAt());
    writeIfKnown(json, "subjectId", facts.subjectId());
    writeIfKnown(json, "runId", facts.runId());
    if (!facts.metadata().isEmpty()) {
      json.writeObjectFieldStart("metadata");
      for (Map.Entry<String, String> entry : facts.metadata().entrySet()) {
        json.writeStringField(entry.getKey(), entry.getValue());
      }
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private static void writeIfKnown(JsonGenerator json, String field, @Nullable Object value)
      throws IOException {
    if (value != null) {
      json.writeStringField(field, value.toString());
    }
  }

  /** Data frames export numeric ids as numbers, and missing ones as null or empty text. */
  private static @Nullable String text(JsonParser parser, String field) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.VALUE_NULL) {
      return null;
    }
    if (token != JsonToken.VALUE_STRING && token != JsonToken.VALUE_NUMBER_INT) {
      throw new InputException("'%s' must be text. Put it in quotes.".formatted(field));
    }
    String text = parser.getText().strip();
    return text.isEmpty() ? null : text;
  }

  private static Map<String, Long> counts(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw new InputException("'counts' must be an object such as {\"Blautia\": 5}.");
    }
    Map<String, Long> counts = new LinkedHashMap<>();
    long reads = 0;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      String taxon = Names.taxon(name.strip());
      long count = count(parser, taxon);
      if (counts.put(taxon, count) != null) {
        throw repeated("taxon", taxon);
      }
      reads += count;
      if (reads > CountTable.MAX_READS) {
        throw new InputException(
            "The sample has more than %d reads, the limit. Scale its counts down."
                .formatted(CountTable.MAX_READS));
      }
      if (counts.size() > MAX_TAXA) {
        throw new InputException(
            "The sample has more than %d taxa, the limit. Collapse it to a higher rank."
                .formatted(MAX_TAXA));
      }
    }
    return Collections.unmodifiableMap(counts);
  }

  private static long count(JsonParser parser, String taxon) throws IOException {
    JsonToken token = parser.nextToken();
    String fault = "is not a number";
    if (token != null && token.isNumeric()) {
      double value = parser.getDoubleValue();
      if (value >= 0 && value == Math.rint(value)) {
        return (long) Math.min(value, CountTable.MAX_READS + 1.0);
      }
      fault = value < 0 ? "is negative" : "is fractional";
    }
    throw new InputException(
        "The count %s of %s %s. Give whole read counts, without quotes."
            .formatted(Names.quote(String.valueOf(parser.getText())), Names.quote(taxon), fault));
  }

  private static Map<String, String> metadata(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.VALUE_NULL) {
      return Map.of();
    }
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw new InputException("'metadata' must be an object such as {\"site\": \"A\"}.");
    }
    Map<String, String> metadata = new LinkedHashMap<>();
    Set<String> seen = new HashSet<>();
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (!seen.add(Names.id("metadata key", key))) {
        throw repeated("metadata key", key);
      }
      if (seen.size() > MAX_METADATA_ENTRIES) {
        throw new InputException(
            "The sample has more than %d metadata entries, the limit. Remove some."
                .formatted(MAX_METADATA_ENTRIES));
      }
      JsonToken token = parser.nextToken();
      if (!token.isScalarValue() || parser.getTextLength() > MAX_METADATA_LENGTH) {
        throw new InputException(
            "The metadata %s must be a number or text of at most %d characters."
                .formatted(Names.quote(key), MAX_METADATA_LENGTH));
      }
      if (token != JsonToken.VALUE_NULL) {
        metadata.put(key, parser.getText());
      }
    }
    return Collections.unmodifiableMap(metadata);
  }

  private static InputException repeated(String kind, String name) {
    return new InputException(
        "The %s %s appears twice in the sample. Give it once.".formatted(kind, Names.quote(name)));
  }

  private static InputException unknown(String field) {
    String typed = Names.quote(field).toLowerCase(Locale.ROOT);
    Comparator<String> byDistance =
        Comparator.comparing(
            known ->
                LevenshteinDistance.getDefaultInstance()
                    .apply(typed, Names.quote(known).toLowerCase(Locale.ROOT)));
    return new InputException(
        "A sample has no field %s. Did you mean '%s'? Fields of your own go in 'metadata'."
            .formatted(Names.quote(field), Collections.min(FIELDS, byDistance)));
  }
}
