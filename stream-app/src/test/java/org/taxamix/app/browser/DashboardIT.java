package org.taxamix.app.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.taxamix.app.RunningService;
import org.taxamix.app.Stools;

class DashboardIT {
  @TempDir static Path folder;
  private static Browser browser;
  private static RunningService service;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser(folder);
    service =
        new RunningService(
            folder.resolve("data"),
            Map.of(
                "fit.clusters",
                "1-3",
                "fit.covariance",
                "full",
                "drift.window",
                "40",
                "cohort.failing.fit.reference",
                "Absentia"));
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
    if (service != null) {
      service.close();
    }
  }

  @AfterEach
  void consoleIsClean() {
    assertThat(browser.consoleErrors()).isEmpty();
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  private static void open(String cohort, String view) {
    browser.open(
        service.url().replaceFirst("/?$", "/#cohort=") + encoded(cohort) + "&view=" + view);
  }

  private static void submit(String cohort, String samples) {
    assertThat(service.post("/" + encoded(cohort) + "/samples", samples).statusCode())
        .isEqualTo(202);
  }

  private static Community modelled(String cohort, List<String> taxa, String prefix) {
    Community community = new Community(taxa, prefix);
    submit(cohort, community.next(80, 0, 1));
    service.awaitStatus(encoded(cohort), status -> status.path("assignments").asInt() == 80);
    return community;
  }

  private static void upload(String name, String content, String action) throws Exception {
    Path file = Files.writeString(folder.resolve(name), content);
    Browser.patiently()
        .untilAsserted(() -> browser.driver().findElement(By.cssSelector("[type=file]")).clear());
    browser.type("[type=file]", file.toString());
    browser.click(action);
  }

  @Test
  void anEmptyCohortFillsWithoutReloading() {
    Community community = new Community(Community.PLAIN, "s");
    open("growing", "overview");
    browser.awaitText("main", "No samples yet", "needs 50 samples", "--cohort=growing");
    submit("growing", community.next(20, 0, 1));
    browser.awaitText("main", "needs 30 more samples");
    submit("growing", community.next(40, 0, 1));
    browser.awaitText("main", "Version 1", "Bacteroides", "Prevotella", "60 training samples");
    browser.awaitCount("taxamix-chart canvas", 1);

    browser.click("Samples");
    browser.awaitText("tbody tr", "s60");
    submit("growing", community.next(1, 2));
    browser.awaitText("tbody tr", "s61", "atypical");
    browser.type("[type=search]", "s6");
    browser.awaitCount("tbody tr", 3);
    browser.type("[name=status]", "atypical");
    browser.awaitCount("tbody tr", 1);
    browser.type("tbody a", Keys.ENTER);
    browser.awaitText("main", "unlike every cluster. The one shown", "Path of ssubject-0", "s21");
  }

  @Test
  void aFailedFitSaysWhy() {
    submit("failing", new Community(Community.PLAIN, "s").next(60, 0, 1));
    open("failing", "overview");
    browser.awaitText("main [role=alert]", "The last fit failed", "Absentia");
  }

  @Test
  void aFileIsClassifiedOrSubmitted() throws Exception {
    modelled("uploads", Community.PLAIN, "s");
    String table =
        "sample_id\t" + String.join("\t", Community.PLAIN) + "\nfresh\t300\t6000\t300\t300\n";
    open("uploads", "upload");
    upload("one.tsv", table, "Classify");
    browser.awaitText("#receipts", "Nothing was stored", "fresh", "Prevotella");
    assertThat(service.get("/uploads/assignments/fresh").statusCode()).isEqualTo(404);

    browser.click("Submit");
    browser.awaitText("#receipts", "1 sample submitted to uploads");
    Browser.patiently().until(() -> service.get("/uploads/assignments/fresh").statusCode() == 200);

    upload("bad.tsv", table.replace("6000", "-5"), "Submit");
    browser.awaitText("#receipts [role=alert]", "bad.tsv was not accepted", "-5");
    assertThat(browser.consoleErrors()).singleElement().asString().contains("status of 400");
  }

  @Test
  void aFileDroppedOnAnyViewLandsInTheUpload() {
    open("dropped", "overview");
    browser.awaitText("main", "No samples yet");
    browser
        .driver()
        .executeScript(
            """
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([arguments[0]], 'run.json'));
            document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}));
            """,
            new Community(Community.PLAIN, "s").next(3, 0));
    browser.click("Submit");
    browser.awaitText("#receipts", "run.json: 3 samples submitted to dropped", "first model");
  }

  @Test
  void driftRaisesAnAlertUntilTheBaselineIsReset() throws Exception {
    Community community = modelled("drifting", Community.PLAIN, "s");
    open("drifting", "overview");
    browser.awaitText("main", "No report yet");
    submit("drifting", community.next(40, 2));
    browser.awaitText("main [role=alert]", "The cohort has drifted", "Escherichia rose");
    assertThat(
            browser.chartText("Cluster proportions over time", "cluster-proportions-over-time.svg"))
        .contains("Drift alert", "v1");
    browser.click("See what moved");
    browser.awaitText("main", "Drift report 1", "s81 to s120", "Taxa that moved most");

    browser.click("reset the baseline");
    browser.click("Reset baseline");
    browser.driver().switchTo().alert().accept();
    browser.awaitText("main", "Drift is now measured against the present");
    assertThat(service.json("/drifting").hasNonNull("driftStatus")).isFalse();
  }

  @Test
  void aVersionIsPinnedAndUnpinned() {
    modelled("pinned", Community.PLAIN, "s");
    open("pinned", "models");
    browser.click("Refit now");
    browser.awaitText("main", "Version 2 scores", "From v1: all clusters kept");
    List<String> colours =
        browser.driver().findElements(By.cssSelector(".swatch")).stream()
            .map(swatch -> swatch.getCssValue("background-color"))
            .toList();
    assertThat(colours.subList(0, 2))
        .doesNotHaveDuplicates()
        .containsExactlyInAnyOrderElementsOf(colours.subList(2, 4));

    browser.type("[aria-label='Pin version 1']", Keys.ENTER);
    browser.awaitText("main", "Version 1 scores new samples, and stays until it is unpinned");
    assertThat(service.json("/pinned").path("activeVersion").asInt()).isEqualTo(1);
    browser.click("Unpin");
    browser.awaitText("main", "Version 2 scores");
    assertThat(service.json("/pinned").path("pinned").asBoolean()).isFalse();
  }

  @Test
  void markupInNamesStaysText() throws Exception {
    String cohort = "<script>x('a/b')</script> \"c\"";
    String prefix = "=<script>x(\"s\")</script>'";
    modelled(cohort, Community.HOSTILE, prefix);
    open(cohort, "clusters");
    browser.awaitText("#cohort option:checked", cohort);
    browser.awaitText("main", Community.HOSTILE.get(0), Community.HOSTILE.get(1));
    assertThat(browser.chartText("Abundance by cluster", "abundance-by-cluster.svg"))
        .contains(Community.HOSTILE);
    // The middle of the heat map is in its third row; the two dominant taxa are above it.
    WebElement heatMap =
        browser.driver().findElement(By.cssSelector("[aria-label^='Taxa by cluster.']"));
    new Actions(browser.driver()).scrollToElement(heatMap).moveToElement(heatMap, 0, -40).perform();
    browser.awaitText(".tip", "Mean share");
    assertThat(browser.text(".tip > div")).isIn(Community.HOSTILE.subList(0, 2));
    assertThat(browser.count("body script, body b")).isZero();

    browser.click("Runs");
    browser.awaitText("tbody", prefix + "run");
    browser.click("Samples");
    browser.awaitText("tbody tr", prefix + "80");
    assertThat(Files.readAllLines(browser.download("Assignments as TSV", "assignments.tsv")))
        .hasSize(81)
        .element(1)
        .asString()
        .startsWith("\"'=<script>x(\"\"s\"\")</script>'80\"\t");
    browser.type("tbody a", Keys.ENTER);
    browser.awaitText("main", "Path of " + prefix + "subject-19");
    assertThat(browser.text("h1")).isEqualTo(prefix + "80");
    assertThat(browser.count("body script, body b")).isZero();
  }

  @Test
  void onlyListedFilesAreServedAndNoneMayBeFramed() {
    HttpResponse<String> page = service.send(service.request("/"));
    assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
    String tag = page.headers().firstValue("ETag").orElseThrow();
    assertThat(service.send(service.request("/").header("If-None-Match", tag)).statusCode())
        .isEqualTo(304);
    for (String path : List.of("report/report.html", "..%2Fsimplelogger.properties")) {
      assertThat(service.send(service.request("/assets/" + path)).statusCode()).isEqualTo(404);
    }
  }

  @Test
  void aChangeOfDatabaseIsShownInTheRecordTheDriftReportAndTheSample() throws Exception {
    service.command(
        "renamed", "send", Stools.write(folder, Stools.table("old", 80, Stools.Database.OLD)));
    service.command(
        "renamed", "send", Stools.write(folder, Stools.table("new", 40, Stools.Database.NEW)));
    open("renamed", "record");
    browser.awaitText("main", "Namings", "Greengenes2", "CAG-127");
    browser.click("Drift");
    browser.awaitText("main", "named by another database than the baseline’s");
    browser.click("new0");
    browser.awaitText("main", "Its names were translated");
  }

  @Test
  void anUploadAsksBeforeItReplacesCountsAndASheetReplacesNone() throws Exception {
    modelled("reused", Community.PLAIN, "k");
    String counts = service.get("/reused/export/counts").body();
    open("reused", "upload");

    upload(
        "yields.tsv",
        IntStream.rangeClosed(1, 30)
            .mapToObj(i -> "k" + i + "\t" + (20 + i) + "\t7\n")
            .collect(Collectors.joining("", "sample_id\tdna_ng\tcopies\n", "")),
        "Submit");
    browser.awaitText(
        "#receipts", "yields.tsv was not accepted", "replace the counts of 30 samples");
    browser.click("Submit it as a sample sheet");
    browser.awaitText("#receipts", "30 updated, 0 corrected");

    open("reused", "upload");
    upload(
        "second.json",
        new Community(Community.PLAIN, "k").next(2, 2).replace("\"krun\"", "null"),
        "Submit");
    browser.awaitText("#receipts", "nothing has been stored yet", "2 samples: k1, k2");
    browser.click("Cancel");
    browser.awaitText("#receipts", "was not submitted");
    browser.type("[name=run]", "R2");
    browser.click("Submit");
    browser.click("Keep both");
    browser.awaitText("#receipts", "2 new", "k1.R2, k2.R2");
    assertThat(service.get("/reused/export/counts").body()).startsWith(counts);
  }

  @Test
  void aDeletionAsksAgainIfMoreWouldGoThanItShowed() throws Exception {
    Community community = modelled("previewed", Community.PLAIN, "k");
    open("previewed", "record");
    browser.type("[name=kind]", "A subject");
    browser.type("[name=id]", "ksubject-0");
    browser.click("Show what would go");
    browser.awaitText("#deletion", "4 samples of one subject");
    submit("previewed", community.next(1, 0));

    browser.type("[name=confirmation]", "previewed");
    browser.click("Delete for good");

    browser.awaitText("#deletion", "Nothing was deleted", "This deletes 5 samples");
    assertThat(service.ids("previewed")).hasSize(81);
    assertThat(browser.consoleErrors()).singleElement().asString().contains("409");
  }

  @Test
  void aSheetIsUploadedAndASubjectDeletedInTwoSteps() throws Exception {
    modelled("kept", Community.PLAIN, "k");
    open("kept", "upload");
    browser.type(
        "[name=metadata]",
        Files.writeString(folder.resolve("sheet.tsv"), "id\tkind\tplate\nblank\tcontrol\tR9\n")
            .toString());
    browser.driver().findElement(By.xpath("//summary[.='Reading options']")).click();
    browser.type("[name=column-role]", "kind");
    browser.type("[name=column-run]", "plate");
    upload(
        "blank.json",
        new Community(Community.PLAIN, "k").next(1, 0).replace("k1", "blank"),
        "Submit");
    browser.awaitText("#receipts", "1 new, 0 unchanged");
    browser.click("Runs");
    browser.awaitText("main", "a control looks like a real sample: blank");
    browser.click("blank");
    browser.awaitText("main", "First and current assignment", "stays out of refits");

    browser.click("Record");
    browser.awaitText("main", "drift tests: 1 control", "All 81 kept samples");
    assertThat(Files.readAllLines(browser.download("Counts", "counts.tsv"))).hasSize(82);
    browser.type("[name=kind]", "A subject");
    browser.type("[name=id]", "ksubject-3");
    browser.click("Show what would go");
    browser.awaitText("#deletion", "4 samples of one subject", "k4, k24");
    browser.type("[name=confirmation]", "kep");
    assertThat(browser.count("button.danger:disabled")).isOne();
    browser.type("[name=confirmation]", "t");
    browser.click("Delete for good");
    browser.awaitText("main", "All 77 kept samples", "Deleted 4 samples of one subject");
  }

  @Test
  void aTypeIsNamedAndSetAgainstTheSheetAsText() throws Exception {
    modelled("meant", Community.HOSTILE, "m");
    open("meant", "clusters");
    browser.type("[name=name]", "<i>ours</i>");
    browser.click("Save name");
    browser.awaitText("tbody", "<i>ours</i>");
    assertThat(browser.text("main")).doesNotContain("covariance", "reference");
    browser.click("Associations");
    browser.awaitText("tbody tr", "kind", "Strong link", "20");
    browser.awaitText("main", Community.HOSTILE.get(0));
    browser.click("Transitions");
    browser.awaitText("main", "60 steps of 20 subjects", "100% stay");
    assertThat(browser.chartText("Each subject’s path", "each-subject-s-path.svg"))
        .contains("msubject-19", "<i>ours</i>");
    browser.click("Samples");
    browser.type("[type=search]", "\"q\"");
    browser.awaitText("main", "40 samples in all");
  }
}
