package org.taxamix.app.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.cli.Main;

class ReportIT {
  private static final String LABEL = "<script>x('odd')</script>";

  @TempDir static Path folder;
  private static Browser browser;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser(folder);
    Files.writeString(
        folder.resolve("samples.json"),
        new Community(Community.HOSTILE, "<!--<script>").next(60, 0, 1));
    Files.write(
        folder.resolve("labels.tsv"),
        IntStream.rangeClosed(1, 60)
            .mapToObj(i -> "<!--<script>" + i + "\t" + (i % 2 == 1 ? LABEL : "constructor"))
            .toList());
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void nothingWasFetchedOrInjected() {
    assertThat(browser.consoleErrors()).isEmpty();
    assertThat(
            browser
                .driver()
                .executeScript("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
    assertThat(browser.count("main script, main b")).isZero();
  }

  private static void openReport(String options) {
    Path out = folder.resolve("results");
    StringWriter log = new StringWriter();
    String[] command =
        Stream.concat(
                Stream.of(
                    "fit",
                    folder.resolve("samples.json").toString(),
                    "--labels=" + folder.resolve("labels.tsv"),
                    "--reference=" + Community.HOSTILE.get(0),
                    "--out=" + out),
                Stream.of(options.split(" ")))
            .toArray(String[]::new);
    assertThat(Main.run(new PrintWriter(log), new PrintWriter(log), command))
        .as("%s", log)
        .isZero();
    browser.open(out.resolve("report.html").toUri().toString());
    assertThat(browser.consoleErrors()).isEmpty();
    browser.awaitCount("taxamix-chart canvas", 5);
  }

  @Test
  void showsTheFitWithNamesAsText() throws Exception {
    openReport(
        "--clusters=1-2 --seed=7 --criterion=icl --stability=3 --refine --select=differential");
    assertThat(browser.text("#results"))
        .contains(LABEL, Community.HOSTILE.get(0), Community.HOSTILE.get(1))
        .contains("top edge of the range", "Stability", "Split R-hat", "Differential abundance");
    assertThat(browser.text("#methods"))
        .contains("seed 7", "from 1 to 2", "compared by ICL", "3 bootstrap", "Monte Carlo")
        .contains("60 of 60 samples", Community.HOSTILE.get(0) + " as the reference", "was 1.000");
    assertThat(browser.chartText("Taxa by cluster", "taxa-by-cluster.svg"))
        .contains(Community.HOSTILE.get(0), Community.HOSTILE.get(1));
    assertThat(
            Files.readString(
                browser.download("Differential abundance as TSV", "differential-abundance.tsv")))
        .contains("\n'=1+1\t");
    Path picture = browser.download("Latent log-ratios as PNG", "latent-log-ratios.png");
    assertThat(ImageIO.read(picture.toFile()).getWidth()).isEqualTo(2700);
  }

  @Test
  void supervisedClustersGoByTheirLabels() throws Exception {
    openReport("--clusters=1 --supervised");
    assertThat(browser.text("#methods"))
        .contains("classified", "optimistic")
        .doesNotContain("Monte Carlo");
    assertThat(
            Files.readAllLines(
                browser.download("Labels by cluster as TSV", "labels-by-cluster.tsv")))
        .satisfiesExactly(
            head ->
                assertThat(head)
                    .matches(
                        "Label\t"
                            + Pattern.quote(LABEL)
                            + " · [^\t]+\tconstructor · [^\t]+\tTotal"),
            row -> assertThat(row).isEqualTo(LABEL + "\t30\t0\t30"),
            row -> assertThat(row).isEqualTo("constructor\t0\t30\t30"));
    assertThat(browser.chartText("Latent log-ratios", "latent-log-ratios.svg")).contains(LABEL);
  }

  @Test
  void showsWhatGoesWithTheTypesAndWhoMoves() throws Exception {
    openReport("--clusters=2");
    assertThat(browser.text("#results"))
        .contains("What goes with the types", "Strong link", "40 steps of 20 subjects");
    assertThat(browser.chartText("Each subject’s path", "each-subject-s-path.svg"))
        .contains("<!--<script>subject-7");
  }

  @Test
  void saysHowRealTypesByCompositionAre() {
    openReport("--grouping=composition --clusters=5-6");
    assertThat(browser.text("#results"))
        .contains("Number of types", "Types were found by composition", "excess silhouette");
    assertThat(browser.text("#methods")).contains("k-means", "silhouette");
  }
}
