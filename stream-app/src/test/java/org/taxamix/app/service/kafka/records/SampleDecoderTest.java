package org.taxamix.app.service.kafka.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.taxamix.app.Simulated;
import org.taxamix.app.settings.Settings;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.InputException;

/** The quick reader against Avro's own. */
class SampleDecoderTest {
  private final Encodings encodings = new Encodings(new Settings(Map.of()));
  private final Random random = new Random(1);

  private String text() {
    return "aé菌;".repeat(random.nextInt(3) * random.nextInt(60)) + random.nextInt(30_000);
  }

  private Sample sample() {
    Map<String, Long> counts = new HashMap<>(Map.of("t", 1L));
    for (int cell = random.nextInt(40); cell > 0; cell--) {
      counts.put(text(), random.nextLong(1L << random.nextInt(30)));
    }
    return new Sample(
        text(),
        "gut",
        counts,
        random.nextBoolean() ? null : Instant.ofEpochMilli(random.nextInt()),
        random.nextBoolean() ? null : text(),
        random.nextBoolean() ? null : text(),
        random.nextBoolean() ? Map.of() : Map.of("a", text(), "b", text()));
  }

  @Test
  void readsWhatAvroWroteWithTheSameDigestAndReads() {
    for (int round = 0; round < 2000; round++) {
      Sample sent = sample();
      Sample read = SampleDecoder.decode(encodings.samples().singleObject(sent)).orElseThrow();
      assertThat(read.getCounts()).isEqualTo(sent.getCounts());
      assertThat(read.getSampleId()).isEqualTo(sent.getSampleId());
      assertThat(Samples.facts(read)).isEqualTo(Samples.facts(sent));
      assertThat(Samples.digest(read)).isEqualTo(Samples.digest(sent));
      assertThat(Samples.reads(read)).isEqualTo(Samples.reads(sent));
    }
  }

  @Test
  void takesDamagedBytesOnlyWhereAvroReadsTheSame() {
    int taken = 0;
    for (int round = 0; round < 5000; round++) {
      byte[] whole = encodings.samples().singleObject(sample());
      byte[] damaged =
          Arrays.copyOf(whole, whole.length + (round % 5 == 0 ? random.nextInt(7) - 3 : 0));
      damaged[10 + random.nextInt(damaged.length - 10)] = (byte) random.nextInt();
      Sample quick = SampleDecoder.decode(damaged).orElse(null);
      if (quick != null) {
        Sample plain = encodings.samples().decode(damaged);
        assertThat(quick.getCounts()).isEqualTo(plain.getCounts());
        assertThat(Samples.facts(quick)).isEqualTo(Samples.facts(plain));
        taken++;
      }
    }
    assertThat(taken).isBetween(500, 4900);
  }

  @Test
  void aRepeatedTaxonCountsOnceAsInAvro() {
    byte[] bytes =
        encodings
            .samples()
            .singleObject(Simulated.sample("gut", "s", new TreeMap<>(Map.of("X", 5L, "Y", 7L))));
    for (int at = 10; at < bytes.length; at++) {
      bytes[at] = bytes[at] == 'Y' ? (byte) 'X' : bytes[at];
    }
    assertThat(encodings.sample(bytes, new RecordHeaders()).getCounts()).isEqualTo(Map.of("X", 7L));
  }

  @Test
  void badNamesAndCountsAreStillRefused() {
    for (Map<String, Long> counts :
        List.of(
            Map.of("a\tb", 1L),
            Map.of("a", -1L, "b", 9L),
            Map.of("a", Long.MAX_VALUE),
            Map.of("a", 0L))) {
      byte[] bytes = encodings.samples().singleObject(Simulated.sample("gut", "s", counts));
      assertThatThrownBy(() -> encodings.sample(bytes, new RecordHeaders()))
          .isInstanceOf(InputException.class);
    }
  }
}
