package org.taxamix.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.SharedData;
import org.taxamix.app.Vaginal;
import org.taxamix.core.data.CountTable;
import org.taxamix.io.Labels;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.Tables;

class ReadyModelsTest {
  private static final String VALENCIA = "schemes/valencia/CST_centroids_012920.csv";

  @TempDir Path folder;

  private Path file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  private Run underCentroids(String table) throws IOException {
    return Run.ok("score", "--model", file("cst.csv", Vaginal.CENTROIDS), file("run.tsv", table));
  }

  private static Map<String, String> column(Run run, String name) {
    Iterator<String> values = run.column(name).iterator();
    return run.column("sample_id").stream()
        .collect(Collectors.toMap(id -> id, id -> values.next()));
  }

  @Test
  void otherNamingsReachTheCentroids() throws IOException {
    Run run =
        underCentroids(
            """
            sample_id\tg__Lactobacillus;s__Lactobacillus iners\tg__Bifidobacterium;s__Bifidobacterium vaginale\tg__Fannyhessea;s__Fannyhessea vaginae
            iners\t950\t40\t10
            diverse\t120\t580\t300
            """);
    assertThat(run.column("cluster")).containsExactly("III-A", "IV-B");
    assertThat(run.column("parent")).containsExactly("III", "IV-B");
    assertThat(run.column("status")).containsOnly("ok");
  }

  @Test
  void aGenusTableIsToldThatSpeciesAreNeeded() throws IOException {
    Run run = underCentroids("sample_id\tLactobacillus\tGardnerella\na\t950\t50\nb\t900\t20\n");
    assertThat(run.err()).contains("Lactobacillus species are needed");
    assertThat(run.column("status")).containsOnly("unmatched");
  }

  @Test
  void aSampleLikeNoCentroidIsAtypicalAndOneBetweenTwoIsAmbiguous() throws IOException {
    Run run =
        underCentroids(
            "sample_id\tg_Bacteroides\tLactobacillus_crispatus\tLactobacillus_iners\nstool\t980\t10\t10\nborder\t0\t810\t190\n");
    assertThat(run.column("status")).containsExactly("atypical", "ambiguous");
  }

  @Test
  void offlineDriftTakesTheFirstSamplesAsThePublishedModelsBaseline() throws IOException {
    Run run =
        Run.ok(
            "drift",
            "--window",
            24,
            "--model",
            file("cst.csv", Vaginal.CENTROIDS),
            file("usual.tsv", Vaginal.run("a", 72, 0, 1)),
            file("changed.tsv", Vaginal.run("b", 24, 2)));
    assertThat(run.err()).contains("your first 48 are the baseline");
    assertThat(run.out().lines().map(line -> RunningService.parse(line).path("status").asText()))
        .containsExactly("stable", "drift");
  }

  @Test
  void valenciasAnswersAreItsAuthors() {
    Path labels = SharedData.file("other_labs/hugerth_16s/labels.tsv");
    Run run =
        Run.ok("score", "--model", SharedData.file(VALENCIA), labels.resolveSibling("counts.tsv"));
    CountTable table =
        Tables.read(List.of(labels.resolveSibling("counts.tsv")), ReadOptions.DEFAULTS).table();
    assertThat(column(run, "cluster"))
        .hasSize(520)
        .isEqualTo(Labels.read(labels, "subCST").of(table));
    assertThat(column(run, "parent")).isEqualTo(Labels.read(labels, "CST").of(table));
    Map<String, String> similarities = column(run, "similarity");
    Labels.read(labels, "score")
        .of(table)
        .forEach(
            (id, score) ->
                assertThat(Double.parseDouble(similarities.get(id)))
                    .isCloseTo(Double.parseDouble(score), within(0.001)));
  }

  @Test
  void bodySitesIsSmallCreditedAndHoldsNoSample() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("/models/body-sites.json")) {
      assertThat(new String(in.readAllBytes(), UTF_8))
          .hasSizeLessThan(2_000_000)
          .contains("Human Microbiome Project")
          .doesNotContain("SRS", "SRR", "subjectNorms");
    }
  }

  @Test
  void bodySitesGivesAFirstAnswer() throws IOException {
    Run run =
        Run.ok(
            "score",
            "--model",
            "body-sites",
            file(
                "run.tsv",
                """
                sample_id\tPhocaeicola\tFaecalibacterium\tBlautia_A\tStreptococcus\tNeisseria\tVeillonella\tCutibacterium\tStaphylococcus\tLactobacillus
                a\t3000\t900\t400\t0\t0\t0\t0\t0\t0
                b\t0\t0\t0\t2500\t900\t700\t0\t0\t0
                c\t0\t0\t0\t50\t0\t0\t3000\t1200\t0
                d\t0\t0\t0\t0\t0\t0\t0\t5\t4000
                """));
    assertThat(run.column("cluster")).containsExactly("stool", "oral", "skin", "vaginal");
    assertThat(run.err()).contains("Human Microbiome Project");
  }

  @Test
  void subTypesAreFittedOnTheirParentsSamplesAndSayWhoseTheyAre() throws IOException {
    Path centroids = file("cst.csv", Vaginal.CENTROIDS);
    Path table = file("run.tsv", Vaginal.run("s", 60, 0, 1, 2));
    Path out = folder.resolve("out");
    assertThat(Run.ok("fit", table, "--within", "I", "--model", centroids, "--out", out).err())
        .contains("20 of 60 samples are of type 'I'");
    assertThat(
            Files.readAllLines(out.resolve("assignments.tsv")).stream()
                .skip(1)
                .map(line -> Integer.parseInt(line.split("\t")[0].substring(1)) % 3))
        .hasSize(20)
        .containsOnly(0);
    assertThat(
            RunningService.parse(Files.readString(out.resolve("summary.json")))
                .at("/within/cluster")
                .asText())
        .isEqualTo("I");
    assertThat(out.resolve("report.html"))
        .content()
        .contains("the model cst.csv gave to its type I");
    assertThat(Run.of("fit", table, "--within", "VI", "--model", centroids, "--out", out).err())
        .contains("no type 'VI'", "I-A");
    assertThat(
            Run.of(
                    "fit",
                    table,
                    "--within",
                    "1",
                    "--model",
                    out.resolve("model.json"),
                    "--out",
                    out)
                .err())
        .contains("would overwrite");
  }
}
