package org.taxamix.app.service.kafka.records;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;

/** The bytes of each {@link Instruction}. A header names its kind, and a sample has none. */
public final class InstructionCodec {
  private static final String HEADER = "taxamix.instruction";

  /** Stored by name. */
  private enum Kind {
    KEEP,
    DELETE,
    /** From an instance of the release before, whose purge waits for the upgrade to end. */
    REWRITE,
    UPDATE_FACTS,
    RULE,
    REWRITE_KEYS
  }

  private InstructionCodec() {}

  public static boolean isInstruction(Headers headers) {
    return headers.lastHeader(HEADER) != null;
  }

  /** Returns the value, and adds to the headers. */
  public static byte[] write(Instruction instruction, Headers headers) {
    Writer writer = new Writer(headers);
    instruction.passTo(writer);
    return writer.value;
  }

  /**
   * Reads an instruction; empty for one that needs no action.
   *
   * @throws SerializationException if the bytes are not one
   */
  public static Optional<Instruction> read(byte[] value, Headers headers) {
    Kind kind =
        Arrays.stream(Kind.values())
            .filter(known -> known.name().equals(RecordHeader.text(headers, HEADER)))
            .findFirst()
            .orElseThrow(() -> new SerializationException("An instruction is of no known kind."));
    return Optional.ofNullable(
        switch (kind) {
          case KEEP -> new Instruction.Keep(value, Math.max(0, Encodings.order(headers).orElse(0)));
          case DELETE -> {
            List<String> parts = PackedBytes.texts(value, 2);
            yield new Instruction.Delete(parts.get(0), parts.get(1));
          }
          case REWRITE -> null;
          case UPDATE_FACTS -> new Instruction.UpdateFacts(value);
          case RULE -> StoredJson.read(value, DeletionRule.class);
          case REWRITE_KEYS -> StoredJson.read(value, Rewrite.class);
        });
  }

  private static final class Writer implements Instruction.Handler {
    private final Headers headers;
    private byte[] value = new byte[0];

    Writer(Headers headers) {
      this.headers = headers;
    }

    private void write(Kind kind, byte[] bytes) {
      RecordHeader.add(headers, HEADER, kind.name());
      value = bytes;
    }

    @Override
    public void keep(Instruction.Keep instruction) {
      write(Kind.KEEP, instruction.encoded());
      Encodings.ordered(headers, instruction.order());
    }

    @Override
    public void delete(Instruction.Delete instruction) {
      write(Kind.DELETE, PackedBytes.key(instruction.cohort(), instruction.sampleId()));
    }

    @Override
    public void updateFacts(Instruction.UpdateFacts instruction) {
      write(Kind.UPDATE_FACTS, instruction.encoded());
    }

    @Override
    public void apply(DeletionRule instruction) {
      write(Kind.RULE, StoredJson.write(instruction));
    }

    @Override
    public void rewrite(Rewrite instruction) {
      write(Kind.REWRITE_KEYS, StoredJson.write(instruction));
    }
  }
}
