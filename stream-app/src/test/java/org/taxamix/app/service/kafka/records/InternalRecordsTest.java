package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.taxamix.core.data.SampleFacts;

/** Instances of two releases read each other's messages, so the bytes are written out here. */
class InternalRecordsTest {
  private static final String ZERO = "0000000000000000";
  private static final CohortEvent.WindowSample SAMPLE =
      new CohortEvent.WindowSample("S", 2, 3, new byte[] {9});

  private static String frame(int kind, String rest) {
    return "01%016x".formatted(kind) + rest;
  }

  static Stream<Arguments> events() {
    String sample = "%016x%016x%016x5309".formatted(2, 3, 1);
    String id = ZERO + ZERO + "%016x53".formatted(1);
    String payload = ZERO + ZERO + ZERO + "09";
    return Stream.of(
        Arguments.of(new CohortEvent.Arrived(SAMPLE), frame(0, sample)),
        Arguments.of(new CohortEvent.Corrected(SAMPLE, "upload"), frame(1, sample)),
        Arguments.of(
            new CohortEvent.Assigned(new HeldAssignment(new byte[] {9}, new byte[] {7})),
            frame(2, payload)),
        Arguments.of(new CohortEvent.Command(new byte[] {9}), frame(3, payload)),
        Arguments.of(new CohortEvent.SetAside("S", ""), frame(4, id)),
        Arguments.of(new CohortEvent.Updated(SAMPLE), frame(5, sample)),
        Arguments.of(new CohortEvent.Removed("S"), frame(6, id)),
        Arguments.of(new CohortEvent.Expired("S"), frame(6, id)),
        Arguments.of(new CohortEvent.Returned(SAMPLE), frame(7, sample)),
        Arguments.of(new CohortEvent.Visited(new byte[] {9}), frame(8, payload)),
        Arguments.of(new CohortEvent.Deleted("S"), frame(9, id)),
        Arguments.of(
            new ClusterNaming("i", "1", "n"),
            frame(11, json("{'id':'i','cluster':'1','name':'n','formatVersion':1}"))),
        Arguments.of(
            new CohortEvent.Swept("i", 1, 2, 3, 4),
            frame(
                13,
                json(
                    "{'deletionId':'i','partition':1,'samples':2,'replaced':3,'spared':4,'formatVersion':1}"))),
        Arguments.of(
            new Rewrite("t", List.of(new byte[] {9})),
            frame(14, json("{'topic':'t','keys':['CQ=='],'formatVersion':1}"))));
  }

  private static String json(String text) {
    return ZERO + ZERO + ZERO + HexFormat.of().formatHex(text.replace('\'', '"').getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("events")
  void anEventHasItsBytesAndIsReadBack(CohortEvent event, String bytes) {
    Headers headers = new RecordHeaders();

    assertThat(HexFormat.of().formatHex(CohortEventCodec.write(event, headers))).isEqualTo(bytes);
    assertThat(CohortEventCodec.read(HexFormat.of().parseHex(bytes), headers).orElseThrow())
        .isInstanceOf(event.getClass())
        .usingRecursiveComparison()
        .isEqualTo(event);
  }

  @Test
  void theRequestsOfTheReleaseBeforeAreRead() {
    String deletion =
        frame(
            10,
            json(
                "{'id':'i','action':'delete','detail':'d','sampleIds':['S'],'wholeCohort':false,'purge':true,'formatVersion':1}"));
    Headers delete = new RecordHeaders().add("taxamix.instruction", "DELETE".getBytes(UTF_8));

    assertThat(CohortEventCodec.read(HexFormat.of().parseHex(deletion), new RecordHeaders()))
        .contains(new Deletion("i", "delete", "d", List.of("S"), false, true, null, List.of()));
    assertThat(InstructionCodec.read("gut\0S\0".getBytes(UTF_8), delete))
        .contains(new Instruction.Delete("gut", "S"));
    assertThat(
            CohortEventCodec.read(
                HexFormat.of().parseHex(frame(12, ZERO + ZERO + ZERO)), new RecordHeaders()))
        .isEmpty();
  }

  @Test
  void aRuleDoesNotHoldItsSubject() {
    DeletionRule rule =
        DeletionRule.of(
            "gut", DeletionRule.Scope.SUBJECT, "Patient-7", new Frontier(List.of(5L)), null);
    Headers headers = new RecordHeaders();

    byte[] value = InstructionCodec.write(rule, headers);

    assertThat(new String(value, UTF_8)).doesNotContain("Patient-7");
    assertThat(InstructionCodec.read(value, headers)).contains(rule);
    assertThat(
            Stream.of("Patient-7", "Patient-8")
                .map(
                    subject ->
                        rule.matches("S", new SampleFacts(null, null, subject, null, Map.of()))))
        .containsExactly(true, false);
  }
}
