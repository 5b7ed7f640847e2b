package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.taxamix.avro.Sample;
import org.taxamix.io.sample.SampleJson;

/**
 * Reads a sample in single-object encoding into {@link Counts}, field by field as Sample.avsc has
 * them. It gives up on anything unusual, which Avro's own reader then reads or explains.
 */
final class SampleDecoder {
  private static final int HEADER_BYTES = 10;

  private final BinaryDecoder in;
  private final int most;
  private byte[] text = new byte[256];

  private SampleDecoder(byte[] encoded) {
    most = encoded.length;
    in = DecoderFactory.get().binaryDecoder(encoded, HEADER_BYTES, most - HEADER_BYTES, null);
  }

  static Optional<Sample> decode(byte[] singleObject) {
    try {
      return Optional.of(new SampleDecoder(singleObject).sample());
    } catch (IOException | AvroRuntimeException | UnsupportedOperationException unusual) {
      return Optional.empty();
    }
  }

  private Sample sample() throws IOException {
    Sample sample =
        new Sample(
            string(),
            string(),
            counts(),
            isPresent() ? Instant.ofEpochMilli(in.readLong()) : null,
            isPresent() ? string() : null,
            isPresent() ? string() : null,
            metadata());
    require(in.isEnd());
    return sample;
  }

  private Counts counts() throws IOException {
    long size = in.readMapStart();
    require(size > 0 && size <= Math.min(most / 2, SampleJson.MAX_TAXA));
    Taxon[] taxa = new Taxon[(int) size];
    long[] counts = new long[taxa.length];
    for (int cell = 0; cell < taxa.length; cell++) {
      int length = readText();
      taxa[cell] = Taxon.of(text, length);
      counts[cell] = in.readLong();
    }
    require(in.mapNext() == 0);
    return Counts.of(taxa, counts).orElseThrow(IOException::new);
  }

  private Map<String, String> metadata() throws IOException {
    Map<String, String> metadata = new HashMap<>();
    for (long block = in.readMapStart(); block > 0; block = in.mapNext()) {
      for (long entry = 0; entry < block; entry++) {
        metadata.put(string(), string());
      }
    }
    return metadata;
  }

  private boolean isPresent() throws IOException {
    int branch = in.readIndex();
    require(branch == 0 || branch == 1);
    return branch == 1;
  }

  private String string() throws IOException {
    int length = readText();
    return new String(text, 0, length, UTF_8);
  }

  /** Fills the buffer, and returns the length. */
  private int readText() throws IOException {
    long length = in.readLong();
    require(length >= 0 && length <= most);
    if (length > text.length) {
      text = new byte[(int) length];
    }
    in.readFixed(text, 0, (int) length);
    return (int) length;
  }

  private static void require(boolean usual) throws IOException {
    if (!usual) {
      throw new IOException();
    }
  }
}
