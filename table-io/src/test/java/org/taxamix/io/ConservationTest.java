package org.taxamix.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** No reader loses or doubles a read without saying so. */
class ConservationTest {
  private static final Pattern LEFT_OUT =
      Pattern.compile(": (?:left out|rounding (lost|added)) (\\d+) reads");

  @Property(seed = "26", tries = 60)
  void readsKeptAndReadsLeftOutAreThoseOfTheFile(@ForAll long seed, @ForAll boolean atGenus) {
    Community sample = Community.random(new Random(seed));
    ReadOptions.Builder options = ReadOptions.builder().rank(atGenus ? "genus" : null);
    check(sample.withUnclassified(), options, sample.all());
    check(sample.withoutUnclassified(), options, sample.classified());
    check(sample.withoutLineages(), ReadOptions.builder(), sample.classified());
    check(sample.ofShares(), options.depth(sample.classified()), sample.classified());
  }

  @Property(seed = "26", tries = 30)
  void readsThatRoundingLosesOrAddsAreCounted(@ForAll long seed) {
    long[] quarters = new Random(seed).longs(12, 100, 4000).toArray();
    quarters[0] += 4 - LongStream.of(quarters).sum() % 4;
    String table =
        IntStream.range(0, quarters.length)
            .mapToObj(taxon -> "t" + taxon + "\t" + quarters[taxon] / 4.0 + "\n")
            .collect(Collectors.joining("", "taxon\tA\n", ""));
    check(Map.of("wide", table), ReadOptions.builder(), LongStream.of(quarters).sum() / 4);
  }

  /** Each key starts with the format that must read its text. */
  private static void check(Map<String, String> texts, ReadOptions.Builder options, long inFile) {
    texts.forEach(
        (layout, text) -> {
          Reading reading = Examples.read(text, options.format(null));
          assertThat(Examples.read(text, options.format(layout.split("/")[0])).notes())
              .as(layout)
              .isEqualTo(reading.notes());
          long leftOut =
              LEFT_OUT
                  .matcher(String.join("\n", reading.notes()))
                  .results()
                  .mapToLong(
                      note ->
                          ("added".equals(note.group(1)) ? -1 : 1) * Long.parseLong(note.group(2)))
                  .sum();
          assertThat(reading.table().reads(0) + leftOut)
              .as("%s: %s", layout, reading.notes())
              .isEqualTo(inFile);
        });
  }
}
