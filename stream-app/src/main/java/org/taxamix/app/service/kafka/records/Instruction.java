package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Optional;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * Marks a record on the rerouted topic as something other than a new sample. The first release
 * would misread these, so none is written while an instance of it runs.
 */
public enum Instruction {
  /** The value is a sample that an earlier release may have accepted. */
  KEEP,
  /** The value is the {@linkplain PackedBytes#key key} of a cohort and a sample id. */
  DELETE,
  /** The value is the time at which a purge began. */
  REWRITE;

  private static final String HEADER = "taxamix.instruction";

  public Headers toHeaders() {
    return new RecordHeaders().add(HEADER, name().getBytes(UTF_8));
  }

  public static Optional<Instruction> in(Headers headers) {
    Header header = headers.lastHeader(HEADER);
    return header == null
        ? Optional.empty()
        : Arrays.stream(values())
            .filter(known -> Arrays.equals(known.name().getBytes(UTF_8), header.value()))
            .findFirst();
  }
}
