package org.taxamix.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.data.StudyTime;

/** In these sheets, " / " ends a line. */
class SampleSheetTest {
  private static Reading join(String ids, String sheet, String... columns) {
    String table = "taxon," + ids + "\nBlautia" + ",5".repeat(ids.split(",").length) + "\n";
    return Tables.read(
        "table.csv",
        table.getBytes(UTF_8),
        "sheet.csv",
        sheet.replace(" / ", "\n").getBytes(UTF_8),
        ReadOptions.builder().columns(List.of(columns)).build());
  }

  private static SampleFacts first(String sheet, String... columns) {
    return join("A,B", sheet, columns).facts().get(0);
  }

  private static String notes(Reading reading) {
    return String.join("\n", reading.notes());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Run,BioSample,Sample Name,subject / A,SAMN1,x,P1 / B,SAMN2,y,P2                  | Run
          study_accession,run_accession,sample_alias,donor / PRJ1,A,x,P1 / PRJ1,B,y,P2     | run_accession
          barcode,alias,patient / barcode01,A,P1 / barcode02,B,P2                          | alias
          alias,barcode,patient / x,A,P1 / y,B,P2                                          | barcode
          Sample_ID,Sample_Name,subject / A,A,P1 / 2,B,P2                                  | Sample_Name
          subject,tube / P1,A / P2,B / P3,C                                                | tube
          sample_id,twin,subject / A,B,P1 / B,A,P2                                         | sample_id
          """)
  void theIdsAreInTheColumnThatHasTheTables(String sheet, String heading) {
    Reading reading = join("A,B", sheet);
    assertThat(reading.facts()).extracting(SampleFacts::subjectId).containsExactly("P1", "P2");
    assertThat(reading.facts()).extracting(SampleFacts::runId).containsOnlyNulls();
    assertThat(notes(reading)).contains("id from '" + heading + "'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          A,B       | plate,tube,twin / p,A,B / p,B,A                   | 'tube' and 'twin'
          A,M,N     | sample_id,mother_id / A,M / B,N                   | 'mother_id' and 'sample_id'
          1,2       | sample_id,age / x,1 / y,2                         | none of the samples
          A,B,blank | sample_id,kind / x,stool / y,blank                | none of the samples
          """)
  void idsThatMayMatchByChanceAreNotTrusted(String ids, String sheet, String cause) {
    assertThatThrownBy(() -> join(ids, sheet))
        .hasMessageContainingAll("sheet.csv", cause, "--column id=");
  }

  @Test
  void aSheetAloneFindsItsIdsAmongTheKnownOnes() {
    Reading reading =
        Tables.readSheet(
            "sheet.csv",
            "Sample Name,Run,subject\nx,A,P1\ny,C,P2\n".getBytes(UTF_8),
            List.of("Z", "Y", "A"),
            ReadOptions.DEFAULTS);
    assertThat(reading.factsById()).containsOnlyKeys("A", "C");
    assertThat(notes(reading)).contains("id from 'Run'", "1 of its 2 samples matched");
  }

  @Test
  void anArchivesRunIsNoBatch() {
    SampleFacts facts = first("Run,Sample Name / SRR0000001,A / SRR0000002,B");
    assertThat(facts.runId()).isNull();
    assertThat(facts.metadata()).containsOnly(entry("Run", "SRR0000001"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[Header],, / Date,3/4/2026, / ,, / [Reads],, / 251,, / [Data],, / Sample_ID,index,Subject / A,AC,P1 / B,GT,P2 / ,,",
        "[Header] / RunName,r / [Cloud_Data] / Sample_ID,Subject / A,no / [BCLConvert_Data] / Lane,Sample_ID,Subject / 1,A,P1 / 2,A,P1 / 1,B,P2 / [Cloud_Settings],remark / B,1",
        "[Header];; / Workflow;GenerateFASTQ; / [Data];; / Sample_ID;index;Subject / A;AC;P1 / B;GT;P2"
      })
  void illuminasSamplesAreInTheirSection(String sheet) {
    assertThat(join("A,B", sheet).facts())
        .extracting(SampleFacts::subjectId)
        .containsExactly("P1", "P2");
  }

  @Test
  void illuminasSamplesMayFollowManySettings() {
    assertThat(
            first(
                    "[Header] / "
                        + "Some setting / ".repeat(80)
                        + "[Data] / Sample_ID,Subject / A,P1")
                .subjectId())
        .isEqualTo("P1");
    assertThatThrownBy(() -> first("[Header] / a,b")).hasMessageContaining("no section of samples");
    assertThatThrownBy(() -> first("[Header] / a,b / [Data] / [Reads] / 5"))
        .hasMessageContainingAll("line 3", "is empty");
  }

  @Test
  void lanesAreOneSampleWithWhatTheyShare() {
    Reading reading =
        join(
            "A",
            "sample,lane,run,subject,date,site / A,1,R1,,2021-03-14,gut / A,2,R2,P1,14 Mar 2021,gut");
    assertThat(reading.facts())
        .containsExactly(
            new SampleFacts(
                null, Instant.parse("2021-03-14T00:00:00Z"), "P1", null, Map.of("site", "gut")));
    assertThat(notes(reading)).contains("'lane' (line 3, column 2), 'run' (line 3, column 3)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sample,lane,subject / A,1,P1 / A,2,P2",
        "sample,lane,date / A,1,2021-03-14 / A,2,2021-03-15",
        "sample,lane,role / A,1,sample / A,2,control",
        "sample,subject,site / A,P1,gut / A,P1,skin"
      })
  void rowsThatDisagreeAreRefusedAtTheCell(String sheet) {
    assertThatThrownBy(() -> first(sheet))
        .hasMessageContainingAll("sheet.csv, line 3, column 3", "on line 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Unspecified",
        "restricted access",
        "Missing: Not provided",
        "missing: control sample",
        "not applicable: lab stock",
        "NOT_COLLECTED",
        "NA"
      })
  void missingValuePhrasesAreMissingInEveryColumn(String phrase) {
    String sheet =
        "id,subject,run,date,role,diet / A%s / B,P2,R1,2021-03-14,sample,none"
            .formatted(("," + phrase).repeat(5));
    Reading reading = join("A,B", sheet);
    assertThat(reading.facts().get(0)).isEqualTo(SampleFacts.NONE);
    assertThat(reading.facts().get(1).metadata()).containsEntry("diet", "none");
  }

  @ParameterizedTest
  @CsvSource({
    "Individual ID,Date of collection",
    "Subject No.,Date of sampling",
    "participant_number,Sampling date (ISO)",
    "Mouse ID,visit_date",
    "host_id,time"
  })
  void subjectAndDateHaveManyHeadings(String subject, String date) {
    SampleFacts facts =
        first("sample,birth_date,%s,%s / A,1990-01-01,P1,2021-03-14".formatted(subject, date));
    assertThat(facts.subjectId()).isEqualTo("P1");
    assertThat(facts.collectedAt()).isEqualTo("2021-03-14T00:00:00Z");
  }

  @Test
  void anUnfilledColumnGivesWayToAFilledOne() {
    SampleFacts facts =
        first(
            "id,subject,donor,collection_date,collection_time,date / A,NA,P1,missing,08:30,2021-03-14");
    assertThat(facts.subjectId()).isEqualTo("P1");
    assertThat(facts.collectedAt()).isEqualTo("2021-03-14T00:00:00Z");
  }

  @Test
  void theUserCanNameEveryColumn() {
    SampleFacts facts =
        first(
            "sample,tube,who,plate,when,kind,role,date / B,A,P1,p7,2021-03-14,control,mother,soon",
            "id=tube",
            "subject=WHO",
            "run=plate",
            "time=when",
            "role=kind");
    assertThat(facts)
        .isEqualTo(
            new SampleFacts(
                null,
                Instant.parse("2021-03-14T00:00:00Z"),
                "P1",
                "p7",
                Map.of(
                    "sample",
                    "B",
                    "kind",
                    "control",
                    "role",
                    "control",
                    "sheet_role",
                    "mother",
                    "date",
                    "soon")));
    assertThat(first("id,date,batch / A,soon,b", "time=", "run=").metadata())
        .containsOnlyKeys("date", "batch");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"-3|-3", "Week 4|4", "T2|2", "1,5 days|1.5"})
  void aNamedColumnOfNumbersIsTheStudysTime(String cell, String number) {
    SampleFacts facts = first("id;when;date / A;%s;2021-03-14".formatted(cell), "time=when");
    assertThat(facts.metadata()).containsEntry(StudyTime.KEY, number);
    assertThat(facts.collectedAt()).isNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "subject=nobody|one of 'id', 'when'",
        "colour=when|not ROLE=HEADING",
        "subject|not ROLE=HEADING",
        "id=|not ROLE=HEADING",
        "time=when|line 3, column 2: 'week 2' is not a time in the unit"
      })
  void aChoiceThatCannotHoldIsRefused(String choice, String cause) {
    assertThatThrownBy(() -> first("id,when / A,day 3 / B,week 2", choice))
        .hasMessageContaining(cause);
  }

  @Test
  void columnsNeedASheet() {
    assertThatThrownBy(
            () -> Examples.read(Examples.CSV, ReadOptions.builder().columns(List.of("id=x"))))
        .hasMessageContaining("--metadata");
  }

  @Test
  void oneLineSumsUpColumnsAndSamples() {
    assertThat(
            join("A,B,C", "id,donor,days_since_experiment_start / A,P1,0 / B,P1,7 / Z,P2,0")
                .notes())
        .contains(
            "sheet.csv: id from 'id', subject from 'donor', run from no column, time from 'days_since_experiment_start', role from no column; 2 of 3 samples matched; no row for 1: 'C'; no sample for 1: 'Z'");
  }

  private static Reading dated(String heading, String dates) {
    String[] cells = dates.split(" & ");
    return join(
        "S0",
        "id\t"
            + heading
            + IntStream.range(0, cells.length)
                .mapToObj(at -> "\nS" + at + "\t" + cells[at])
                .collect(Collectors.joining()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2-Apr-21                   | 2021-04-02T00:00:00Z | two digits
          2-Apr-99                   | 1999-04-02T00:00:00Z | two digits
          02APR2021                  | 2021-04-02T00:00:00Z | matched
          Friday, April 2nd, 2021    | 2021-04-02T00:00:00Z | matched
          Apr 2, 21                  | 2021-04-02T00:00:00Z | two digits
          2021-Apr-02                | 2021-04-02T00:00:00Z | matched
          2. Okt. 2021               | 2021-10-02T00:00:00Z | matched
          4/2/21 9:30 & 3/14/21      | 2021-04-02T09:30:00Z | month first
          02.04.21 & 14.03.21        | 2021-04-02T00:00:00Z | day first
          02-04-21 & 14-03-21        | 2021-04-02T00:00:00Z | day first
          2021-04                    | 2021-04-01T00:00:00Z | first day
          Apr-2021                   | 2021-04-01T00:00:00Z | first day
          4/2021                     | 2021-04-01T00:00:00Z | first day
          44288                      | 2021-04-02T00:00:00Z | serial
          44288.5                    | 2021-04-02T12:00:00Z | 1904
          2021                       | null                 | too vague
          2021-03-01/2021-04-02      | null                 | too vague
          """)
  void datesAreReadInEachFormWithTheAssumptionNoted(String dates, String first, String note) {
    Reading reading = dated("date", dates);
    assertThat(String.valueOf(reading.facts().get(0).collectedAt())).isEqualTo(first);
    assertThat(notes(reading)).contains(note);
  }

  @Test
  void aHeadingMayGiveTheOrderOfDayAndMonth() {
    assertThat(dated("Date (dd/mm/yyyy)", "02/04/2021").facts().get(0).collectedAt())
        .isEqualTo("2021-04-02T00:00:00Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          4/2/21                               | no date after the 12th
          4/2/2021 & 3/14/2021 & 14/3/2021     | both orders
          21-03-14 & 21-04-02                  | year of two digits could be first or last
          21/03/14 & 21/04/02                  | year of two digits could be first or last
          Mar-21                               | lacks either its year or its day
          14-Mar                               | lacks either its year or its day
          210314                               | serial number
          31-Feb-21                            | not a date
          """)
  void aDateInDoubtIsRefusedWithItsCause(String dates, String cause) {
    assertThatThrownBy(() -> dated("date", dates))
        .hasMessageContainingAll("sheet.csv, line 2, column 2", cause, "YYYY-MM-DD");
  }
}
