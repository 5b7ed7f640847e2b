package org.taxamix.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.taxamix.io.Examples.cells;
import static org.taxamix.io.Examples.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;

/** Inputs that could be read in a wrong way without anyone noticing. */
class MisreadingTest {
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "sheet", ".csv"), text);
  }

  @Test
  void readsThatWereClassifiedNoFurtherAreNotAClade() {
    assertThat(cells(read("taxon,A,B\nk__B|p__F,5,90\nk__B|p__F|g__X,40,7\nk__B|p__F|g__Y,3,1\n")))
        .isEqualTo("sample_id,k__B|p__F,k__B|p__F|g__X,k__B|p__F|g__Y / A,5,40,3 / B,90,7,1");
  }

  @Test
  void nestingThatMayBeChanceIsWarnedOf() {
    Reading reading = read("taxon,A\nBacteria,50\nBacteria;Bacillota,7\n");
    assertThat(reading.table().reads(0)).isEqualTo(57);
    assertThat(reading.notes()).anyMatch(note -> note.contains("may include their reads"));
  }

  @Test
  void aNestedTableThatStopsAboveGenusIsReadAtItsFinestRank() {
    Reading reading =
        read("taxon,A,B\nBacteria,9,5\nBacteria|Bacillota,6,5\nBacteria|Bacteroidota,3,0\n");
    assertThat(cells(reading))
        .isEqualTo("sample_id,Bacteria|Bacillota,Bacteria|Bacteroidota / A,6,3 / B,5,0");
    assertThat(reading.notes()).anyMatch(note -> note.contains("phylum rank only"));
  }

  @Test
  void mothursSummaryMayQuotePartOfAName() {
    String summary =
        "taxlevel\ttaxon\tdaughterlevels\ttotal\n0\tRoot\t1\t5\n1\tBacteria\t1\t5\n2\t\"X\"_unclassified\t0\t5\n";
    assertThat(cells(read(summary, ReadOptions.builder().rank("phylum"))))
        .isEqualTo("sample_id,Bacteria;X_unclassified / S1,5");
  }

  @Test
  void rarefiedCountsAreCounts() {
    assertThat(read("taxon,A,B\nBlautia,999990,400000\nDorea,10,600000\n").table().reads(1))
        .isEqualTo(1_000_000);
  }

  @Test
  void theDomainIsFoundWhereKrakenGivesItNoCode() {
    String report = Examples.KRAKEN.replace("\tD\t", "\tR2\t");
    assertThat(cells(read(report, ReadOptions.builder().rank("domain"))))
        .isEqualTo("sample_id,Bacteria / S1,85");
    assertThatThrownBy(() -> read(report, ReadOptions.builder().rank("order")))
        .hasMessageContainingAll("order rank", "--rank");
  }

  @Test
  void aProfileOfNothingIsAnEmptySample() {
    assertThat(
            cells(
                read(
                    "#SampleID\tMetaphlan2_Analysis\nunclassified\t100.0\n",
                    ReadOptions.builder().depth(9L))))
        .isEqualTo("sample_id / S1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '"',
      value = {
        "taxon,baseMean,log2FoldChange,padj / Blautia,9,2,1~'baseMean', 'log2FoldChange', 'padj'",
        "taxon,reads,percent / Blautia,900,90 / Dorea,100,10~'reads', 'percent'",
        "taxon,rank,A / Bacillota,phylum,9 / Blautia,genus,6 / Dorea,genus,3~contain each other",
        "taxon,A,A_pct / Blautia,900,90 / Dorea,100,10~'A_pct'",
        "taxonomy_id,A / 2,100000000 / 816,55000010 / 838,44999990~--add-lineage",
        "Representative_Sequence\ttotal\tA\tB / q1\t9\t1,5\t2,3~do not add up",
        "#Compressed Format: x / B\tA\ttotal\tRepresentative_Sequence / 2,3\t1,5\t8\tq1~as mothur wrote it",
        "@r1 / ACGTACGT / + / IIIIIIII~sequences",
        ">asv1 / ACGTACGTACGT~sequences",
        "%PDF-1.7 / x~not a table",
        "<!DOCTYPE html> / <p>Not found</p>~web page",
        "((a:0.1,b:0.2):0.3,c:0.4);~tree",
        "Notes on the run / It went well, all told / Nothing to add, really~count table"
      })
  void whatIsNoCountTableIsRefusedWithItsCause(String text, String cause) {
    assertThatThrownBy(() -> read(text.replace(" / ", "\n") + "\n"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aSintaxFileGivesTheLineagesAboveItsCutOff() throws IOException {
    Path sintax =
        file(
            "o0\t\t\t\no1;size=9;\td:Bacteria(1.00),g:Dorea(0.99)\t+\td:Bacteria,g:Dorea\no2\td:Bacteria(1.00),g:Dorea(0.20)\t+\td:Bacteria\n");
    assertThat(cells(read("#OTU ID,A\no0,1\no1,5\no2,3\n", ReadOptions.builder().taxonomy(sintax))))
        .isEqualTo("sample_id,Unassigned,d__Bacteria;g__Dorea,d__Bacteria / A,1,5,3");
  }

  @Test
  void eachSampleCanHaveItsOwnDepth() throws IOException {
    String shares = "taxon,X1.a,B\nBlautia,0.25,0.5\nDorea,0.75,0.5\n";
    ReadOptions.Builder options = ReadOptions.builder().depthColumn("reads");
    assertThat(cells(read(shares, options.metadata(file("id,reads\n1-a,400\nB,1e+05\n")))))
        .isEqualTo("sample_id,Blautia,Dorea / X1.a,100,300 / B,50000,50000");
    options.metadata(file("id,reads\n1-a,400\nB,NA\n"));
    assertThatThrownBy(() -> read(shares, options))
        .hasMessageContainingAll("'B'", "'NA'", "'reads'");
  }

  @Test
  void idsThatRRewroteMatchOnlyWhereThatIsUnambiguous() throws IOException {
    Path sheet = file("id,subject\n7-a,P1\nb-1,P2\nb 1,P3\nc.2,P4\n");
    Reading reading =
        read("taxon,X7.a,b.1,c-2\nBlautia,1,2,3\n", ReadOptions.builder().metadata(sheet));
    assertThat(reading.facts())
        .extracting(SampleFacts::subjectId)
        .containsExactly("P1", null, "P4");
    assertThat(reading.notes()).anyMatch(note -> note.contains("2 ids that R rewrote"));
  }

  @Test
  void aCountTableIsNoLabels() throws IOException {
    Path counts = file("sample_id,Blautia,Dorea\nA,1,2\nB,1,5\n");
    assertThatThrownBy(() -> Labels.read(counts)).hasMessageContaining("count table");
  }

  @Test
  void aSampleSheetSaysWhichColumnGaveTheLabels() throws IOException {
    Path sheet =
        file("id,barcode,site\nA,b1,gut\nB,b2,Gut\nC,b3,skin\nD,b4,gut\nE,b5,gut\nF,b6,gut\n");
    assertThatThrownBy(() -> Labels.read(sheet))
        .hasMessageContainingAll("'barcode'", "--label-column", "'site'");
    assertThatThrownBy(() -> Labels.read(sheet, "place"))
        .hasMessageContainingAll("'place'", "'site'");
    Labels labels = Labels.read(sheet, "Site");
    assertThat(labels.of(read("taxon,C\nBlautia,1\n").table())).isEqualTo(Map.of("C", "skin"));
    assertThat(String.join("\n", labels.notes())).contains("the column 'site'", "'gut' and 'Gut'");
  }
}
