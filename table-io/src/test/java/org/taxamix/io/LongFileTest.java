package org.taxamix.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.io.internal.table.ParsedTable;

/** A long file is read in blocks, and must come out as if it were read whole. */
class LongFileTest {
  private static final int SAMPLES = 3 * ParsedTable.BLOCK + 1;

  @TempDir Path folder;

  private Path file(String name, String header, IntFunction<String> line) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        IntStream.range(0, SAMPLES).mapToObj(line).collect(Collectors.joining("\n", header, "\n")));
  }

  private static Map<String, Map<String, Long>> cells(List<Reading> blocks) {
    Map<String, Map<String, Long>> cells = new LinkedHashMap<>();
    for (Reading block : blocks) {
      for (int i = 0; i < block.table().size(); i++) {
        assertThat(cells.put(block.table().sampleId(i), block.table().counts(i))).isNull();
      }
    }
    return cells;
  }

  private static List<Reading> blocks(Path file) {
    List<Reading> blocks = new ArrayList<>();
    Reading last = Tables.read(List.of(file), ReadOptions.DEFAULTS, blocks::add);
    blocks.add(last);
    return blocks;
  }

  @Test
  void theLastSampleIsNotJudgedAloneAndNotesAddUp() throws IOException {
    // Alone, the last sample would pass for percentages, and its sum for a taxon.
    Path file =
        file(
            "t.tsv",
            "sample_id\tAlpha\tBeta\tGamma\tEverything\n",
            i -> {
              int first = i == SAMPLES - 1 ? 30 : 200 + i;
              return "s%d\t%d\t15\t5\t%d".formatted(i, first, first + 20);
            });
    List<Reading> blocks = blocks(file);
    assertThat(blocks)
        .extracting(block -> block.table().size())
        .containsExactly(10_000, 10_000, 10_001);
    Map<String, Map<String, Long>> cells = cells(blocks);
    assertThat(cells.get("s30000")).isEqualTo(Map.of("Alpha", 30L, "Beta", 15L, "Gamma", 5L));
    long reads =
        cells.values().stream().flatMap(row -> row.values().stream()).mapToLong(n -> n).sum();
    Reading whole = Tables.read(List.of(file), ReadOptions.DEFAULTS);
    assertThat(cells(List.of(whole))).isEqualTo(cells);
    assertThat(blocks.get(2).notes())
        .isEqualTo(whole.notes())
        .satisfiesExactly(
            size -> assertThat(size).endsWith("30001 samples, 3 taxa, " + reads + " reads"),
            total -> assertThat(total).endsWith("doubled " + reads + " reads"));
  }

  @Test
  void jsonMayBringNewTaxaInAnyBlock() throws IOException {
    Path file =
        file(
            "t.jsonl",
            "",
            i ->
                "{\"sampleId\":\"s%d\",\"counts\":{\"t%d\":%d}}"
                    .formatted(i, i / 7000, 1L + 3_000_000L * i));
    Map<String, Map<String, Long>> cells = cells(blocks(file));
    assertThat(cells).hasSize(SAMPLES);
    IntStream.range(0, SAMPLES)
        .forEach(
            i ->
                assertThat(cells.get("s" + i))
                    .isEqualTo(Map.of("t" + i / 7000, 1L + 3_000_000L * i)));
  }

  @Test
  void anIdOfAnEarlierBlockIsStillADuplicate() throws IOException {
    Path file =
        file(
            "t.tsv",
            "sample_id\tAlpha\tBeta\n",
            i -> "s%d\t%d\t7".formatted(i % (SAMPLES - 1), 200 + i));
    assertThatThrownBy(() -> blocks(file)).hasMessageContainingAll("t.tsv", "'s0' is a duplicate");
  }
}
