package org.taxamix.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.SharedData;

class QcCommandTest {
  @TempDir Path folder;

  private Path file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  private Path run() throws IOException {
    return file(
        "run.tsv",
        """
        sample_id\tLactobacillus\tGardnerella\tRalstonia\tBacteroides\tFaecalibacterium\tListeria
        clean\t5000\t20\t0\t0\t0\t0
        <b>kit</b>\t3500\t0\t1500\t0\t0\t0
        stooly\t3500\t0\t0\t1200\t300\t0
        nothing\t0\t0\t0\t0\t0\t0
        mock\t500\t0\t0\t0\t0\t500
        """);
  }

  @Test
  void everySampleGetsARowAndABadRunStopsAPipeline() throws IOException {
    Path out = folder.resolve("out");
    Run run =
        Run.of(
            "qc",
            "--model",
            "body-sites",
            run(),
            "--run",
            "R1",
            "--out",
            out,
            "--fail-on",
            "warn",
            "--metadata",
            file("sheet.csv", "sample_id,role\nclean,sample\nmock,Mock\n"),
            "--mock",
            file("mock.csv", "taxon,percent\nListeria,50\nLactobacillus,50\nTotal,100\n"));
    assertThat(run.status()).as(run.err()).isEqualTo(3);
    assertThat(run.out())
        .startsWith("sample_id\tcluster\tverdict\tflags\tsource\tsource_share\treason\n");
    assertThat(run.column("verdict")).containsExactly("pass", "fail", "fail", "fail", "pass");
    assertThat(run.column("source")).containsExactly("", "reagents", "stool", "", "");
    assertThat(run.column("flags").get(3)).isEqualTo("no_reads");
    assertThat(
            RunningService.parse(Files.readString(out.resolve("runs.json")))
                .at("/0/runId")
                .asText())
        .isEqualTo("R1");
    assertThat(out.resolve("contaminants.tsv")).content().startsWith("taxon\t");
    assertThat(out.resolve("report.html")).content().doesNotContain("<b>kit");
    assertThat(out.resolve("runs_mqc.tsv")).content().contains("run R1\t").doesNotContain("<b>");
    assertThat(Run.of("qc", "--model", "body-sites", run()).status()).isZero();
  }

  @Test
  void explainGivesTheReasonAndTheBlend() throws IOException {
    Run run = Run.ok("score", "--explain", "--model", "body-sites", run());
    assertThat(run.column("reason").get(2)).contains("looks like stool", "Bacteroides 24%");
    assertThat(Double.parseDouble(run.column("share_stool").get(2))).isCloseTo(0.3, within(0.02));
    assertThat(run.column("shannon").get(3)).isEqualTo("0.6931");
  }

  @Test
  void aMalformedMockIsRefusedWithItsPlace() throws IOException {
    Run run =
        Run.of(
            "qc",
            "--model",
            "body-sites",
            run(),
            "--mock",
            file("mock.csv", "taxon,share\nListeria,50\nBacillus,half\n"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("mock.csv, line 3, column 2");
  }

  @Test
  void realBlanksShowTheReagentsAndNotTheSamplesTaxa() throws IOException {
    Path table = SharedData.file("other_labs/callahan_runs/counts.tsv");
    Run.ok(
        "qc",
        "--model",
        "body-sites",
        table,
        "--metadata",
        table.resolveSibling("labels.tsv"),
        "--out",
        folder);
    assertThat(
            Files.readAllLines(folder.resolve("contaminants.tsv")).stream()
                .map(line -> line.split("\t")[0].replaceFirst(".*;", "")))
        .contains("Stenotrophomonas", "Pseudomonas", "Pelomonas")
        .doesNotContain("Lactobacillus", "Gardnerella", "Prevotella", "Atopobium");
  }
}
