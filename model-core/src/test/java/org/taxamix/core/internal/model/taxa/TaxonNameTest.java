package org.taxamix.core.internal.model.taxa;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.core.data.TaxonName;

class TaxonNameTest {
  @ParameterizedTest
  @CsvSource({
    "Bacteroides, bacteroides",
    "Bacteroides, g__Bacteroides",
    "Bacteroides, g_Bacteroides",
    "Bacteroides, D_5__Bacteroides",
    "Bacteroides, k__Bacteria; f__Bacteroidaceae; g__Bacteroides; s__",
    "Bacteroides, k__Bacteria|f__Bacteroidaceae|g__Bacteroides",
    "Bacteroides, Bacteria(100);Bacteroidaceae(100);Bacteroides(97);",
    "Escherichia-Shigella, Escherichia/Shigella",
    "Escherichia_Shigella, Escherichia.Shigella",
    "Lactobacillus_iners, g__Lactobacillus;s__iners",
    "Lactobacillus iners, g__Lactobacillus|s__Lactobacillus_iners",
    "unclassified_Lachnospiraceae, Lachnospiraceae_unclassified",
    "unclassified_Lachnospiraceae, f__Lachnospiraceae;g__",
    "unclassified_Lachnospiraceae, Bacteria;Lachnospiraceae;NA",
    "Bacteria;Lachnospiraceae;Lachnospiraceae_unclassified, f__Lachnospiraceae;__",
    "Bacteria;Ruminococcaceae;Faecalibacterium, Bacteria;Oscillospiraceae;Faecalibacterium",
    "f__Lachnospiraceae;g__uncultured, Bacteria;Lachnospiraceae;uncultured",
    "Oscillospiraceae;UCG-005, UCG_005"
  })
  void spellingsOfOneTaxonAgree(String one, String other) {
    assertThat(TaxonName.parse(one).agreesWith(TaxonName.parse(other))).isTrue();
    assertThat(TaxonName.parse(other).agreesWith(TaxonName.parse(one))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "f__Lachnospiraceae;g__uncultured, f__Ruminococcaceae;g__uncultured",
    "f__Lachnospiraceae;g__uncultured, uncultured",
    "f__Lachnospiraceae;g__uncultured, f__Lachnospiraceae;g__",
    "o__Rhodospirillales;f__uncultured;g__uncultured, o__Gaiellales;f__uncultured;g__uncultured",
    "f__Lachnospiraceae;g__, f__Ruminococcaceae;g__",
    "Bacteria;Bacillaceae;Bacillus, Eukaryota;Bacillidae;Bacillus",
    "Oscillospiraceae;UCG-004, Erysipelatoclostridiaceae;UCG-004",
    "Escherichia;coli, Campylobacter;coli",
    "g__Ruminococcus, g__[Ruminococcus]",
    "Prevotella, Prevotella_9",
    "Other, Bacteria;Other",
    "t1, t2"
  })
  void differentTaxaStayApart(String one, String other) {
    assertThat(TaxonName.parse(one).agreesWith(TaxonName.parse(other))).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "k__Bacteria;g__Bacteroides;s__, Bacteroides",
    "f__Lachnospiraceae;g__uncultured, Lachnospiraceae uncultured",
    "g__Escherichia;s__coli, Escherichia coli",
    "unclassified_Lachnospiraceae, unclassified_Lachnospiraceae",
    "__;__, __;__"
  })
  void labelIsTheShortestFormThatIdentifies(String name, String label) {
    assertThat(TaxonName.parse(name).label()).isEqualTo(label);
  }
}
