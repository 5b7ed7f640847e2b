package org.taxamix.app.service.kafka.records;

import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;
import org.taxamix.avro.Sample;
import org.taxamix.core.Model;
import org.taxamix.core.data.Role;

/**
 * A sample as its cohort keeps it, or the mark that its deletion leaves. The mark stays, unlike a
 * tombstone, so that an index can drop the sample's assignments in whatever order it reads them.
 *
 * @param keptAt when it was accepted or deleted, in milliseconds
 * @param order when it was submitted, in microseconds
 * @param deletedUpTo whatever was submitted under its id up to this order is deleted
 * @param encoded the sample in single-object encoding; empty once deleted
 */
public record KeptSample(
    long keptAt, long order, long deletedUpTo, Use use, long digest, byte[] encoded) {
  /** Comes before the cohort and the id in a key of the store. */
  public static final String KIND = "s";

  /** The same for a sample whose counts were replaced. Its order and origin follow the id. */
  public static final String REPLACED = "r";

  public static final long NEVER_DELETED = -1;

  /** What refits and drift tests do with it. Stored by position: only append. */
  public enum Use {
    TRAINING,
    CONTROL,
    EXCLUDED,
    UNMATCHED,
    DELETED;

    /** Before there is a model, every sample matches. */
    public static Use of(Sample sample, @Nullable Model active) {
      return switch (Role.in(sample.getMetadata())) {
        case CONTROL -> CONTROL;
        case EXCLUDED -> EXCLUDED;
        case SAMPLE -> active == null || active.matches(sample.getCounts()) ? TRAINING : UNMATCHED;
      };
    }
  }

  public static Bytes key(String cohort, String sampleId) {
    return Bytes.wrap(PackedBytes.key(KIND, cohort, sampleId));
  }

  public static Bytes replacedKey(String cohort, String sampleId, long order, Origin origin) {
    return Bytes.wrap(
        PackedBytes.key(
            REPLACED, cohort, sampleId, order, (long) origin.partition(), origin.offset()));
  }

  public static long orderIn(byte[] replacedKey) {
    return PackedBytes.numberIn(replacedKey, replacedKey.length - 3 * Long.BYTES);
  }

  public static Origin originIn(byte[] replacedKey) {
    return new Origin(
        (int) PackedBytes.numberIn(replacedKey, replacedKey.length - 2 * Long.BYTES),
        PackedBytes.numberIn(replacedKey, replacedKey.length - Long.BYTES));
  }

  /** The digest is zero unless copies of the sample may still be on their way. */
  public static KeptSample deleted(long now, long upTo, long digest) {
    return new KeptSample(now, upTo, upTo, Use.DELETED, digest, new byte[0]);
  }

  /** The same, knowing that what came under its id up to this order is deleted. */
  public KeptSample afterDeletionOf(long earlierOrder) {
    return new KeptSample(keptAt, order, Math.max(deletedUpTo, earlierOrder), use, digest, encoded);
  }

  public boolean isDeleted() {
    return use == Use.DELETED;
  }

  public KeptSample with(Use newUse, byte[] newEncoded) {
    return new KeptSample(keptAt, order, deletedUpTo, newUse, digest, newEncoded);
  }

  public Sample sample(Encodings encodings) {
    return encodings.stored(encoded);
  }

  @SuppressWarnings("EnumOrdinal")
  public byte[] bytes() {
    return PackedBytes.value(encoded, keptAt, order, deletedUpTo, use.ordinal(), digest);
  }

  /**
   * Reads one.
   *
   * @throws SerializationException if the bytes are not one
   */
  public static KeptSample parse(byte[] value) {
    long use = PackedBytes.number(value, 3);
    if (use < 0 || use >= Use.values().length) {
      throw new SerializationException("A kept sample is damaged.");
    }
    return new KeptSample(
        PackedBytes.number(value, 0),
        PackedBytes.number(value, 1),
        PackedBytes.number(value, 2),
        Use.values()[(int) use],
        PackedBytes.number(value, 4),
        PackedBytes.payload(value, 5));
  }
}
