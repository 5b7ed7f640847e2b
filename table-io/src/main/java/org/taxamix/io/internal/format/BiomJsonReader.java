package org.taxamix.io.internal.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.sample.Names;

/** Reads BIOM 1.0. Its fields come in any order, so the data are read in a second pass. */
final class BiomJsonReader {
  private final ParsedTable parsed = new ParsedTable("BIOM 1.0 (JSON), samples in columns");
  private final List<Long> shape = new ArrayList<>();
  private String matrixType = "";
  private boolean hasData;

  ParsedTable read(Source source) throws IOException {
    JsonFormat.parse(source, this::readDescription);
    List<Long> found = List.of((long) parsed.features().size(), (long) parsed.samples().size());
    if (!hasData || !(matrixType.equals("sparse") || matrixType.equals("dense"))) {
      throw invalid("it needs 'data', and a 'matrix_type' of sparse or dense");
    }
    if (!shape.isEmpty() && !shape.equals(found)) {
      throw invalid("its shape is %s, but its rows and columns make %s".formatted(shape, found));
    }
    JsonFormat.parse(source, this::readData);
    ParsedTable.Cell repeated = parsed.repeatedCell();
    if (repeated != null) {
      throw invalid(
          "it has two counts of %s in %s"
              .formatted(Names.quote(repeated.feature().name()), Names.quote(repeated.sampleId())));
    }
    return parsed;
  }

  static InputException invalid(String why) {
    return new InputException("The BIOM table is invalid: %s. Export it again.".formatted(why));
  }

  /** Checks a value of either version of BIOM. */
  static double count(double value) {
    if (!(value >= 0 && value <= CountTable.MAX_READS)) {
      throw new InputException(
          "The value %s is %s. Give read counts, not transformed values."
              .formatted(value, value < 0 ? "negative" : "not a count"));
    }
    return value;
  }

  private void readDescription(JsonParser json) throws IOException {
    json.nextToken();
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      json.nextToken();
      switch (field) {
        case "rows", "columns" -> {
          expect(json, JsonToken.START_ARRAY);
          while (json.nextToken() != JsonToken.END_ARRAY) {
            readEntry(json, field.equals("rows"));
          }
        }
        case "shape" -> {
          expect(json, JsonToken.START_ARRAY);
          while (json.nextToken() != JsonToken.END_ARRAY && shape.size() < 3) {
            shape.add((long) index(json, Integer.MAX_VALUE));
          }
        }
        case "matrix_type" -> matrixType = String.join("", strings(json)).toLowerCase(Locale.ROOT);
        default -> {
          hasData |= field.equals("data");
          json.skipChildren();
        }
      }
    }
    if (json.nextToken() != null) {
      throw invalid("more JSON follows it");
    }
  }

  private void readEntry(JsonParser json, boolean isFeature) throws IOException {
    expect(json, JsonToken.START_OBJECT);
    String id = "";
    Lineage lineage = null;
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      json.nextToken();
      if (field.equals("id")) {
        id = String.join("", strings(json)).strip();
      } else if (field.equals("metadata") && isFeature) {
        lineage = lineage(json);
      } else {
        json.skipChildren();
      }
    }
    if (isFeature) {
      parsed.addFeature(Feature.of(id, lineage));
    } else {
      parsed.addSample(id);
    }
  }

  /** The specification has a list under "taxonomy"; R writes a bare list or one key a rank. */
  private static @Nullable Lineage lineage(JsonParser json) throws IOException {
    if (json.currentToken() != JsonToken.START_OBJECT) {
      List<String> fields = strings(json);
      return fields.size() < 2 ? null : Lineage.of(fields);
    }
    Lineage lineage = null;
    List<Lineage.Level> levels = new ArrayList<>();
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      json.nextToken();
      String text = String.join(";", strings(json));
      if (Headings.LINEAGE.contains(Headings.key(field))) {
        lineage = Lineage.parse(text);
      } else if (Rank.named(field) != null) {
        levels.add(new Lineage.Level(text, Rank.named(field)));
      }
    }
    levels.sort(
        (one, other) ->
            one.rank() == null || other.rank() == null ? 0 : one.rank().compareTo(other.rank()));
    return lineage != null || levels.isEmpty() ? lineage : new Lineage(levels, false);
  }

  /** A scalar, or the scalars of a list; null is empty text. */
  private static List<String> strings(JsonParser json) throws IOException {
    List<String> strings = new ArrayList<>();
    boolean list = json.currentToken() == JsonToken.START_ARRAY;
    while (list ? json.nextToken() != JsonToken.END_ARRAY : strings.isEmpty()) {
      JsonToken token = json.currentToken();
      strings.add(token.isScalarValue() && token != JsonToken.VALUE_NULL ? json.getText() : "");
      json.skipChildren();
    }
    return strings;
  }

  private void readData(JsonParser json) throws IOException {
    json.nextToken();
    while (!"data".equals(json.nextFieldName())) {
      json.nextToken();
      json.skipChildren();
    }
    json.nextToken();
    expect(json, JsonToken.START_ARRAY);
    boolean sparse = matrixType.equals("sparse");
    int rows = 0;
    while (json.nextToken() != JsonToken.END_ARRAY) {
      expect(json, JsonToken.START_ARRAY);
      if (sparse) {
        json.nextToken();
        int feature = index(json, parsed.features().size());
        json.nextToken();
        parsed.samples().get(index(json, parsed.samples().size())).add(feature, nextCount(json));
      } else {
        for (ParsedTable.Sample sample : parsed.samples()) {
          sample.add(rows, nextCount(json));
        }
        rows++;
      }
      json.nextToken();
      expect(json, JsonToken.END_ARRAY);
    }
    if (!sparse && rows != parsed.features().size()) {
      throw invalid(
          "it has %d rows of data for %d features".formatted(rows, parsed.features().size()));
    }
  }

  private static int index(JsonParser json, int size) throws IOException {
    double index = json.currentToken().isNumeric() ? number(json) : -1;
    if (index < 0 || index >= size || index != Math.rint(index)) {
      throw invalid(Names.quote(json.getText()) + " is no position in it");
    }
    return (int) index;
  }

  private static double nextCount(JsonParser json) throws IOException {
    if (!json.nextToken().isNumeric()) {
      throw invalid(Names.quote(json.getText()) + " stands where a count belongs");
    }
    return count(number(json));
  }

  private static double number(JsonParser json) throws IOException {
    return json.getNumberType() == JsonParser.NumberType.INT
        ? json.getIntValue()
        : json.getDoubleValue();
  }

  private static void expect(JsonParser json, JsonToken token) throws IOException {
    if (json.currentToken() != token) {
      throw invalid(
          "%s stands where '%s' belongs".formatted(Names.quote(json.getText()), token.asString()));
    }
  }
}
