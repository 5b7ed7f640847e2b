package org.taxamix.io.sample;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;

/** In the JSON of these tests, ` stands for a quote. */
class SampleJsonTest {
  private static SampleRecord parse(String json) {
    return SampleJson.parse(json.replace('`', '"').getBytes(UTF_8));
  }

  @Test
  void readsWhatItWrites() throws IOException {
    SampleRecord sample =
        new SampleRecord(
            "S1",
            Map.of("Blautia", 5120L, "Café", 0L),
            new SampleFacts(
                "gut", Instant.parse("2026-03-01T08:30:00.5Z"), "P7", "R12", Map.of("site", "A")));
    StringWriter out = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      SampleJson.write(sample, json);
    }
    assertThat(parse(out.toString())).isEqualTo(sample);
  }

  @Test
  void needsOnlyAnIdAndWholeCounts() {
    assertThat(parse("{`sampleId`: `S1`, `counts`: {`A`: 12.0, `B`: 1e2}, `runId`: null}"))
        .isEqualTo(new SampleRecord("S1", Map.of("A", 12L, "B", 100L), SampleFacts.NONE));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                                   | JSON object
          {`counts`: {}}                                       | no 'sampleId'
          {`sampleId`: `S`}                                    | no 'counts'
          {`sampleId`: `S`, `sampleId`: `T`}                   | twice
          {`sample_id`: `S`}                                   | Did you mean 'sampleId'
          {`counts`: {`A`: 1, `A`: 2}}                         | twice
          {`counts`: {`A`: -1}}                                | negative
          {`counts`: {`A`: 1.5}}                               | fractional
          {`counts`: {`A`: `1`}}                               | not a number
          {`counts`: {`A`: 1e400}}                             | limit
          {`counts`: {`A`: 1                                   | ends too early
          {`metadata`: {`a`: [1]}}                             | number or text
          {`sampleId`: `S`, `counts`: {}} x                    | not valid JSON
          {`sampleId`: `S`, `counts`: {}} {}                   | one sample at a time
          {`sampleId`: `S`, `counts`: {}, `collectedAt`: `1/2/2026`}   | ambiguous
          {`sampleId`: `S`, `counts`: {}, `collectedAt`: `2026-02-30`} | not a date
          """)
  void refusesWithTheCause(String json, String cause) {
    assertThatThrownBy(() -> parse(json))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({"counts, 200000", "metadata, 1000"})
  void refusesTooManyEntries(String field, int limit) {
    String entries =
        IntStream.rangeClosed(0, limit)
            .mapToObj(at -> "`t" + at + "`:1")
            .collect(Collectors.joining(","));
    assertThatThrownBy(() -> parse("{`" + field + "`: {" + entries + "}}"))
        .hasMessageContaining("more than " + limit);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-25",
        "2026/3/25",
        "20260325",
        "25.03.2026",
        "3/25/2026 12:00 AM",
        "25-Mar-2026",
        "March 25, 2026",
        "2026-03-25 00:00:00",
        "2026-03-25T02:00:00+02:00"
      })
  void readsDatesThatHaveOneMeaning(String date) {
    assertThat(Dates.parse(date, Dates.Order.UNKNOWN)).isEqualTo("2026-03-25T00:00:00Z");
  }
}
