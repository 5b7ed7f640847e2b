package org.taxamix.app.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The Overview and the Drift view say the same of whether a cohort has changed, and it is true. */
class DriftStateIT extends OpenDashboard {
  private static void awaitOnBothViews(String cohort, String... parts) {
    for (String view : List.of("overview", "drift")) {
      open(cohort, view);
      browser.awaitText("#drift-state", parts);
    }
  }

  @Test
  void driftRaisesAnAlertUntilTheBaselineIsReset() throws Exception {
    Community community = modelled("drifting", Community.PLAIN, "s");
    open("drifting", "overview");
    browser.awaitText("main", "No report yet");
    submit("drifting", community.next(40, 2));
    browser.awaitText("#drift-state[role=alert]", "The cohort has drifted", "Escherichia rose");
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
    awaitOnBothViews("drifting", "The alarm of report 1 has ended", "baseline was reset");
    browser.awaitText("main", "An earlier report");
    assertThat(browser.count("[role=alert]")).isZero();
  }

  @Test
  void aYoungCohortSaysWhatWillBecomeItsBaseline() throws Exception {
    Community community = new Community(Community.PLAIN, "s");
    submit("young", community.next(30, 0, 1));
    open("young", "overview");
    browser.awaitText("main", "no baseline yet", "at least 80 samples", "the cohort has 30");
    submit("young", community.next(30, 0, 1));
    awaitOnBothViews("young", "no baseline yet", "the cohort has 60", "will become it");
    browser.click("Upload");
    choose(file("cases.json", community.next(5, 2)));
    browser.awaitText("#plan", "these samples will be part of it");

    browser.click("Models");
    browser.click("Set baseline now");
    browser.driver().switchTo().alert().accept();
    browser.awaitText("main", "Drift is now measured");
    submit("young", community.next(40, 2));
    awaitOnBothViews("young", "The cohort has drifted");
  }

  @Test
  void threeNewSubjectsAreTooFewToTell() {
    Community community = modelled("few", Community.PLAIN, "s");
    submit(
        "few",
        community
            .next(40, 0, 1)
            .replaceAll("ssubject-1?[0-4]\"", "a\"")
            .replaceAll("ssubject-1?[5-9]\"", "b\""));

    awaitOnBothViews("few", "Too few to tell", "It takes 8 subjects");
    assertThat(browser.text("main")).doesNotContain("table", "Nothing moved");
  }

  @Test
  void anAlarmEndsWithTheRunThatCausedIt() throws Exception {
    Community community = modelled("withdrawn", Community.PLAIN, "s");
    submit("withdrawn", community.next(40, 2).replace("srun", "bad"));
    awaitOnBothViews("withdrawn", "The cohort has drifted");

    service.delete("/withdrawn/runs/bad");

    browser.awaitText("main", "The alarm of report 1 has ended, since its samples are gone");
    assertThat(service.json("/withdrawn").hasNonNull("driftStatus")).isFalse();
    assertThat(service.json("/withdrawn/timeline").path("alerts")).isEmpty();
    browser.click("Overview");
    browser.awaitText("#drift-state", "its samples are gone");
  }

  @Test
  void aNewTypeIsTheSameStoryInTheOverviewAndTheReport() throws Exception {
    Community community = modelled("story", Community.PLAIN, "s");
    submit("story", community.next(40, 0, 2, 1, 2));
    service.awaitStatus("story", status -> status.path("driftStatus").asText().equals("drift"));
    service.post("/story/refit", "");
    service.awaitStatus("story", status -> status.path("clusterSizes").size() == 3);
    name("story", "3", "blooms");
    name("story", "1", "ours");

    awaitOnBothViews(
        "story",
        "of samples fit no baseline cluster",
        "20 of its samples in a new cluster, 3 · blooms");
    browser.awaitText("main", "counted in the nearest", "1 · ours");
    assertThat(browser.table("Cluster shares"))
        .extracting(row -> row.get("Cluster name"))
        .contains("ours");
  }

  @Test
  void theBannerCallsAClusterByItsGivenName() {
    Community community = modelled("banner", Community.PLAIN, "s");
    submit("banner", community.next(40, 0));
    service.awaitStatus("banner", status -> status.path("driftStatus").asText().equals("drift"));
    name("banner", "1", "first");
    name("banner", "2", "second");

    awaitOnBothViews("banner", "Cluster 'first' went from 50%", "Cluster 'second' went from 50%");
  }
}
