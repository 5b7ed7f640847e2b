package org.taxamix.app.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.Vaginal;

/** A lab with one run and no model of its own. */
class FirstDayIT {
  @TempDir static Path folder;
  private static RunningService service;

  @BeforeAll
  static void start() throws InterruptedException {
    service = new RunningService(folder.resolve("data"), Map.of());
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  private static Path file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  /** Each run has one visit of every subject, a month after the last. */
  private static Run send(int number, int... types) throws IOException {
    String prefix = "r" + number + "-";
    String sheet =
        IntStream.range(0, 24)
            .mapToObj(i -> prefix + i + "\tP" + i + "\t2026-0" + number + "-01\n")
            .collect(Collectors.joining("", "sample_id\tsubject\tdate\n", ""));
    Run run =
        service.command(
            "cst",
            "send",
            file("run.tsv", Vaginal.run(prefix, 24, types)),
            "--metadata",
            file("sheet.tsv", sheet));
    service.awaitStatus(
        "cst",
        status ->
            status.path("receivedSamples").asInt() == 24 * number
                && status.path("driftWindow").asInt() == 24
                && (number == 1 || status.path("driftPending").asInt() == 0));
    return run;
  }

  @Test
  void centroidsServeACohortLikeAnyModel() throws Exception {
    assertThat(send(1, 0, 1).err())
        .contains("needs 26 more samples", "models import body-sites", "models refit");
    service.command("cst", "models", "import", file("cst.csv", Vaginal.CENTROIDS));
    assertThat(service.json("/cst").path("baselineVersion").asInt()).isZero();
    assertThat(send(2, 0, 1).column("parent")).containsOnly("I", "III");
    send(3, 0, 1);
    service.restart();
    Run changed = send(4, 2);
    assertThat(
            service
                .json("/cst/drift")
                .path("reports")
                .valueStream()
                .map(report -> report.path("status").asText()))
        .containsExactly("stable", "drift");
    Run exported = service.command("cst", "export", "assignments");
    assertThat(exported.column("similarity"))
        .hasSize(96)
        .endsWith(changed.column("similarity").toArray(String[]::new));
    assertThat(
            service
                .json("/cst/subjects/P1?view=current")
                .path("path")
                .valueStream()
                .map(visit -> visit.path("parent").asText()))
        .containsExactly("III", "III", "III", "IV-B");
    assertThat(service.get("/cst/transitions").body()).contains("III-A", "IV-B");
    Path stored = file("stored.json", service.command("cst", "models", "export").out());
    assertThat(Run.ok("score", "--model", stored, folder.resolve("run.tsv")).column("similarity"))
        .isEqualTo(changed.column("similarity"));

    try (Browser browser = new Browser(folder)) {
      for (String view : List.of("overview", "clusters", "transitions", "drift", "models")) {
        browser.open(service.url() + "/#cohort=cst&view=" + view);
        browser.awaitText("main", "IV-B");
        assertThat(browser.count("main [role=alert]"))
            .as(view)
            .isEqualTo(view.equals("overview") || view.equals("drift") ? 1 : 0);
      }
      browser.open(service.url() + "/#cohort=cst&view=sample&sample=r4-0");
      browser.awaitText("main", "Similarity", "centroid of IV-B");
      assertThat(browser.consoleErrors()).isEmpty();
    }
  }

  @Test
  void aYoungCohortCanBeClassifiedByBodySiteFromItsPage() throws Exception {
    service.command("young", "send", "--no-wait", file("young.tsv", Vaginal.run("y", 24, 0, 1)));
    try (Browser browser = new Browser(folder)) {
      browser.open(service.url() + "/#cohort=young");
      browser.awaitText("main", "Look for clear types now");
      browser.click("Classify by body site");
      browser.awaitText(
          "main", "Version 1", "Human Microbiome Project", "a baseline of at least 48 samples");
      assertThat(browser.consoleErrors()).isEmpty();
    }
    assertThat(service.command("young", "export", "assignments").column("cluster"))
        .hasSize(24)
        .containsOnly("vaginal");
  }
}
