package org.taxamix.app.cli.client;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.taxamix.io.Reading;
import org.taxamix.io.sample.SampleJson;
import org.taxamix.io.sample.SampleRecord;

/** Rows of a table as JSON bodies of a bounded size. */
final class Batches {
  private static final int SAMPLES = 500;
  private static final int BYTES = 512 << 10;

  private final JsonFactory factory = new JsonFactory();
  private final Reading reading;
  private final List<Integer> rows;
  private int done;

  Batches(Reading reading, List<Integer> rows) {
    this.reading = reading;
    this.rows = rows;
  }

  boolean hasNext() {
    return done < rows.size();
  }

  /** How many rows the bodies so far held. */
  int done() {
    return done;
  }

  byte[] next() throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    try (JsonGenerator json = factory.createGenerator(body)) {
      json.writeStartArray();
      for (int end = Math.min(rows.size(), done + SAMPLES);
          done < end && body.size() < BYTES;
          done++) {
        int row = rows.get(done);
        SampleJson.write(
            new SampleRecord(
                reading.table().sampleId(row),
                reading.table().counts(row),
                reading.facts().get(row)),
            json);
      }
      json.writeEndArray();
    }
    return body.toByteArray();
  }
}
