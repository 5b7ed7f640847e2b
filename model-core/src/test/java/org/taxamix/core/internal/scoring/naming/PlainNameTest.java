package org.taxamix.core.internal.scoring.naming;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.model.FitOptions;

class PlainNameTest {
  @ParameterizedTest
  @CsvSource({
    "Bacteroides, bacteroides,",
    "d__Bacteria;p__Bacteroidota;f__Bacteroidaceae;g__Phocaeicola_A_858004, bacteroides,",
    "d__Bacteria;f__Lachnospiraceae;g__Blautia_A;s__, blautia,",
    "g__Clostridium_G, clostridium,",
    "Bacteria;Bacteroidetes;Bacteroidia;Bacteroidales;Prevotellaceae;Prevotella 7, prevotella,",
    "D_0__Bacteria;D_4__Lachnospiraceae;D_5__[Ruminococcus] torques group, ruminococcus,",
    "Clostridium_sensu_stricto_1, clostridium,",
    "Bacteria;Firmicutes;Bacilli;Bacillales;Family XI;Gemella, gemella,",
    "Bacteria(100);Bacteroidaceae(100);Bacteroides(97);, bacteroides,",
    "'d:Bacteria,f:Bacteroidaceae,g:Bacteroides', bacteroides,",
    "Candidatus Saccharimonas, saccharimonas,",
    "Bacteroides_unclassified, bacteroides,",
    "Escherichia-Shigella, enterobacteriaceae,",
    "k__Bacteria;f__Enterobacteriaceae;g__, enterobacteriaceae,",
    "Limosilactobacillus reuteri, lactobacillus, lactobacillus reuteri",
    "k__Bacteria|g__Phocaeicola|s__Phocaeicola_vulgatus|t__SGB1814, bacteroides, bacteroides vulgat",
    "k__Bacteria; g__Bacteroides; s__vulgatus, bacteroides, bacteroides vulgat",
    "Fannyhessea;vaginae, atopobium, atopobium vagina",
    "g__Prevotella;s__uncultured_bacterium, prevotella,",
    "Prevotella sp. 885, prevotella,"
  })
  void everyDatabasesSpellingComesToOnePlainName(String name, String genus, String species) {
    assertThat(PlainName.parse(name))
        .extracting(PlainName::genus, PlainName::species)
        .containsExactly(genus, species);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "k__Bacteria;f__Lachnospiraceae;g__",
        "unclassified_Lachnospiraceae",
        "Bacteria;Firmicutes;Clostridia",
        "Bacteria;Lachnospiraceae;Lachnospiraceae NK4A136 group",
        "Bacteria;Oscillospiraceae;UCG-005",
        "f__Lachnospiraceae;g__uncultured",
        "f__Oscillospiraceae|g__GGB9715",
        "o_Bacteroidales",
        "Firmicutes_phylum",
        "[Eubacterium] hallii group",
        "[Clostridium] innocuum group",
        "Clostridium XlVa",
        "f__Lachnospiraceae;g__Clostridium",
        "TACGTAGGGTGCAAGCGTTAATCGGAATTACTGGGCGTAAAGCG",
        "ASV12",
        "taxon_12",
        "4f1c0a9e7d",
        "Other",
        ";;",
        ""
      })
  void codesPlaceholdersAndHigherRanksHaveNoGenus(String name) {
    assertThat(PlainName.parse(name).genus()).isNull();
  }

  @Property(tries = 3000, seed = "1")
  void anyTextIsReadAndAnyGenusNameIsShorter(@ForAll long seed) {
    String[] parts = {
      ";",
      "|",
      ",",
      " ",
      "_",
      "g__",
      "s__",
      "D_5__",
      "D_99999999999__",
      "g:",
      "[",
      "(97)",
      "Blautia",
      "Bacteria",
      "coli",
      "Lachnospiraceae",
      "unclassified",
      "A",
      "\u00a0",
      "\"",
      "é"
    };
    String name =
        new SplittableRandom(seed)
            .ints(1 + Math.floorMod(seed, 8), 0, parts.length)
            .mapToObj(part -> parts[part])
            .collect(Collectors.joining());
    assertThat(Objects.requireNonNullElse(PlainName.parse(name).genusName(), "").length())
        .isLessThan(name.length());
  }

  @ParameterizedTest
  @CsvSource({
    "Homo sapiens, true",
    "Eukaryota;Chordata;Mammalia;Primates;Hominidae;Homo, true",
    "k__Bacteria;p__Cyanobacteria;c__Chloroplast;o__Chlorophyta;f__;g__, true",
    "Bacteria;Proteobacteria;Alphaproteobacteria;Rickettsiales;Mitochondria, true",
    "k__Bacteria;f__mitochondria;g__Zea, true",
    "unclassified_Streptophyta, true",
    "Mus_musculus, true",
    "k__Bacteria;f__Rikenellaceae;g__human, false",
    "k__Bacteria;g__Helicobacter;s__felis, false",
    "Streptococcus canis, false",
    "Bos taurus papillomavirus 7, false",
    "Bosea, false",
    "Bacteria;Cyanobacteria/Chloroplast;Cyanobacteria;Synechococcus, false"
  })
  void hostsAndOrganellesAreOffTargetAndTheirNamesakesAreNot(String name, boolean off) {
    assertThat(new OffTarget(FitOptions.DEFAULT_OFF_TARGET).covers(name)).isEqualTo(off);
  }
}
