package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** The headers of records on the rejected topic. */
public final class Rejections {
  public static final String CAUSE = "taxamix.cause";
  public static final String REASON = "taxamix.reason";
  public static final String SOURCE = "taxamix.source";

  private static final int LONGEST_REASON = 1000;

  private Rejections() {}

  public static Headers headers(String cause, @Nullable String reason) {
    String text = String.valueOf(reason);
    return new RecordHeaders()
        .add(CAUSE, cause.getBytes(UTF_8))
        .add(REASON, text.substring(0, Math.min(text.length(), LONGEST_REASON)).getBytes(UTF_8));
  }
}
