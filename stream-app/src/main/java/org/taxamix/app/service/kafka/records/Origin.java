package org.taxamix.app.service.kafka.records;

import java.nio.ByteBuffer;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Where a sample's record stood on the samples topic. */
public record Origin(int partition, long offset) {
  /** Of what the release before accepted or rerouted. It is before every deletion. */
  public static final Origin UNKNOWN = new Origin(0, -1);

  private static final String HEADER = "taxamix.origin";
  private static final int BYTES = Integer.BYTES + Long.BYTES;

  public static Origin in(Headers headers) {
    return parse(RecordHeader.bytes(headers, HEADER));
  }

  public static Origin parse(byte @Nullable [] bytes) {
    if (bytes == null || bytes.length != BYTES) {
      return UNKNOWN;
    }
    ByteBuffer fields = ByteBuffer.wrap(bytes);
    return new Origin(fields.getInt(), fields.getLong());
  }

  public Headers addTo(Headers headers) {
    return headers.add(HEADER, bytes());
  }

  public byte[] bytes() {
    return ByteBuffer.allocate(BYTES).putInt(partition).putLong(offset).array();
  }
}
