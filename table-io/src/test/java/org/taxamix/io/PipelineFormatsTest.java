package org.taxamix.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.taxamix.io.Examples.cells;
import static org.taxamix.io.Examples.read;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.data.InputException;

class PipelineFormatsTest {
  private static final String TWO_SAMPLES = "A,3,1 / B,0,4";

  private static ReadOptions.Builder at(String rank) {
    return ReadOptions.builder().rank(rank);
  }

  @Test
  void krakenCountsEachReadOnceAndSaysWhatIsLeftOut() {
    Reading reading = read(Examples.KRAKEN);
    assertThat(cells(reading)).isEqualTo("sample_id,Blautia,Dorea / S1,50,30");
    assertThat(reading.notes())
        .contains(
            "S1.txt: left out 10 reads: unclassified", "S1.txt: left out 10 reads: with no genus");
    assertThat(cells(read(Examples.KRAKEN, at("species"))))
        .isEqualTo("sample_id,Blautia obeum / S1,40");
  }

  @Test
  void krakenMayHaveMinimizerColumnsAndNestedGenera() {
    String report = Examples.KRAKEN.replace("G1", "G").replaceAll("\t([A-Z]\t)", "\t99\t98\t$1");
    assertThat(cells(read(report))).isEqualTo("sample_id,Blautia,Dorea / S1,50,30");
  }

  @Test
  void krakenKeepsHomonymsApart() {
    String report = Examples.KRAKEN + "1\t1\t0\tD\t3\t  Eukaryota\n1\t1\t1\tG\t30\t    Dorea\n";
    assertThat(read(report).table().taxa()).containsExactly("Blautia", "Dorea", "Eukaryota;Dorea");
  }

  @Test
  void krakenCutOffInALineIsRefused() {
    assertThatThrownBy(() -> read(Examples.KRAKEN + "1.0\t5\t")).hasMessageContaining("line 8");
  }

  @Test
  void mothurNeedsALabelWhenItHasSeveral() {
    assertThatThrownBy(() -> read(Examples.MOTHUR))
        .hasMessageContainingAll("--label", "'unique'", "'0.03'");
    assertThat(cells(read(Examples.MOTHUR, ReadOptions.builder().label("0.03"))))
        .isEqualTo("sample_id,Otu1,Otu2 / A,6,0 / B,2,7");
  }

  @Test
  void brackenGivesItsNewEstimates() {
    assertThat(cells(read(Examples.BRACKEN, at("genus"))))
        .isEqualTo("sample_id,Blautia,Dorea / S1,60,40");
    assertThatThrownBy(() -> read(Examples.BRACKEN, at("family"))).hasMessageContaining("--rank");
    assertThat(
            cells(
                read(
                    "name\ttaxonomy_id\ttaxonomy_lvl\tA.bracken_num\tA.bracken_frac\nDorea\t20\tG\t7\t1.0")))
        .isEqualTo("sample_id,Dorea / A,7");
  }

  @Test
  void metaphlanGivesOneRank() {
    Reading reading = read(Examples.METAPHLAN);
    assertThat(cells(reading))
        .isEqualTo("sample_id,k__Bacteria|g__Blautia,k__Bacteria|g__Dorea / S1,600,250");
    assertThat(reading.notes()).contains("S1.txt: left out 50 reads: with no row at that rank");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#clade_name\trelative_abundance\n",
        "#SampleID\tMetaphlan2_Analysis\n",
        "clade_name\tS1\n",
        "ID\tS1\n",
        ""
      })
  void metaphlanPercentagesNeedADepth(String header) {
    String profile =
        header + "k__B\t100.0\nk__B|p__F\t100.0\nk__B|p__F|g__X\t75.0\nk__B|p__F|g__Y\t25.0\n";
    assertThatThrownBy(() -> read(profile)).hasMessageContaining("--depth");
    assertThat(cells(read(profile, ReadOptions.builder().depth(40L)))).endsWith("S1,30,10");
  }

  @Test
  void taxpastaAddsUpDescendants() {
    assertThat(cells(read(Examples.TAXPASTA)))
        .isEqualTo("sample_id,Bacteria,Blautia,Blautia obeum / A,1,2,30 / B,0,0,4");
    assertThat(cells(read(Examples.TAXPASTA, at("genus"))))
        .isEqualTo("sample_id,Blautia / A,32 / B,4");
    assertThat(
            cells(
                read(
                    "taxonomy_id\tlineage\tA\n12\tBacteria;Blautia;Blautia obeum\t3", at("genus"))))
        .isEqualTo("sample_id,Blautia / A,3");
    assertThat(cells(read("taxonomy_id\tcount\tsample\n0\t9\tA\n12\t3\tA")))
        .isEqualTo("sample_id,12 / A,3");
    assertThat(cells(read("taxonomy_id\tcount\n0\t9\n12\t3"))).isEqualTo("sample_id,12 / S1,3");
  }

  @Test
  void emuAddsEstimatesBeforeRounding() {
    assertThat(cells(read(Examples.EMU))).endsWith("S1,10,10,6");
    assertThat(cells(read(Examples.EMU, at("genus")))).isEqualTo("sample_id,Blautia / S1,21");
    assertThat(cells(read("genus\tfamily\tA\tB\nDorea\tL\t200.5\t\n\tL\t3\t4")))
        .isEqualTo("sample_id,Dorea / A,201 / B,0");
  }

  @Test
  void epi2meHasAKingdomAndATotal() {
    assertThat(cells(read(Examples.EPI2ME, at("genus")))).endsWith(";Blautia / barcode01,8");
    assertThat(cells(read(Examples.EPI2ME, at("phylum"))))
        .isEqualTo("sample_id,Bacteria;Bacillati;Bacillota / barcode01,8");
  }

  @Test
  void barplotMetadataAreNotTaxa() {
    assertThat(cells(read(Examples.BARPLOT)))
        .isEqualTo("sample_id,k__Bacteria;g__Blautia,Unassigned;__ / " + TWO_SAMPLES);
  }

  @Test
  void jsonSamplesComeAsLinesOrAnArray() {
    Reading reading = read(Examples.JSON_LINES);
    assertThat(cells(reading)).isEqualTo("sample_id,Blautia,Dorea / " + TWO_SAMPLES);
    assertThat(reading.facts().get(0).subjectId()).isEqualTo("P7");
    assertThat(cells(read("[" + Examples.JSON_LINES.strip().replace('\n', ',') + "]")))
        .isEqualTo(cells(reading));
    assertThatThrownBy(() -> read(Examples.JSON_LINES.repeat(2)))
        .hasMessageContainingAll("line 3", "duplicate");
  }

  @Test
  void biomIsTheSameInEveryContainer() throws IOException {
    String dense =
        Examples.BIOM_JSON
            .replace("sparse", "dense")
            .replace("[[0, 0, 3], [1, 0, 1.0], [1, 1, 4]]", "[[3, 0], [1, 4]]");
    for (byte[] content :
        List.of(
            Examples.BIOM_JSON.getBytes(UTF_8),
            dense.getBytes(UTF_8),
            Examples.biomHdf5(),
            Examples.gzip(Examples.biomHdf5()))) {
      assertThat(cells(read(content))).isEqualTo("sample_id,o1,o2 / " + TWO_SAMPLES);
      assertThat(cells(Tables.read("t", content, at("genus").build())))
          .isEqualTo("sample_id,k__Bacteria;g__Blautia / A,4 / B,4");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[2, 1, 4]|no position",
        "[1, 0, 4]|two counts",
        "[1, 1, -4]|negative",
        "[1, 1]|count"
      })
  void biomWithABadCellIsRefused(String cell, String cause) {
    assertThatThrownBy(() -> read(Examples.BIOM_JSON.replace("[1, 1, 4]", cell)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "FeatureTable[Composition],pseudocount",
    "FeatureTable[RelativeFrequency],--depth",
    "FeatureTable[PresenceAbsence],PresenceAbsence",
    "FeatureData[Taxonomy],--taxonomy"
  })
  void onlyAnArtifactOfFrequenciesHoldsCounts(String type, String cause) throws IOException {
    byte[] counts =
        Examples.artifact("FeatureTable[Frequency]", "feature-table.biom", Examples.biomHdf5());
    byte[] other = Examples.artifact(type, "feature-table.biom", Examples.biomHdf5());
    assertThat(cells(read(counts))).endsWith(TWO_SAMPLES);
    assertThatThrownBy(() -> read(other))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void toolTablesAreRecognisedInAnyColumnOrder() {
    assertThat(
            cells(read("name,taxonomy_id,A,total,remark\nunclassified,0.0,5,5,a\nDorea,3.0,2,2,b")))
        .isEqualTo("sample_id,Dorea / A,2");
    assertThat(
            cells(read("genus,b1,total,tax\nDorea,5,5,B;Dorea\nUnknown,2,2,Unclassified;Unknown")))
        .isEqualTo("sample_id,B;Dorea / b1,5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "taxlevel,taxon,daughterlevels,A / 0,Root,1,5|statistics, not samples",
        "taxon,reads,taxReads,kmers / root,5,0,3|statistics, not samples",
        "C,r1,562,150,562:10 / U,r2,0,150,0:10|--report"
      })
  void otherFilesOfTheSameToolsAreRefused(String text, String remedy) {
    assertThatThrownBy(() -> read(text.replace(" / ", "\n"))).hasMessageContaining(remedy);
  }

  @Test
  void aChosenFormatMustFitTheContent() {
    assertThat(cells(read("a,b,c\nS,Dorea,2", ReadOptions.builder().format("long"))))
        .isEqualTo("sample_id,Dorea / S,2");
    assertThatThrownBy(() -> read(Examples.CSV, ReadOptions.builder().format("kraken2")))
        .hasMessageContaining("--format kraken2");
  }

  @Test
  void refusesPastItsLimits() throws IOException {
    byte[] large = ("sample,A\nx,1" + "\n".repeat(100_000)).getBytes(UTF_8);
    ReadOptions small = ReadOptions.builder().maxBytes(10_000).build();
    for (byte[] content :
        List.of(large, Examples.gzip(large), Examples.zip(Map.of("xl/a", large)))) {
      assertThatThrownBy(() -> Tables.read("t", content, small))
          .hasMessageContaining("10000 bytes");
    }
    assertThatThrownBy(() -> read("{\"a\":" + "[".repeat(100))).hasMessageContaining("nesting");
    assertThat(read("sample,A\n" + "x".repeat(500) + ",1").table().size()).isOne();
    assertThatThrownBy(() -> read("sample,A\n" + "x".repeat(501) + ",1"))
        .hasMessageContaining("500 characters");
  }

  @Test
  void optionsAreChecked() {
    for (ThrowingCallable options :
        List.<ThrowingCallable>of(
            () -> at("tribe"),
            () -> at("genus").samples("up"),
            () -> at("genus").format("pdf"),
            () -> at("genus").depth(0L))) {
      assertThatThrownBy(options).isInstanceOf(InputException.class).hasMessageStartingWith("--");
    }
  }
}
