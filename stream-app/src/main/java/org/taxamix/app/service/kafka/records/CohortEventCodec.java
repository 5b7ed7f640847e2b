package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.taxamix.app.service.kafka.records.CohortEvent.Arrived;
import org.taxamix.app.service.kafka.records.CohortEvent.Assigned;
import org.taxamix.app.service.kafka.records.CohortEvent.Command;
import org.taxamix.app.service.kafka.records.CohortEvent.Corrected;
import org.taxamix.app.service.kafka.records.CohortEvent.Deleted;
import org.taxamix.app.service.kafka.records.CohortEvent.Expired;
import org.taxamix.app.service.kafka.records.CohortEvent.Removed;
import org.taxamix.app.service.kafka.records.CohortEvent.Returned;
import org.taxamix.app.service.kafka.records.CohortEvent.SetAside;
import org.taxamix.app.service.kafka.records.CohortEvent.Swept;
import org.taxamix.app.service.kafka.records.CohortEvent.Updated;
import org.taxamix.app.service.kafka.records.CohortEvent.Visited;
import org.taxamix.app.service.kafka.records.CohortEvent.WindowSample;

/**
 * The bytes of each {@link CohortEvent}. What the release before does not know of a kind that it
 * reads travels in a header, which it passes over.
 */
public final class CohortEventCodec {
  private static final String REPLACED_BY = "taxamix.replaced-by";
  private static final String EXPIRED = "taxamix.expired";
  private static final byte[] NOTHING = new byte[0];

  /** Stored by position: only append. */
  private enum Kind {
    SAMPLE,
    CORRECTION,
    ASSIGNMENT,
    COMMAND,
    SET_ASIDE,
    UPDATE,
    REMOVAL,
    RETURN,
    VISIT,
    DELETED,
    DELETION,
    NAMING,
    /** From an instance of the release before, whose purge waits for the upgrade to end. */
    REWRITE_ALL,
    SWEPT,
    REWRITE,
    RUN_FAILED
  }

  private CohortEventCodec() {}

  /** Returns the value, and adds to the headers. */
  public static byte[] write(CohortEvent event, Headers headers) {
    Writer writer = new Writer(headers);
    event.passTo(writer);
    return writer.value;
  }

  /**
   * Reads an event; empty for one that needs no action.
   *
   * @throws SerializationException if the bytes are not one
   */
  public static Optional<CohortEvent> read(byte[] value, Headers headers) {
    long kind = PackedBytes.number(value, 0);
    long idLength = PackedBytes.number(value, 3);
    byte[] rest = PackedBytes.payload(value, 4);
    if (kind < 0 || kind >= Kind.values().length || idLength < 0 || idLength > rest.length) {
      throw new SerializationException("A cohort event is damaged.");
    }
    String id = new String(rest, 0, (int) idLength, UTF_8);
    byte[] payload = Arrays.copyOfRange(rest, (int) idLength, rest.length);
    WindowSample sample =
        new WindowSample(id, PackedBytes.number(value, 1), PackedBytes.number(value, 2), payload);
    return Optional.ofNullable(
        switch (Kind.values()[(int) kind]) {
          case SAMPLE -> new Arrived(sample);
          case CORRECTION -> new Corrected(sample, RecordHeader.text(headers, REPLACED_BY));
          case ASSIGNMENT -> new Assigned(HeldAssignment.in(payload, headers));
          case COMMAND -> new Command(payload);
          case SET_ASIDE -> new SetAside(id, RecordHeader.text(headers, REPLACED_BY));
          case UPDATE -> new Updated(sample);
          case REMOVAL -> headers.lastHeader(EXPIRED) == null ? new Removed(id) : new Expired(id);
          case RETURN -> new Returned(sample);
          case VISIT -> new Visited(payload);
          case DELETED -> new Deleted(id);
          case DELETION -> StoredJson.read(payload, Deletion.class);
          case NAMING -> StoredJson.read(payload, ClusterNaming.class);
          case REWRITE_ALL -> null;
          case SWEPT -> StoredJson.read(payload, Swept.class);
          case RUN_FAILED -> StoredJson.read(payload, CohortEvent.RunFailed.class);
          case REWRITE -> StoredJson.read(payload, Rewrite.class);
        });
  }

  private static final class Writer implements CohortEvent.Handler {
    private final Headers headers;
    private byte[] value = NOTHING;

    Writer(Headers headers) {
      this.headers = headers;
    }

    @SuppressWarnings("EnumOrdinal")
    private void write(Kind kind, WindowSample fields) {
      byte[] id = fields.sampleId().getBytes(UTF_8);
      value =
          PackedBytes.value(
              ByteBuffer.allocate(id.length + fields.encoded().length)
                  .put(id)
                  .put(fields.encoded())
                  .array(),
              kind.ordinal(),
              fields.order(),
              fields.reads(),
              id.length);
    }

    private void write(Kind kind, String sampleId) {
      write(kind, new WindowSample(sampleId, 0, 0, NOTHING));
    }

    private void write(Kind kind, byte[] payload) {
      write(kind, new WindowSample("", 0, 0, payload));
    }

    @Override
    public void arrived(Arrived event) {
      write(Kind.SAMPLE, event.sample());
    }

    @Override
    public void corrected(Corrected event) {
      write(Kind.CORRECTION, event.sample());
      RecordHeader.add(headers, REPLACED_BY, event.replacedBy());
    }

    @Override
    public void setAside(SetAside event) {
      write(Kind.SET_ASIDE, event.sampleId());
      RecordHeader.add(headers, REPLACED_BY, event.replacedBy());
    }

    @Override
    public void updated(Updated event) {
      write(Kind.UPDATE, event.sample());
    }

    @Override
    public void removed(Removed event) {
      write(Kind.REMOVAL, event.sampleId());
    }

    @Override
    public void expired(Expired event) {
      write(Kind.REMOVAL, event.sampleId());
      headers.add(EXPIRED, NOTHING);
    }

    @Override
    public void returned(Returned event) {
      write(Kind.RETURN, event.sample());
    }

    @Override
    public void assigned(Assigned event) {
      write(Kind.ASSIGNMENT, event.assignment().released());
      event.assignment().addTo(headers);
    }

    @Override
    public void visited(Visited event) {
      write(Kind.VISIT, event.assignment());
    }

    @Override
    public void deleted(Deleted event) {
      write(Kind.DELETED, event.sampleId());
    }

    @Override
    public void command(Command event) {
      write(Kind.COMMAND, event.encoded());
    }

    @Override
    public void naming(ClusterNaming event) {
      write(Kind.NAMING, StoredJson.write(event));
    }

    @Override
    public void deletion(Deletion event) {
      write(Kind.DELETION, StoredJson.write(event));
    }

    @Override
    public void swept(Swept event) {
      write(Kind.SWEPT, StoredJson.write(event));
    }

    @Override
    public void runFailed(CohortEvent.RunFailed event) {
      write(Kind.RUN_FAILED, StoredJson.write(event));
    }

    @Override
    public void rewrite(Rewrite event) {
      write(Kind.REWRITE, StoredJson.write(event));
    }
  }
}
