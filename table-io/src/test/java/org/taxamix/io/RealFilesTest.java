package org.taxamix.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.data.TaxonName;

/** Real output of the pipelines, against answers that were worked out independently. */
class RealFilesTest {
  @TestFactory
  Stream<DynamicTest> eachFileGivesItsAnswerOrIsRefused() throws IOException {
    return Files.readAllLines(SharedData.file("formats/EXPECTED.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(row -> DynamicTest.dynamicTest(row[0] + " " + row[2], () -> check(row)));
  }

  private static void check(String[] row) {
    List<Path> files = List.of(SharedData.file("formats/" + row[0]));
    ReadOptions options = options(row[2], "formats/");
    if (row[5].equals("NA")) {
      assertThatThrownBy(() -> Tables.read(files, options))
          .isInstanceOf(InputException.class)
          .message()
          .containsPattern("--depth|--taxonomy|pseudocount");
      return;
    }
    CountTable table = Tables.read(files, options).table();
    assertSize(table, row);
    assertThat(Tables.read(files, options.toBuilder().format(row[1]).build()).table().taxa())
        .isEqualTo(table.taxa());
  }

  @TestFactory
  Stream<DynamicTest> eachReportedTroubleGivesItsAnswerOrIsRefused() throws IOException {
    return Files.readAllLines(SharedData.file("reported/EXPECTED.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(row -> DynamicTest.dynamicTest(row[0] + " " + row[1], () -> checkReported(row)));
  }

  private static void checkReported(String[] row) {
    List<Path> files = List.of(SharedData.file("reported/" + row[0]));
    ReadOptions options = options(row[1].replaceAll("--(\\w+) ", "$1="), "reported/");
    if (row[2].equals("refuse")) {
      assertThatThrownBy(() -> Tables.read(files, options))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("--depth");
    } else {
      assertSize(Tables.read(files, options).table(), row);
    }
  }

  @TestFactory
  Stream<DynamicTest> eachReportedSheetAndExportGivesItsAnswer() throws IOException {
    return Files.readAllLines(SharedData.file("reported-2/EXPECTED.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(row -> DynamicTest.dynamicTest(row[0], () -> checkWithFields(row)));
  }

  /** Where the answers allow a refusal too, the reading is required. */
  private static void checkWithFields(String[] row) {
    boolean isSheet = !row[1].isEmpty();
    Reading reading =
        Tables.read(
            List.of(SharedData.file("reported-2/" + row[isSheet ? 1 : 0])),
            options(
                isSheet ? "metadata=" + row[0] : row[2].replaceAll("--(\\w+) ", "$1="),
                "reported-2/"));
    CountTable table = reading.table();
    assertSize(table, Arrays.copyOfRange(row, 1, row.length));
    for (String field : row[7].isEmpty() ? new String[0] : row[7].split(";")) {
      String[] parts = field.split("=", 2);
      switch (parts[0]) {
        case "ids" ->
            assertThat(IntStream.range(0, table.size()).mapToObj(table::sampleId))
                .containsExactly(parts[1].split(","));
        case "has" ->
            assertThat(table.taxa())
                .anyMatch(taxon -> TaxonName.parse(taxon).label().endsWith(parts[1]));
        case "says" -> assertThat(String.join("\n", reading.notes())).containsPattern(parts[1]);
        case "cause" -> {}
        default -> assertFact(reading, parts[0].split(":"), parts[1]);
      }
    }
  }

  private static void assertFact(Reading reading, String[] idAndFact, String expected) {
    SampleFacts facts = reading.factsById().get(idAndFact[0]);
    if (idAndFact[1].equals("subject")) {
      assertThat(Objects.toString(facts.subjectId(), "")).isEqualTo(expected);
    } else if (expected.isEmpty()) {
      assertThat(facts.collectedAt()).isNull();
    } else {
      assertThat(String.valueOf(facts.collectedAt())).startsWith(expected);
    }
  }

  private static void assertSize(CountTable table, String[] row) {
    long reads = IntStream.range(0, table.size()).mapToLong(table::reads).sum();
    assertThat(List.of(table.size(), table.taxa().size(), reads))
        .map(String::valueOf)
        .containsExactly(row[3], row[4], row[5]);
  }

  private static ReadOptions options(String text, String folder) {
    ReadOptions.Builder options = ReadOptions.builder();
    for (String option : text.isEmpty() ? new String[0] : text.split(" ")) {
      String[] parts = option.split("=");
      switch (parts[0]) {
        case "rank" -> options.rank(parts[1]);
        case "label" -> options.label(parts[1]);
        case "samples" -> options.samples(parts[1]);
        case "taxonomy" -> options.taxonomy(SharedData.file(folder + parts[1]));
        case "metadata" -> options.metadata(SharedData.file(folder + parts[1]));
        case "depth" -> options.depth(Long.valueOf(parts[1]));
        default -> throw new IllegalArgumentException(option);
      }
    }
    return options.build();
  }

  @Test
  void everyCohortIsReadWhole() throws IOException {
    try (Stream<Path> cohorts = Files.list(SharedData.file("cohorts"))) {
      for (Path cohort : cohorts.filter(Files::isDirectory).toList()) {
        CountTable table =
            Tables.read(List.of(cohort.resolve("counts.tsv")), ReadOptions.DEFAULTS).table();
        StringWriter out = new StringWriter();
        TableWriter.write(table, out);
        assertThat(out.toString().equals(Files.readString(cohort.resolve("counts.tsv"))))
            .as(cohort.toString())
            .isTrue();
        assertThat(Labels.read(cohort.resolve("labels.tsv")).keySet())
            .isNotEmpty()
            .isSubsetOf(
                IntStream.range(0, table.size())
                    .mapToObj(table::sampleId)
                    .collect(Collectors.toSet()));
      }
    }
  }
}
