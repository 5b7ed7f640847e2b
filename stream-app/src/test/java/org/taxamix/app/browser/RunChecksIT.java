package org.taxamix.app.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.cli.demo.SimulatedGutCohort;

class RunChecksIT {
  @TempDir Path folder;

  @Test
  void theDemosContaminatedRunLeadsFromTheListToASamplesReason() throws Exception {
    String cohort = SimulatedGutCohort.COHORT;
    try (Browser browser = new Browser(folder);
        RunningService service =
            new RunningService(folder.resolve("data"), SimulatedGutCohort.settings())) {
      SimulatedGutCohort demo = new SimulatedGutCohort();
      service.service().backend().producer().submit(demo.next(SimulatedGutCohort.OPENING), cohort);
      service.awaitStatus(cohort, status -> status.path("activeVersion").asInt() > 0);
      service.command(cohort, "models", "pin", 1);
      service.service().backend().producer().submit(demo.next(250), cohort);

      browser.open(service.url() + "/#cohort=" + cohort + "&view=runs");
      browser.awaitCount("tbody a .badge", 11);
      assertThat(browser.count("tbody a [data-status=fail]")).isOne();
      browser.click("Report of run-10");
      browser.awaitText("main", "Run run-10", "fail", "one source, reagents", "Ralstonia");
      browser.click("sim-453");
      browser.awaitText("main", "Composition", "is in taxa that reagents bring: Ralstonia 18%");

      service.command(cohort, "models", "refit");
      await()
          .atMost(RunningService.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(service.get("/" + cohort + "/models").body())
                      .contains("left out of the refit: 12"));
      Run.ok(
          "qc",
          "--cohort",
          cohort,
          "--url",
          service.url(),
          "--run",
          "run-10",
          "--out",
          folder.resolve("out"));
      browser.open(folder.resolve("out/report.html").toUri().toString());
      browser.awaitText("main", "Run run-10", "sim-453", "Ralstonia 18%");
      assertThat(browser.consoleErrors()).isEmpty();
    }
  }
}
