package org.taxamix.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Run;

/** More samples than a fit trains on, or than {@code score} holds at a time. */
class LongTableTest {
  @TempDir Path folder;

  @Test
  void everySampleIsAssignedAndScoreAgreesWithTheFit() throws IOException {
    Path table =
        Files.writeString(folder.resolve("t.tsv"), Run.ok("simulate", "-n", 100_500).out());
    Run fit = Run.ok("fit", table, "--out", folder, "--clusters", 2, "--covariance", "full");
    assertThat(fit.err()).contains("trained on 100000 samples, drawn at random from the 100500");
    List<String> assigned = Files.readAllLines(folder.resolve("assignments.tsv"));
    Run score = Run.ok("score", table, "--model", folder.resolve("model.json"));
    assertThat(assigned).hasSize(100_501);
    assertThat(idsAndClusters(score.out().lines())).isEqualTo(idsAndClusters(assigned.stream()));
    assertThat(score.err()).containsOnlyOnce("100500 samples");
  }

  private static List<List<String>> idsAndClusters(Stream<String> lines) {
    return lines.map(line -> List.of(line.split("\t", 3)).subList(0, 2)).toList();
  }
}
