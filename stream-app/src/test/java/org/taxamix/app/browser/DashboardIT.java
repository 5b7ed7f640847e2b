package org.taxamix.app.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.taxamix.app.Stools;

class DashboardIT extends OpenDashboard {
  @Test
  void anEmptyCohortFillsWithoutReloading() {
    Community community = new Community(Community.PLAIN, "s");
    open("growing", "overview");
    browser.awaitText("main", "No samples yet", "needs 50 samples", "--cohort=growing");
    submit("growing", community.next(20, 0, 1));
    browser.awaitText("main", "needs 30 more samples");
    submit("growing", community.next(40, 0, 1));
    browser.awaitText("main", "Version 1", "Bacteroides", "Prevotella", "All 60 samples");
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
    WebElement heatMap =
        browser.driver().findElement(By.cssSelector("[aria-label^='Taxa by cluster.']"));
    // Rows are 22 pixels high and end 40 above the bottom. The two dominant taxa come first.
    int firstRow = heatMap.getSize().getHeight() / 2 - 40 - 22 * Community.HOSTILE.size() + 11;
    browser.driver().executeScript("arguments[0].scrollIntoView({block: 'center'})", heatMap);
    new Actions(browser.driver()).moveToElement(heatMap, 0, firstRow).perform();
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

  @Test
  void aDoubleClickPinsOnce() {
    modelled("twice", Community.PLAIN, "s");
    for (int version = 2; version <= 3; version++) {
      int wanted = version;
      service.post("/twice/refit", "");
      service.awaitStatus("twice", status -> status.path("latestVersion").asInt() == wanted);
    }
    open("twice", "models");
    browser.awaitCount("[aria-label^='Pin version']", 3);

    new Actions(browser.driver())
        .doubleClick(browser.driver().findElement(By.cssSelector("[aria-label='Pin version 2']")))
        .perform();

    browser.awaitText("main", "Version 2 is pinned.");
    assertThat(service.json("/twice/history").findValuesAsText("detail"))
        .filteredOn(detail -> detail.startsWith("Pinned"))
        .containsExactly("Pinned version 2.");
  }

  @Test
  void savingANameAgainChangesNothing() {
    modelled("saved", Community.PLAIN, "s");
    open("saved", "clusters");
    browser.type("[name=cluster]", "2");
    browser.type("[name=name]", "ours");
    browser.click("Save name");
    browser.awaitText("main", "The name is saved", "2 · ours");

    browser.click("Save name");
    browser.awaitText("main", "It has that name already");
    browser.driver().findElement(By.name("name")).clear();
    browser.click("Save name");
    browser.awaitText("main", "Type a name first");
    assertThat(service.json("/saved").path("clusterNames").path("2").asText()).isEqualTo("ours");

    browser.click("Remove name");
    browser.awaitText("main", "named by its taxa again");
    assertThat(service.json("/saved").path("clusterNames")).isEmpty();
  }

  @Test
  void aPathFollowsTheDaysOfASheetWithoutDates() throws Exception {
    modelled("days", Community.PLAIN, "s");
    service.command(
        "days",
        "send",
        "--metadata",
        file("days.tsv", "sample_id\tday\ns1\t100\ns21\t9\ns41\t10\ns61\t-1\n"));

    open("days", "sample&sample=s1");

    browser.awaitText("main", "samples by day");
    assertThat(browser.texts(".path a")).containsExactly("s61", "s21", "s41", "s1");
    assertThat(browser.texts(".path .note"))
        .containsExactly("day -1", "day 9", "day 10", "day 100");
    browser.click("Transitions");
    assertThat(browser.table("Each subject’s path"))
        .filteredOn(row -> row.get("Subject").equals("ssubject-0"))
        .extracting(row -> row.get("Sample"))
        .containsExactly("s61", "s21", "s41", "s1");
  }

  @Test
  void downloadsGiveDirectionsAndIsoDates() throws Exception {
    modelled("dated", Community.PLAIN, "s");
    service.command(
        "dated",
        "send",
        "--metadata",
        file(
            "dates.tsv",
            IntStream.rangeClosed(1, 80)
                .mapToObj(i -> "s" + i + "\t" + LocalDate.of(2024, 1, 1).plusDays(i) + "\n")
                .collect(Collectors.joining("", "sample_id\tcollection_date\n", ""))));
    open("dated", "clusters");

    assertThat(browser.table("Clusters"))
        .filteredOn(row -> row.get("Cluster name").equals("Prevotella"))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row.get("Driver taxa"))
                    .contains("Prevotella (higher)", "Bacteroides (lower)"));
    browser.click("Associations");
    assertThat(browser.table("collected_at"))
        .extracting(row -> row.get("Least"))
        .containsExactlyInAnyOrder("2024-01-02", "2024-01-03");
  }

  @Test
  void aPurgeIsSeenToEndAndAnOpenSampleToGo() {
    modelled("purged", Community.PLAIN, "s");
    open("purged", "sample&sample=s2");
    browser.awaitText("main", "First and current assignment");
    service.delete("/purged/samples/s2");
    browser.awaitText("main", "'s2' has been deleted");
    assertThat(browser.text("main")).doesNotContain("First and current", "Path of");
    assertThat(browser.consoleErrors()).allMatch(error -> error.contains("404"));

    open("purged", "record&kind=samples&id=s1");
    browser.type("[name=purge]", Keys.SPACE);
    browser.click("Show what would go");
    browser.type("[name=confirmation]", "purged");
    browser.click("Delete for good");

    browser.awaitText("#deletion", "Deleted sample 's1'", "The purge is complete");
    assertThat(browser.text("[aria-label=History]")).contains("complete").doesNotContain("pending");
    assertThat(browser.consoleErrors()).allMatch(error -> error.contains("404"));
  }

  @Test
  void everyControlOfEveryViewIsReachedByTab() {
    modelled("keys", Community.PLAIN, "s");
    open("keys", "runs");
    browser.awaitText("tbody", "report");
    Map<String, String> views =
        Map.ofEntries(
            Map.entry("overview", "Driver taxa"), Map.entry("clusters", "Technical details"),
            Map.entry("associations", "Strong link"), Map.entry("transitions", "Moves between"),
            Map.entry("samples&q=s7", "in all"), Map.entry("sample&sample=s1", "Path of"),
            Map.entry("runs", "Median reads"), Map.entry("run&run=srun", "Checked under"),
            Map.entry("drift", "No report yet"), Map.entry("models", "Model history"),
            Map.entry("record", "Nothing yet"), Map.entry("upload", "Upload samples"));
    views.forEach(
        (view, last) -> {
          open("keys", view);
          browser.awaitText("main", last);
          assertThat(browser.missedByTab()).as(view).isEmpty();
        });
  }
}
