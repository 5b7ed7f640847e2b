package org.taxamix.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.taxamix.core.data.InputException;

/** Whatever happens to a valid file, reading it ends in a table or in a message for its owner. */
class MutatedInputTest {
  private static final List<String> TEXTS =
      List.of(
          Examples.CSV,
          Examples.KRAKEN,
          Examples.MOTHUR,
          Examples.BRACKEN,
          Examples.METAPHLAN,
          Examples.TAXPASTA,
          Examples.EMU,
          Examples.EPI2ME,
          Examples.BARPLOT,
          Examples.LONG,
          Examples.JSON_LINES,
          Examples.BIOM_JSON,
          "A B\nOTU1 1 2\nOTU2 3 4\n",
          "#OTU ID\tA\ttaxonomy\no1\t1.0\tk__B; g__X\no2\t2.0\tB;P\n");
  private static final List<String> INSERTS =
      List.of(
          "\t",
          ",",
          ";",
          "|",
          "\n",
          "\"",
          "#",
          "-",
          ".",
          " ",
          "[",
          "]",
          "{",
          "}",
          "0",
          "1e999",
          "99999999999",
          "null",
          "Total",
          "\0",
          "\377",
          "__",
          "sample",
          "count",
          "genus");
  private static final List<ReadOptions> OPTIONS =
      List.of(
          ReadOptions.DEFAULTS,
          ReadOptions.builder().label("0.03").rank("genus").build(),
          ReadOptions.builder().label("unique").samples("rows").depth(100L).build());

  @Property(seed = "1", tries = 400)
  void text(@ForAll long seed) {
    Random random = new Random(seed);
    TEXTS.forEach(text -> check(mutate(text.getBytes(UTF_8), random), random));
  }

  @Property(seed = "5", tries = 200)
  void everyLayout(@ForAll long seed) {
    Random random = new Random(seed);
    Layouts table = Layouts.random(random, 2);
    Stream.of(table.ofReads(), table.ofFeatures(), table.ofPercentages(), table.ofOneSample())
        .flatMap(texts -> texts.values().stream())
        .forEach(text -> check(mutate(text.getBytes(UTF_8), random), random));
  }

  @Property(seed = "6", tries = 60)
  void otherCompressions(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    check(mutate(LayoutsTest.compress(Examples.KRAKEN, "bzip2"), random), random);
    check(mutate(LayoutsTest.compress(Examples.KRAKEN, "xz"), random), random);
    check(mutate(Examples.zip(Map.of("S1.txt", Examples.KRAKEN.getBytes(UTF_8))), random), random);
  }

  @Property(seed = "2", tries = 100)
  void gzip(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    check(mutate(Examples.gzip(Examples.KRAKEN.getBytes(UTF_8)), random), random);
  }

  @Property(seed = "3", tries = 200)
  void hdf5AndArtifact(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] biom = Examples.biomHdf5();
    check(
        mutate(Examples.artifact("FeatureTable[Frequency]", "feature-table.biom", biom), random),
        random);
    check(mutate(biom, random), random);
    // Unlike insertions, this leaves the file's addresses valid, so reading gets further.
    biom[random.nextInt(biom.length)] = (byte) random.nextInt();
    check(biom, random);
  }

  @Property(seed = "4", tries = 150)
  void workbook(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] workbook = Examples.workbook(sheet -> sheet.value(1, 2, 1));
    check(mutate(workbook, random), random);
    Map<String, byte[]> members = new HashMap<>();
    try (ZipArchiveInputStream in = new ZipArchiveInputStream(new ByteArrayInputStream(workbook))) {
      for (ZipArchiveEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        byte[] member = in.readAllBytes();
        members.put(entry.getName(), random.nextInt(4) == 0 ? mutate(member, random) : member);
      }
    }
    check(Examples.zip(members), random);
  }

  private static byte[] mutate(byte[] content, Random random) {
    StringBuilder text = new StringBuilder(new String(content, ISO_8859_1));
    for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
      int from = random.nextInt(text.length());
      int to = Math.min(text.length(), from + 1 + random.nextInt(random.nextBoolean() ? 3 : 40));
      switch (random.nextInt(6)) {
        case 0 -> text.setLength(from);
        case 1 -> text.delete(from, to);
        case 2 -> text.insert(random.nextInt(text.length()), text.substring(from, to));
        case 3 -> text.setCharAt(from, (char) random.nextInt(256));
        default -> text.insert(from, INSERTS.get(random.nextInt(INSERTS.size())));
      }
    }
    return text.toString().getBytes(ISO_8859_1);
  }

  private static void check(byte[] content, Random random) {
    ReadOptions options = OPTIONS.get(random.nextInt(OPTIONS.size()));
    assertTimeoutPreemptively(
        Duration.ofMinutes(1),
        () -> {
          try {
            Reading reading = Tables.read("upload", content, options);
            assertThat(reading.facts()).isNotEmpty().hasSize(reading.table().size());
          } catch (InputException e) {
            assertThat(e.getMessage())
                .startsWith("upload")
                .endsWith(".")
                .doesNotContain("Exception", "\n", "Memory ran out");
          }
        });
  }
}
