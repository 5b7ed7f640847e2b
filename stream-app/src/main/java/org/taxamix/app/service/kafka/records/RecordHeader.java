package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The value of a record's header. */
public final class RecordHeader {
  private RecordHeader() {}

  public static byte @Nullable [] bytes(Headers headers, String name) {
    Header header = headers.lastHeader(name);
    return header == null ? null : header.value();
  }

  public static @Nullable String text(Headers headers, String name) {
    byte[] value = bytes(headers, name);
    return value == null ? null : new String(value, UTF_8);
  }

  /** Adds nothing for a null text. */
  public static Headers add(Headers headers, String name, @Nullable String text) {
    return text == null ? headers : headers.add(name, text.getBytes(UTF_8));
  }
}
