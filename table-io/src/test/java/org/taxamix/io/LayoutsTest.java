package org.taxamix.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.TaxonName;

class LayoutsTest {
  private static final Layouts TABLE = Layouts.random(new Random(1), 3);

  @Property(seed = "1", tries = 60)
  void everyLayoutGivesTheSameCountsBack(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 70) int samples,
      @ForAll boolean windows) {
    Layouts table = Layouts.random(new Random(seed), samples);
    check(table.ofReads(), ReadOptions.builder(), table.counts(), windows);
    check(table.ofFeatures(), ReadOptions.builder().rank("genus"), table.counts(), windows);
    check(table.ofPercentages(), ReadOptions.builder().depth(1000L), table.counts(), windows);
    check(table.ofOneSample(), ReadOptions.builder(), Arrays.copyOf(table.counts(), 1), windows);
  }

  private static void check(
      Map<String, String> texts, ReadOptions.Builder options, long[][] counts, boolean windows) {
    texts.forEach(
        (layout, text) -> {
          String saved = windows ? "\ufeff" + text.replace("\n", "\r\n") : text;
          Reading read = Tables.read(layout + "/S1.txt", saved.getBytes(UTF_8), options.build());
          assertThat(byGenus(read.table())).as(layout).isDeepEqualTo(counts);
        });
  }

  private static long[][] byGenus(CountTable table) {
    long[][] counts = new long[table.size()][Layouts.GENERA.size()];
    for (int s = 0; s < table.size(); s++) {
      long[] own = counts[s];
      assertThat(table.sampleId(s)).isEqualTo(Layouts.id(s));
      table
          .counts(s)
          .forEach(
              (taxon, reads) -> {
                String genus = TaxonName.parse(taxon).label();
                assertThat(genus).isIn(Layouts.GENERA);
                own[Layouts.GENERA.indexOf(genus)] += reads;
              });
    }
    return counts;
  }

  @Test
  void percentagesAreRefusedWithoutADepth() {
    TABLE
        .ofPercentages()
        .forEach(
            (layout, text) ->
                assertThatThrownBy(() -> Examples.read(text), layout)
                    .hasMessageContaining("--depth"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz"})
  void compressedFilesAreReadWithinTheSizeLimit(String method) throws IOException {
    String text = TABLE.ofReads().get("wide");
    assertThat(byGenus(Examples.read(compress(text, method)).table()))
        .isDeepEqualTo(TABLE.counts());
    byte[] large = compress(text + "\n".repeat(100_000), method);
    assertThatThrownBy(
            () -> Tables.read("t", large, ReadOptions.builder().maxBytes(10_000).build()))
        .hasMessageContaining("10000 bytes");
  }

  static byte[] compress(String text, String method) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(method, bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @Test
  void theFilesOfAZipArchiveAreMerged() throws IOException {
    Map<String, byte[]> files =
        new HashMap<>(Map.of("__MACOSX/._S1", new byte[9], "run/.DS_Store", new byte[9]));
    for (int s = 0; s < 3; s++) {
      String report = new Layouts(new long[][] {TABLE.counts()[s]}).ofOneSample().get("Kraken");
      files.put("run/" + Layouts.id(s) + ".kreport", report.getBytes(UTF_8));
    }
    assertThat(byGenus(Examples.read(Examples.zip(files)).table())).isDeepEqualTo(TABLE.counts());
    files.put("run/S4.kreport", new byte[0]);
    assertThatThrownBy(() -> Examples.read(Examples.zip(files)))
        .hasMessageStartingWith("S1.bin: run/S4.kreport: ");
  }
}
