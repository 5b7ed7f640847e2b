package org.taxamix.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileKindTest {
  private static List<FileKind> kinds(String... texts) {
    return FileKind.of(
        Stream.of(texts)
            .map(
                text ->
                    new NamedFile(
                        "file", text.replace('|', '\n').replace(' ', '\t').getBytes(UTF_8)))
            .toList(),
        ReadOptions.DEFAULTS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '=',
      value = {
        "TABLE=sample_id Bacteroides Prevotella|a 1 2",
        "TABLE=sample_id subject day Bacteroides Prevotella|a P1 3 1 2",
        "TABLE=sample_id Bacteroides Prevotella|a 0.5 -1",
        "TABLE=sample_id t1 t2 t3|a 1 2 3",
        "TABLE=OTU a b taxonomy|x 1 2 k__Bacteria;p__Firmicutes",
        "TABLE=sample taxon count|a Blautia 4",
        "TABLE=",
        "SHEET=sample_id subject|a P1",
        "SHEET=id subject day age bmi|a 1 3 40 22.5",
        "SHEET=sample_id species sex|a mouse f",
        "SHEET=sample-id site ph|#q2:types categorical numeric|a gut 6.5",
        "TAXONOMY=FeatureID Taxon Confidence|x d__Bacteria;g__Blautia 0.9",
        "TAXONOMY=OTU Size Taxonomy|Otu1 40 Bacteria(100);Firmicutes(100);",
        "TAXONOMY=ASV Kingdom Phylum Genus|x Bacteria Firmicutes Blautia"
      })
  void aFileIsKnownByItsContent(FileKind kind, String text) {
    assertThat(kinds(text == null ? "" : text)).containsExactly(kind);
  }

  @Test
  void plainNumbersBesideTaxaAreASheetUnlessThereIsOne() {
    String numbers = "sample_id dna_ng copies|a 20 7";
    String taxa = "sample_id Bacteroides Prevotella|a 1 2";

    assertThat(kinds(numbers, taxa)).containsExactly(FileKind.SHEET, FileKind.TABLE);
    assertThat(kinds(numbers, taxa, "sample_id subject|a P1"))
        .containsExactly(FileKind.TABLE, FileKind.TABLE, FileKind.SHEET);
  }
}
