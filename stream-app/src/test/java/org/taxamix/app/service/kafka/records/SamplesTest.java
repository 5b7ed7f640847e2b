package org.taxamix.app.service.kafka.records;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.taxamix.avro.Sample;
import org.taxamix.core.Fitter;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.model.FitOptions;

class SamplesTest {
  private static Sample sample(String id, long first, long second) {
    return new Sample(
        id, "gut", Map.of("t1", first, "t2", second, "t3", 500L), null, null, null, Map.of());
  }

  @Test
  void eachSampleOfABatchGetsItsOwnScoreThoughIdsRepeat() {
    CountTable.Builder table = CountTable.builder();
    for (int i = 0; i < 30; i++) {
      table.add("s" + i, sample("s" + i, 1000 + 37 * i, 2000 - 11 * (i % 7)).getCounts());
    }
    Scorer scorer =
        new Scorer(new Fitter(FitOptions.builder().clusters(1, 1).build()).fit(table.build()));
    List<Sample> batch =
        List.of(
            sample("a", 900, 1),
            sample("b", 900, 20),
            sample("a", 5, 300),
            sample("a", 70, 7),
            sample("b", 1, 4000));

    assertThat(Samples.score(batch, scorer))
        .containsExactlyElementsOf(
            batch.stream()
                .map(one -> Optional.of(scorer.score(one.getSampleId(), one.getCounts())))
                .toList());
    assertThat(Samples.score(List.of(), scorer)).isEmpty();
  }
}
