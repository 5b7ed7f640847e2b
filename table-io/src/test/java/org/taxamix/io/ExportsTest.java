package org.taxamix.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.taxamix.io.Examples.cells;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.data.TaxonName;

/** Tables of tools and archives that could pass for something else. Here " / " ends a line. */
class ExportsTest {
  private static final String KAIJU = "file\tpercent\treads\ttaxon_id\ttaxon_name";

  @TempDir Path folder;

  private static Reading read(String text, ReadOptions.Builder options) {
    return Examples.read(text.replace(" / ", "\n") + "\n", options);
  }

  private static Reading read(String text) {
    return read(text, ReadOptions.builder());
  }

  private static ReadOptions.Builder at(String rank) {
    return ReadOptions.builder().rank(rank);
  }

  private static String notes(Reading reading) {
    return String.join("\n", reading.notes());
  }

  private static List<String> labels(Reading reading) {
    return reading.table().taxa().stream().map(taxon -> TaxonName.parse(taxon).label()).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sampleID,read_count,BVAB1,g_Dialister / A,12,7,3",
        "sampleID,score,V_SIM,BVAB1,g_Dialister,read_count / A,0.9,0.9,7,3,10",
        "sampleID,read_count,BVAB1,g_Dialister,I-A_sim,V_sim,subCST,score,CST / A,10,7,3,0.2,0.9,V,0.9,V",
        "sampleID,read_count,BVAB1,g_Dialister,I-A_sim,sim_subCST,penalized_score,score,sim_CST / A,10,7,3,0.2,I-A,0.1,0.2,I"
      })
  void valenciasDepthAndResultsAreNoTaxa(String table) {
    assertThat(cells(read(table))).isEqualTo("sample_id,BVAB1,g_Dialister / A,7,3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sample,Tiefe,X,Y / A,300,100,200 / B,90,0,90",
        "taxon,A,B / X,100,0 / all,300,90 / Y,200,90",
        "sample,taxon,count / A,X,100 / A,Y,200 / A,all,300 / B,Y,90 / B,all,90"
      })
  void theSumOfTheOtherTaxaIsNoTaxon(String table) {
    Reading reading = read(table);
    assertThat(cells(reading)).isEqualTo("sample_id,X,Y / A,100,200 / B,0,90");
    assertThat(notes(reading)).contains("doubled 390 reads");
  }

  @Test
  void aSumThatMayBeChanceStaysWithItsReadsNamed() {
    Reading reading = read("sample,X,Y,Z / A,5,3,2");
    assertThat(reading.table().reads(0)).isEqualTo(10);
    assertThat(notes(reading)).contains("'X' is the sum", "5 reads count twice");
    assertThat(
            read("{\"sampleId\": \"A\", \"counts\": {\"X\": 50000, \"Y\": 30000, \"Z\": 20000}}")
                .table()
                .reads(0))
        .isEqualTo(100_000);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void featuresWithoutASpeciesAreNoParents(boolean withIds) {
    StringBuilder table =
        new StringBuilder((withIds ? "ASV," : "") + "Family,Genus,Species,A,B,C,D");
    int feature = 0;
    for (String genus : List.of("Blautia", "Dorea", "Roseburia")) {
      for (String rest : List.of("NA,90,80,70,60", "faecis,1,2,3,4")) {
        table
            .append(withIds ? " / ASV" + ++feature + "," : " / ")
            .append("Lachnospiraceae," + genus + "," + rest);
      }
    }
    assertThat(read(table.toString(), at("genus")).table().counts(0).values())
        .containsExactly(91L, 91L, 91L);
  }

  @ParameterizedTest
  @CsvSource({
    "genus,Blautia Klebsiella Lachnospiraceae_x Candida",
    "family,Lachnospiraceae Enterobacteriaceae Debaryomycetaceae",
    "class,Clostridia Gammaproteobacteria Pichiomycetes",
    "phylum,Bacillota Pseudomonadota Ascomycota"
  })
  void kaijusFullPathsGetTheirRanksFromTheirNames(String rank, String names) {
    String firmicute =
        "Bacteria;Terrabacteria group;Bacillota;Clostridia;Lachnospirales;Lachnospiraceae;";
    String table =
        Stream.of(
                firmicute + "Blautia;unclassified Blautia;Blautia sp. 7",
                "Bacteria;Pseudomonadati;Pseudomonadota;Gammaproteobacteria;Enterobacterales;Enterobacteriaceae;Klebsiella/Raoultella group;Klebsiella;Klebsiella oxytoca",
                firmicute + "Lachnospiraceae incertae sedis;[Eubacterium] rectale",
                "Eukaryota;Opisthokonta;Fungi;Dikarya;Ascomycota;saccharomyceta;Saccharomycotina;Pichiomycetes;Serinales;Debaryomycetaceae;Candida/Lodderomyces clade;Candida;Candida albicans")
            .map(
                path -> " / a.out\t1\t5\t%d\tcellular organisms;%s;".formatted(path.length(), path))
            .collect(
                Collectors.joining(
                    "", KAIJU, " / a.out\t1\t2\tNA\tcannot be assigned to a (non-viral) species"));
    Reading reading = read(table, at(rank));
    assertThat(labels(reading))
        .containsExactly(
            Stream.of(names.split(" "))
                .map(name -> name.replace("_x", " incertae sedis"))
                .toArray(String[]::new));
    assertThat(reading.table().reads(0)).isEqualTo(20);
  }

  @Test
  void kronasTextIsOneSampleOfOwnReads() {
    String dorea =
        "\troot\tcellular organisms\tBacteria\tTerrabacteria group\tBacillota\tClostridia\tLachnospirales\tLachnospiraceae\tDorea";
    Reading reading =
        read(
            "3\troot / 9" + dorea + " / 4" + dorea + "\tDorea longicatena / 7\tUnclassified",
            at("genus"));
    assertThat(labels(reading)).containsExactly("Dorea");
    assertThat(notes(reading))
        .contains("Krona text", "13 reads", "3 reads: with no domain", "7 reads: unclassified");
    assertThatThrownBy(() -> read("many\troot / 9" + dorea))
        .hasMessageContainingAll("line 1, column 1", "not a count");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name\ttaxonomy_id\ttaxonomy_lvl\tnew_est_reads / Rothia\t900\tG\t2 / Rothia\t32\tG\t8",
        KAIJU + " / S1\t1\t2\t900\tRothia / S1\t1\t8\t32\tRothia",
        "taxon,taxid,S1 / Rothia,900,2 / Rothia,32,8",
        "sample,taxon,taxid,count / S1,Rothia,900,2 / S1,Rothia,32,8",
        "taxonomy_id,name,S1 / 900,Rothia,2 / 32,Rothia,8"
      })
  void taxaOfOneNameStayApartByTheirIds(String table) {
    assertThat(cells(read(table))).isEqualTo("sample_id,Rothia (taxid 900),Rothia / S1,2,8");
  }

  @Test
  void generaOfOneNameStayApartUnderARank() {
    assertThat(
            read(
                    "name\ttaxonomy_id\ttaxonomy_lvl\tnew_est_reads / Rothia\t900\tG\t2 / Rothia\t32\tG\t8",
                    at("genus"))
                .table()
                .taxa())
        .hasSize(2);
    String taxpasta =
        "taxonomy_id,name,lineage,S1 / 7,Rothia dentocariosa,Bacteria;Rothia,8 / 9,Rothia indica,Eukaryota;Rothia,2";
    assertThat(cells(read(taxpasta, at("genus"))))
        .isEqualTo("sample_id,Rothia,Eukaryota;Rothia / S1,8,2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "#tool_version=4 / mOTU\tTaxonomy\tA / mOTUv4.0_1\tg__Dorea\t5 / mOTUv4.0_unassigned\td__;g__\t9~sample_id,mOTUv4.0_1 / A,5",
        "p__Chloroflexota\t2 / p__Bacillota\t9 / p__Bacillota|g__Dorea\t8~sample_id,p__Bacillota|g__Dorea / S1,8",
        "#SampleID\tgut 3 / unclassified\t100.0~sample_id / gut 3",
        "ID\ta\tb / #SampleID\tx\ty / unclassified\t100.0\t100.0~sample_id / a / b",
        "Representative_Sequence\ttotal / q1\t4 / q2\t6~sample_id,q1,q2 / S1,4,6",
        "#SampleID\tERR1 / sk__Bacteria\t9 / sk__Bacteria;k__;g__Dorea\t9~sample_id,sk__Bacteria,sk__Bacteria;k__;g__Dorea / ERR1,9,9",
        "tax_id,tax_level,name,nt_count,nr_count / 5,2,Dorea,9,4 / 6,1,Dorea longicatena,8,4 / -200,2,all taxa with neither,3,1 / 7,2,Blautia,,2~sample_id,Dorea / S1,9",
        "name,rank,tax_id,readcount,readcount_w_children / root,no rank,1,1,10 / Dorea,genus,5,2,9 / Dorea longicatena,species,6,7,7~sample_id,Dorea / S1,9"
      })
  void eachExportGivesItsSamplesAndTaxa(String table, String expected) {
    assertThat(cells(read(table))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "@SampleID:A / @@TAXID\tRANK\tTAXPATH\tTAXPATHSN\tPERCENTAGE / 5\tgenus\t2|5\tBacteria|Dorea\t70 / \tgenus\t2|\tBacteria|\t30~sample_id,Dorea / A,700~CAMI",
        "loaded_uid,ncbi_taxon_id,taxon_rank_level,relative_abundance / 7,816,genus,70 / 7,-1,genus,30 / 7,817,species,100~sample_id,816 / 7,700~GMrepo",
        "sample\tcoverage\ttaxonomy / A\t0\tRoot / A\t3\tRoot; d__Bacteria / A\t1\tRoot; d__Bacteria; g__Dorea~sample_id,Root; d__Bacteria,Root; d__Bacteria; g__Dorea / A,750,250~SingleM"
      })
  void exportsOfSharesNeedADepthAndAreNamed(String table, String expected, String name) {
    assertThat(cells(read(table, ReadOptions.builder().depth(1000L)))).isEqualTo(expected);
    assertThatThrownBy(() -> read(table)).hasMessageContainingAll(name, "--depth");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "gene,sample,sequence,num_hits,coverage,taxonomy / S3.1,A,ACGT,1,1.6,Root~SingleM's OTU table",
        "tax_id,readcount_w_children / 5,9~One Codex",
        "loaded_uid,ncbi_taxon_id,taxon_rank_level,relative_abundance / 7,816,genera,70~GMrepo",
        "tax_id,tax_level,name,nt_count / 5,3,Dorea,9~CZ ID"
      })
  void whatCannotBeReadIsRefusedByName(String table, String name) {
    assertThatThrownBy(() -> read(table)).hasMessageContainingAll("S1.txt, line ", name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "V1"})
  void theCompendiumsNamesAreLineages(String corner) {
    String table =
        corner
            + ",sample,Bacteria.P.C.Oales.Faceae.NA,Bacteria.P.C.Oales.Faceae.Escherichia.Shigella"
            + ",Bacteria.P.C.Peptostreptococcales.Tissierellales.Family.XI.Finegoldia"
            + ",Bacteria.P.C.Oales.Faceae.Faceae.UCG.004,Bacteria.P.C.Clostridia.UCG.014.NA.NA / 1,PRJ_1,1,2,3,4,5";
    assertThat(labels(read(table, at("genus"))))
        .containsExactly(
            "Faceae", "Escherichia.Shigella", "Finegoldia", "Faceae.UCG.004", "Clostridia.UCG.014");
  }

  private ReadOptions.Builder taxonomy(String text) throws IOException {
    return ReadOptions.builder().taxonomy(Files.writeString(folder.resolve("taxonomy.txt"), text));
  }

  @Test
  void sintaxIdsMatchWithoutTheirDescriptions() throws IOException {
    assertThat(
            labels(
                read(
                    "#OTU ID,A / o1,5",
                    taxonomy("o1 length=9 x\td:Bacteria(1.00),g:Dorea(0.99)\t+\n"))))
        .containsExactly("Dorea");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Species,Species",
        "Species,Species.1",
        "Species,Species_exact",
        "Species...3,Species...4"
      })
  void aSecondSpeciesColumnFillsTheFirst(String headings) throws IOException {
    String text = "ASV,Genus," + headings + "\no1,Blautia,obeum,NA\no2,Blautia,NA,luti\n";
    assertThat(labels(read("#OTU ID,A / o1,5 / o2,3", taxonomy(text).rank("species"))))
        .containsExactly("Blautia obeum", "Blautia luti");
  }
}
