package org.taxamix.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.taxamix.io.Examples.cells;
import static org.taxamix.io.Examples.read;

import java.io.IOException;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.data.InputException;

/** In the tables of these tests, " / " ends a line. */
class WideTableTest {
  private static final String CLEAN = "sample_id,Blautia,Café / 007,1234,0 / 1E5,12,5";

  private static String lines(String text) {
    return text.replace(" / ", "\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "X-UTF-32LE-BOM", "windows-1252"})
  void readsEachEncodingPlainOrGzipped(String encoding) throws IOException {
    byte[] content = Examples.CSV.getBytes(Charset.forName(encoding));
    assertThat(cells(read(content))).isEqualTo(CLEAN);
    assertThat(cells(read(Examples.gzip(content)))).isEqualTo(CLEAN);
  }

  @Test
  void refusesAnotherCodePage() {
    byte[] content = "sample_id,A\nпроба,1\n".getBytes(Charset.forName("windows-1251"));
    assertThatThrownBy(() -> read(content)).hasMessageContainingAll("line 2", "UTF-8");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\ufeffsample_id,Blautia,Café\r\n007,1234,0\r\n\r\n1E5,12,5\r\n,,\r\n",
        "sample_id;Blautia;Café / 007;1.234;0 / 1E5;12,0;5",
        "sample_id;Blautia;Café / 007;1,234;0 / 1E5;12;5",
        "Counts,run 3,final / sample_id,Blautia,Café / 007,1234,0 / 1E5,12,5 / Total (all),1246,5",
        "sep=; / sample_id;Blautia;Café / 007;1\u00a0234;0 / 1E5;12;5",
        "sample_id,Blautia,Café / 007,\"1,234\",0 / 1E5,12.0,5e0",
        "Run 3, gut study /  / Sample ID , Blautia , Cafe\u0301 / 007 , 1234 , / 1E5, \"12\", 5",
        "sample_id,Blautia,Café,Total / 007,1234,0,1234 / 1E5,12,5,17 / Total,1246,5,1251",
        "sample_id,Blautia,Café / 007,1234,0 / 1E5,12,5 / Counted in March,,",
        "sample_id,site,age,Blautia,Café / 007,gut,31,1234,0 / 1E5,skin,45,12,5",
        ",Blautia,Café,sample_id / 0,1234,0,007 / 1,12,5,1E5",
        "# Constructed from biom file / #OTU ID\t007\t1E5\ttaxonomy / Blautia\t1234.0\t12.0\tk__B / Café\t0.0\t5.0\tk__B",
        "#SampleID\tBlautia\tCafé / #q2:types\tnumeric\tnumeric / 007\t1234\t0 / 1E5\t12\t5",
        "\"\",\"Genus\",\"007\",\"1E5\" / \"1\",\"Blautia\",1234,12 / \"2\",\"Café\",0,5",
        "sample\ttaxon\treads / 007\tBlautia\t1234 / 1E5\tBlautia\t12 / 1E5\tCafé\t5"
      })
  void readsTheSameTableHoweverItWasSaved(String text) {
    assertThat(cells(read(text.replace(", / ", ",\n").replace(" / ", "\n")))).isEqualTo(CLEAN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\t", " ", ","})
  void readsAHeaderThatIsOneCellShort(String separator) {
    String text =
        lines("\"007\",\"1E5\" / \"Blautia\",1234,12 / \"Café\",0,5").replace(",", separator);
    assertThat(cells(read(text, ReadOptions.builder().samples("columns")))).isEqualTo(CLEAN);
  }

  @Test
  void readsEveryTaxonOfAnOrdinaryTable() {
    String table = "sample_id,t1,t2,Other,unclassified_X,Unclassified / #1,1,0,3,4,5 / B,0,0,0,0,0";
    Reading reading = read(lines(table));
    assertThat(cells(reading)).isEqualTo(table);
    assertThat(reading.notes()).anyMatch(note -> note.contains("no reads") && note.contains("'B'"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sample_id,A,B / S1,1,2 / S1,3,4        | line 3, column 1 | duplicate
          taxon,S1,S1 / A,1,2                    | line 1, column 3 | duplicate
          sample_id,A,B / S1,1,-2                | line 2, column 3 | negative
          sample_id,A,B / S1,1,2 / S2,many,4     | line 3, column 2 | not a count
          sample_id,A,B / S1,1,<5 / S2,2,<5      | line 2, column 3 | not a count
          sample_id,A,B / S1,1,NA                | line 2, column 3 | not a count
          sample_id,A,B / S1,1,1e30              | line 2, column 3 | limit
          sample_id,A,B / S1,1,2 / S2,3          | line 3           | cut off
          sample_id,A,B / S1,1,234,2 / S2,3,4    | line 2, column 4 | no name
          sample_id,A,B / 1,1,2,3 / 2,3,4,5      | line 2, column 4 | no name
          sample_id,A,B / S1,"1,2                | line 2           | quote
          sample_id,A,B / S1,1.234,2             | line 2, column 2 | ambiguous
          Blautia,1,2 / Dorea,3,4                | line 1           | no header
          t1,t2,t3 / 1,2,3 / 4,5,6               | line 1           | no names
          sample_id,A,B                          | line 1           | No rows
          sample,taxon,n / S1,A,1 / S1,A,2       | line 3, column 2 | duplicate of line 2
          id,A,B,C / x,1,2,3 / y,4,5,6           | ambiguous        | --samples
          SampleID,x,y / k__B;g__A,1,2           | ambiguous        | --samples
          sample_id,A,B / S1,0.25,0.75           | proportions      | --depth
          sample_id,A,B / S1,25.5,70.25          | proportions      | --depth
          sample_id,A,B / S1,2500.5,7499.5       | proportions      | --depth
          sample_id,A,B / S1,.5,.5 / S2,300,400  | 'S1'             | --depth
          """)
  void refusesWithPlaceAndCause(String text, String place, String cause) {
    assertThatThrownBy(() -> read(lines(text)))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("S1.txt")
        .hasMessageContainingAll(place, cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"k__B;g__A", "OTU_1", "Lachnospiraceae", "known"})
  void findsTheOrientationFromTheNames(String taxon) {
    ReadOptions.Builder options = ReadOptions.builder().knownTaxon("known"::equals);
    String expected = "sample_id," + taxon + " / x,1 / y,2";
    assertThat(cells(read(",x,y\n" + taxon + ",1,2", options))).isEqualTo(expected);
    assertThat(cells(read("," + taxon + "\nx,1\ny,2", options))).isEqualTo(expected);
  }

  @Test
  void scalesProportionsToTheDepthAndLeavesCountsAlone() {
    ReadOptions.Builder depth = ReadOptions.builder().depth(200L);
    assertThat(cells(read("sample,A,B\nx,0.25,0.75", depth))).endsWith("x,50,150");
    assertThat(cells(read("sample,A,B\nx,25,75", depth))).endsWith("x,50,150");
    assertThat(cells(read("sample,A,B\nx,25,80", depth))).endsWith("x,25,80");
  }

  @Test
  void roundsEstimatesWithANote() {
    Reading reading = read("sample,A,B\nx,1.234,700.5");
    assertThat(cells(reading)).endsWith("x,1,701");
    assertThat(reading.notes()).anyMatch(note -> note.contains("rounded"));
  }

  @Test
  void warnsOfATotalUnderAnotherName() {
    assertThat(read(lines("sample,A,B,C / x,1,2,9 / y,3,4,1 / Alle,4,6,10")).notes())
        .anyMatch(note -> note.contains("'Alle' is the sum"));
  }

  @Test
  void readsMoreColumnsThanASpreadsheetHas() {
    String header =
        IntStream.range(0, 20_000).mapToObj(at -> ",t" + at).collect(Collectors.joining());
    assertThat(read("sample_id" + header + "\nx" + ",1".repeat(20_000)).table().reads(0))
        .isEqualTo(20_000);
  }

  @Test
  void readsTheSheetOfAWorkbookThatHoldsTheTable() throws IOException {
    Reading reading = read(Examples.workbook(sheet -> sheet.value(1, 2, 2.125)));
    assertThat(cells(reading)).isEqualTo("sample_id,Blautia,Dorea / 1E5,1234,2 / 007,12,5");
    assertThat(reading.notes()).anyMatch(note -> note.contains("sheet 'Counts'"));
  }

  @Test
  void refusesAWorkbookCellWithoutACount() throws IOException {
    byte[] uncalculated = Examples.workbook(sheet -> sheet.formula(1, 2, "B2*2"));
    byte[] date =
        Examples.workbook(
            sheet -> {
              sheet.value(1, 2, LocalDate.of(2026, 3, 1));
              sheet.style(1, 2).format("yyyy-mm-dd").set();
            });
    assertThatThrownBy(() -> read(uncalculated))
        .hasMessageContainingAll("line 2, column 3", "B2*2");
    assertThatThrownBy(() -> read(date)).hasMessageContainingAll("line 2, column 3", "2026-03-01");
  }
}
