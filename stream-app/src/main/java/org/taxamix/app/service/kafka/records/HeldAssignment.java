package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Iterator;
import java.util.Objects;
import org.apache.kafka.common.header.Headers;
import org.taxamix.avro.Assignment;

/**
 * An assignment on its way through its cohort's task. An instance of the release before may get it
 * there, and reads only the fields that it knows. So the later ones travel beside it: in a header
 * on the topic, and at the end of the key in the store, both of which that release passes over.
 *
 * @param released the assignment as the first release wrote it
 * @param additions the later fields; empty if an earlier release made the assignment
 */
public record HeldAssignment(byte[] released, byte[] additions) {
  private static final String HEADER = "taxamix.additions";

  public static HeldAssignment of(Assignment assignment, Encodings encodings) {
    return new HeldAssignment(
        encodings.assignments().asFirstReleased(assignment),
        PackedBytes.value(
            assignment.getSimilarity() == null
                ? assignment.getNaming().getBytes(UTF_8)
                : PackedBytes.key(
                    assignment.getNaming(), assignment.getSimilarity(), assignment.getParent()),
            Double.doubleToLongBits(assignment.getOffTargetShare())));
  }

  static HeldAssignment in(byte[] released, Headers headers) {
    return new HeldAssignment(
        released, Objects.requireNonNullElse(RecordHeader.bytes(headers, HEADER), new byte[0]));
  }

  void addTo(Headers headers) {
    headers.add(HEADER, additions);
  }

  public Assignment assignment(Encodings encodings) {
    Assignment assignment = encodings.assignments().decode(released);
    if (additions.length > 0) {
      assignment.setOffTargetShare(Double.longBitsToDouble(PackedBytes.number(additions, 0)));
      Iterator<String> texts = PackedBytes.texts(PackedBytes.payload(additions, 1), 3).iterator();
      assignment.setNaming(texts.next());
      String similarity = texts.next();
      if (!similarity.isEmpty()) {
        assignment.setSimilarity(Double.valueOf(similarity));
        assignment.setParent(texts.next());
      }
    }
    return assignment;
  }
}
