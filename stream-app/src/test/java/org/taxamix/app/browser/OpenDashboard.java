package org.taxamix.app.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.RunningService;
import org.taxamix.app.json.Json;

/** A service and a browser for one test class. A test that leaves errors in the console fails. */
abstract class OpenDashboard {
  @TempDir static Path folder;
  static Browser browser;
  static RunningService service;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser(folder);
    service =
        new RunningService(
            folder.resolve("data"),
            Map.of(
                "fit.clusters", "1-3",
                "fit.covariance", "full",
                "drift.window", "40",
                "cohort.failing.fit.reference", "Absentia"));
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

  static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  static void open(String cohort, String view) {
    browser.open(
        service.url().replaceFirst("/?$", "/#cohort=") + encoded(cohort) + "&view=" + view);
  }

  static void submit(String cohort, String samples) {
    assertThat(service.post("/" + encoded(cohort) + "/samples", samples).statusCode())
        .isEqualTo(202);
  }

  /** Gives a cohort 80 samples of two types, and so a model and a baseline. */
  static Community modelled(String cohort, List<String> taxa, String prefix) {
    Community community = new Community(taxa, prefix);
    submit(cohort, community.next(80, 0, 1));
    service.awaitStatus(encoded(cohort), status -> status.path("assignments").asInt() == 80);
    return community;
  }

  static void name(String cohort, String cluster, String name) {
    assertThat(
            service
                .post(
                    "/" + cohort + "/clusters/" + cluster + "/name",
                    Json.text(Map.of("name", name)))
                .statusCode())
        .isEqualTo(200);
  }

  static String file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content).toString();
  }

  /** Chooses files together in the upload view. */
  static void choose(String... paths) {
    browser.type("[type=file]", String.join("\n", paths));
  }
}
