package org.taxamix.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.taxamix.io.Examples.cells;
import static org.taxamix.io.Examples.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.data.SampleFacts;

class CompanionFilesTest {
  private static final String TABLE = "id,o1,o2,o3\nA,1,2,4\nB,0,8,0\n";
  private static final String SAMPLES = "sample_id,Dorea\nA,1\nB,2\n";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "", ".txt"), text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Feature ID\tTaxon\n#q2:types\tcategorical\no1\tB; P; C; O; F; G; s1\no2\tB; P; C; O; F; G; s2\n",
        "OTU\tSize\tTaxonomy\no1\t1\tB(100);P(100);C(99);O(99);F(98);G(80);\no2\t9\t\"B;P;C;O;F;G;\"\n",
        "Kingdom\tPhylum\tClass\tOrder\tFamily\tGenus\tSpecies\no1\tB\tP\tC\tO\tF\tG\tNA\no2\tB\tP\tC\tO\tF\tG\ts2\n",
        "o1\tB;\u00a0P;C;O;F;\u00a0G\no2\tB;P;C;O;F;G\n",
        "o1\tB;P;C;O;F;G\no2\tRoot;B;P;C;O;F;G\n"
      })
  void aTaxonomyCollapsesFeaturesAndDropsNoReads(String taxonomy) throws IOException {
    Reading reading = read(TABLE, ReadOptions.builder().taxonomy(file(taxonomy)));
    assertThat(cells(reading)).isEqualTo("sample_id,B;P;C;O;F;G,Unassigned / A,3,4 / B,8,0");
    assertThat(reading.notes()).anyMatch(note -> note.contains("no lineage"));
  }

  @Test
  void aTaxonomyMayBeAnArtifactAndKeepsUnculturedLineagesApart() throws IOException {
    byte[] tsv =
        "Feature ID\tTaxon\no1\tf__X;g__uncultured\no2\tf__Y;g__uncultured\no3\tf__Y\n"
            .getBytes(UTF_8);
    Path artifact =
        Files.write(
            folder.resolve("t.qza"),
            Examples.artifact("FeatureData[Taxonomy]", "taxonomy.tsv", tsv));
    assertThat(read(TABLE, ReadOptions.builder().taxonomy(artifact)).table().taxa())
        .containsExactly("f__X;g__uncultured", "f__Y;g__uncultured", "f__Y");
  }

  @Test
  void aBrokenTaxonomyIsBlamedAndNotTheTable() throws IOException {
    Path empty = file("Feature ID\tTaxon\n");
    assertThatThrownBy(() -> read(TABLE, ReadOptions.builder().taxonomy(empty)))
        .hasMessageContainingAll(empty.toString(), "no features");
    Path split = file("Feature ID,Taxon\no1,\"f__X;g__Y\tZ\"\n");
    assertThatThrownBy(() -> read(TABLE, ReadOptions.builder().taxonomy(split)))
        .hasMessageContainingAll(split.toString(), "line 2", "control character");
  }

  @Test
  void aliasesThatRenameNothingAreNoted() throws IOException {
    assertThat(read(SAMPLES, ReadOptions.builder().aliases(file("Newname,Dorea\n"))).notes())
        .anyMatch(note -> note.contains("no alias applies"));
  }

  @Test
  void aNoBreakSpaceInALineageDoesNotHideItsGenus() throws IOException {
    Path second = file("sample_id,f__X;\u00a0g__Dorea\nC,6\n");
    assertThat(cells(Tables.read(List.of(file(SAMPLES), second), ReadOptions.DEFAULTS)))
        .isEqualTo("sample_id,Dorea / A,1 / B,2 / C,6");
  }

  @Test
  void aRankNeedsLineagesOfTheseFeatures() throws IOException {
    ReadOptions.Builder other = ReadOptions.builder().taxonomy(file("OTU\tTaxon\nz\tg__Z\n"));
    assertThatThrownBy(() -> read(SAMPLES, other)).hasMessageContaining("None of the features");
    assertThatThrownBy(() -> read(SAMPLES, ReadOptions.builder().rank("genus")))
        .hasMessageContaining("--taxonomy");
  }

  @Test
  void aliasesRenameAnySpellingAndMerge() throws IOException {
    Path aliases = file("old,new\nPropionibacterium,Cutibacterium\n");
    assertThat(
            cells(
                read(
                    "sample,k__B;g__Propionibacterium,Cutibacterium\nA,1,2",
                    ReadOptions.builder().aliases(aliases))))
        .isEqualTo("sample_id,Cutibacterium / A,3");
  }

  @Test
  void aliasesGiveTheNameThatTheModelKnows() throws IOException {
    ReadOptions.Builder options = ReadOptions.builder().aliases(file("Oldia,Novia\n"));
    String table = "sample,Oldia,Novia\nA,1,2";
    assertThat(cells(read(table, options.knownTaxon("Oldia"::equals))))
        .isEqualTo("sample_id,Oldia / A,3");
    assertThat(cells(read(table, options.knownTaxon("Novia"::equals))))
        .isEqualTo("sample_id,Novia / A,3");
  }

  @Test
  void filesMergeByTaxonName() throws IOException {
    Path second = file("taxon,C\nBlautia,5\ng__Dorea,6\n");
    assertThat(cells(Tables.read(List.of(file(SAMPLES), second), ReadOptions.DEFAULTS)))
        .isEqualTo("sample_id,Dorea,Blautia / A,1,0 / B,2,0 / C,6,5");
    assertThatThrownBy(() -> Tables.read(List.of(second, second), ReadOptions.DEFAULTS))
        .hasMessageContaining("'C' is a duplicate");
  }

  @Test
  void aSampleSheetGivesSubjectRunAndDate() throws IOException {
    Path sheet =
        file(
            "sample-id\thost_subject_id\trun\tcollection date\tsite\n#q2:types\tc\tc\tc\tc\nA\t007\tR1\t03/04/2026\tgut\nZ\tP2\tNA\t25/04/2026\t\n");
    Reading reading = read(SAMPLES, ReadOptions.builder().metadata(sheet));
    assertThat(reading.facts())
        .containsExactly(
            new SampleFacts(
                null, Instant.parse("2026-04-03T00:00:00Z"), "007", "R1", Map.of("site", "gut")),
            SampleFacts.NONE);
    assertThat(reading.notes()).anyMatch(note -> note.contains("no row for 1"));
  }

  @Test
  void aSampleSheetMayHaveTheDateInThreeColumns() throws IOException {
    Path sheet = file("id,year,month,day\nA,2009.0,3,17\n");
    assertThat(read(SAMPLES, ReadOptions.builder().metadata(sheet)).facts().get(0).collectedAt())
        .isEqualTo("2009-03-17T00:00:00Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A,03/04/2026|line 2, column 2: The date '03/04/2026' is ambiguous",
        "A,soon|not a date",
        "Z,2026-04-03|none of the samples",
        "A,2026-04-03;A,2026-04-04|duplicate"
      })
  void aBadSampleSheetIsRefused(String rows, String cause) throws IOException {
    Path sheet = file("id,date\n" + rows.replace(';', '\n'));
    assertThatThrownBy(() -> read(SAMPLES, ReadOptions.builder().metadata(sheet)))
        .hasMessageContainingAll(sheet.toString(), cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "007\tlean\nB\tNA\nC\t2\n",
        "007\tlean\nB\t\nC\t2\n",
        "\ufeffsample_id;diet\r\n007;lean\r\nC;2\r\n",
        "mouse,day,label\n007,1,lean\nB,2,\nC,3,2\n"
      })
  void labelsAreReadWithOrWithoutAHeader(String text) throws IOException {
    assertThat(Labels.read(file(text))).containsExactly(entry("007", "lean"), entry("C", "2"));
  }

  @Test
  void aSampleHasOneLabel() throws IOException {
    Path labels = file("A,x\nA,y\n");
    assertThatThrownBy(() -> Labels.read(labels)).hasMessageContaining("line 2");
  }

  @Test
  void aTaxonListHasOneNameALine() throws IOException {
    assertThat(
            TaxonList.read(
                file("\ufefftaxon\r\n# panel\r\nk__B;g__A \r\n\r\nBlautia sp., strain 1\r\n")))
        .containsExactly("k__B;g__A", "Blautia sp., strain 1");
  }

  @Test
  void aSheetAloneTakesTheKnownIdsThatRRewroteAndKeepsTheOthers() {
    Reading sheet =
        Tables.readSheet(
            "sheet.tsv",
            "id\tsubject\n1-a\tP1\nnew\tP2\n".getBytes(UTF_8),
            List.of("X1.a", "other"),
            ReadOptions.DEFAULTS);

    assertThat(List.of(sheet.table().sampleId(0), sheet.table().sampleId(1)))
        .containsExactly("X1.a", "new");
    assertThat(sheet.facts()).extracting(SampleFacts::subjectId).containsExactly("P1", "P2");
    assertThatThrownBy(
            () ->
                Tables.readSheet(
                    "sheet.tsv", "id\tsubject\n".getBytes(UTF_8), List.of(), ReadOptions.DEFAULTS))
        .hasMessageContaining("sheet.tsv: The sheet has no rows");
  }
}
