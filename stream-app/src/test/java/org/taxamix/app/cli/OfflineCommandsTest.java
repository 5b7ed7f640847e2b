package org.taxamix.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.SharedData;
import org.taxamix.app.Simulated;
import org.taxamix.app.json.Json;
import org.taxamix.app.json.ModelSource;
import org.taxamix.app.service.kafka.Ports;
import org.taxamix.core.LabelComparison;
import org.taxamix.core.Scorer;
import org.taxamix.core.model.Score;
import org.taxamix.io.Labels;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.Tables;
import picocli.CommandLine;

class OfflineCommandsTest {
  @TempDir static Path folder;

  private static Path counts;
  private static Path model;
  private static Run fit;

  @BeforeAll
  static void fitStudyOne() throws IOException {
    counts =
        Files.writeString(
            folder.resolve("counts.tsv"),
            Run.ok(
                        "simulate",
                        "--study",
                        "1",
                        "--seed",
                        "2",
                        "--labels",
                        folder.resolve("labels.tsv"))
                    .out()
                + "empty\t0\t0\t0\t0\n");
    fit =
        Run.ok(
            "fit",
            counts,
            "--out",
            folder.resolve("fit"),
            "--clusters",
            "1-3",
            "--labels",
            folder.resolve("labels.tsv"));
    model = folder.resolve("fit/model.json");
  }

  @Test
  void fitWritesItsFiles() throws IOException {
    JsonNode summary = RunningService.parse(Files.readString(folder.resolve("fit/summary.json")));
    assertThat(
            List.of(
                summary.get("clusters").asText(),
                summary.get("covariance").asText(),
                summary.get("samples").asText()))
        .containsExactly("2", "full", "1000");
    assertThat(summary.get("ari").asDouble()).isGreaterThan(0.9);
    JsonNode document = RunningService.parse(Files.readString(model));
    assertThat(
            List.of(
                document.get("formatVersion").asInt(),
                document.get("taxa").size(),
                document.at("/clusters/0/mean").size(),
                document.at("/clusters/0/covariance/2").size()))
        .containsExactly(1, 4, 3, 3);
    assertThat(Files.readAllLines(folder.resolve("fit/selection.tsv")))
        .hasSize(10)
        .first()
        .asString()
        .startsWith("clusters\tfamily\tbound\tparameters\tbic\ticl\titerations\tconverged");
    assertThat(fit.err()).contains("'empty' has no reads");
  }

  @Test
  void scorePrintsWhatFitWrote() throws IOException {
    Run score = Run.ok("score", "--model", model, counts);
    assertThat(score.out())
        .isEqualTo(Files.readString(folder.resolve("fit/assignments.tsv")))
        .startsWith(
            "sample_id\tcluster\tprobability\tstatus\ttypicality\tlog_bound\treads\tmatched_share\tmodel_version\tp_1\tp_2\nS1\t");
  }

  @Test
  void driftReportsEachWindowAndTheRestOfTheRows() throws IOException {
    Path later = Files.writeString(folder.resolve("later.tsv"), Simulated.tsv("same", 200, 0.6));
    Path shifted =
        Files.writeString(
            folder.resolve("shifted.tsv"),
            Run.ok(
                    "simulate",
                    "--model",
                    model,
                    "-n",
                    "160",
                    "--weights",
                    "25,75",
                    "--prefix",
                    "new")
                .out());
    List<JsonNode> reports =
        Run.ok("drift", "--model", model, later, shifted)
            .out()
            .lines()
            .map(RunningService::parse)
            .toList();
    assertThat(reports)
        .extracting(
            report ->
                report.get("status").asText()
                    + " "
                    + report.get("firstSampleId").asText()
                    + " "
                    + report.get("samples"))
        .containsExactly(
            "stable same1 100", "stable same101 100", "drift new1 100", "drift new101 60");
  }

  @Test
  void aSupervisedModelPrintsTypesAndKeepsFormulasAsText() throws IOException {
    Path labels =
        Files.writeString(
            folder.resolve("types.tsv"),
            Files.readString(folder.resolve("labels.tsv"))
                .replace("\t1\n", "\t=SUM(A1)\n")
                .replace("\t2\n", "\thealthy\n"));
    Run.ok(
        "fit",
        counts,
        "--out",
        folder.resolve("types"),
        "--supervised",
        "--labels",
        labels,
        "--clusters",
        "1");
    assertThat(
            Run.ok("score", "--model", folder.resolve("types/model.json"), counts)
                .column("cluster"))
        .contains("healthy")
        .noneMatch(type -> type.startsWith("="));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fit COUNTS --out OUT --clusters many|--clusters: 'many' is not a number or a range",
        "fit COUNTS --out OUT --covariance round|not one of auto, full",
        "fit COUNTS --out OUT --supervised|--labels",
        "fit COUNTS --out COUNTS|Cannot write to",
        "fit missing.tsv --out OUT|missing.tsv",
        "fit COUNTS|--out",
        "score --model COUNTS COUNTS|a count table is no model",
        "simulate --weights 1,2,3|needs 2 numbers",
        "serve --set drift.windo=5|The nearest is drift.window",
        "serve --set http.host=0.0.0.0|Set http.token",
        "serve --set kafka.processing.guarantee=at_least_once|cannot be changed",
        "fitt|Unmatched argument"
      })
  void badUsageExitsWithTwoAndNoStackTrace(String line, String message) {
    Run run =
        Run.of(
            Arrays.stream(line.split(" "))
                .map(
                    word ->
                        word.equals("COUNTS")
                            ? counts
                            : word.equals("OUT") ? folder.resolve("out") : word)
                .toArray());
    assertThat(run.err()).contains(message).doesNotContain("\tat ");
    assertThat(List.of(run.status(), run.out())).containsExactly(2, "");
  }

  @Test
  void anAbsentServiceExitsWithOne() {
    Run run = Run.of("send", counts, "--url", "http://127.0.0.1:" + Ports.free());
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("taxamix serve");
  }

  @Test
  void everyCommandsHelpHasAnExample() {
    assertHelp(Main.commandLine());
  }

  private static void assertHelp(CommandLine command) {
    List<String> words = List.of((command.getCommandSpec().qualifiedName() + " --help").split(" "));
    assertThat(Run.ok(words.subList(1, words.size()).toArray()).out())
        .containsPattern("Examples?:\\s+" + command.getCommandSpec().qualifiedName());
    command.getSubcommands().values().forEach(OfflineCommandsTest::assertHelp);
  }

  @Test
  void findsTheBodyAreasOfTheHumanMicrobiomeProjectWithNoOptions() throws IOException {
    Path counts = SharedData.file("cohorts/hmp_v35/counts.tsv");
    Run.ok("fit", counts, "--out", folder.resolve("hmp"));
    List<Score> deep =
        new Scorer(ModelSource.read(folder.resolve("hmp/model.json")))
            .score(Tables.read(List.of(counts), ReadOptions.DEFAULTS).table()).stream()
                .filter(score -> score.reads() >= 500)
                .toList();
    Map<String, String> areas = Labels.read(SharedData.file("cohorts/hmp_v35/labels.tsv"));
    assertThat(LabelComparison.of(deep, areas).orElseThrow().ari()).isGreaterThanOrEqualTo(0.93);
    assertThat(Json.parseObject(Files.readAllBytes(folder.resolve("hmp/summary.json")), "summary"))
        .extracting("grouping", "separation", "modelCheck.passed")
        .containsExactly("composition", "distinct", false);
  }
}
