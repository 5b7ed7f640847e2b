package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.Simulated;
import org.taxamix.app.Stools;
import org.taxamix.app.Vaginal;
import org.taxamix.app.json.Json;

/**
 * What a format version stored must open in every release. The fixtures are never regenerated;
 * their README says what is in them.
 */
class StoredFormatsIT {
  private static final Path STORED =
      Path.of(System.getProperty("taxamix.root"), "stream-app/src/test/resources/stored/1");
  private static final Path SECOND = STORED.resolveSibling("2");
  private static final Path THIRD = STORED.resolveSibling("3");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"full", "factor", "supervised"})
  void aStoredModelScoresAsItDid(String name) throws IOException {
    assertScoredAlike(
        Run.ok("score", "--model", STORED.resolve(name + ".json"), STORED.resolve("counts.tsv")),
        STORED.resolve(name + ".tsv"));
  }

  @Test
  void aStoredModelOfTypesByCompositionScoresAsItDid() throws IOException {
    assertScoredAlike(
        Run.ok(
            "score", "--model", SECOND.resolve("composition.json"), SECOND.resolve("counts.tsv")),
        SECOND.resolve("assignments.tsv"));
  }

  static void assertScoredAlike(Run now, Path stored) throws IOException {
    Run then = new Run(0, Files.readString(stored), "");
    assertThat(List.of(now.column("cluster"), now.column("status")))
        .containsExactly(then.column("cluster"), then.column("status"));
    for (String column : List.of("probability", "typicality", "log_bound")) {
      assertThat(numbers(now, column)).containsExactly(numbers(then, column), within(1e-3));
    }
  }

  private static double[] numbers(Run run, String column) {
    return run.column(column).stream().mapToDouble(Double::parseDouble).toArray();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStoredDataDirectoryOpensWholeWithOrWithoutItsLocalState(boolean withState)
      throws Exception {
    unpack(STORED, withState);
    try (RunningService service =
        new RunningService(
            folder.resolve("data"),
            Map.of("fit.clusters", "1-3", "drift.window", "20", "refit.interval", "none"))) {
      JsonNode gut = service.json("/gut");
      assertThat(
              Stream.of(
                      "activeVersion",
                      "latestVersion",
                      "pinned",
                      "windowSamples",
                      "assignments",
                      "baselineVersion",
                      "driftPending")
                  .map(field -> gut.get(field).asText()))
          .containsExactly("1", "2", "true", "126", "126", "2", "6");
      assertThat(service.json("/gut/drift").get("reports")).hasSize(3);
      assertThat(service.json("/gut/models/2").at("/lineage/predecessor").asInt()).isEqualTo(1);

      // The ledger knows a retry, the subject has a past, the partial window fills, and the window
      // refits.
      assertThat(service.command("gut", "send", STORED.resolve("counts.tsv")).column("sample_id"))
          .hasSize(60);
      JsonNode visit =
          RunningService.parse(
              service
                  .post(
                      "/gut/samples?wait=30s",
                      Json.text(
                          Map.of(
                              "sampleId",
                              "later",
                              "subjectId",
                              "P7",
                              "collectedAt",
                              "2026-06-01",
                              "counts",
                              Simulated.SECOND)))
                  .body());
      assertThat(visit.at("/assignments/0/previousSampleId").asText()).isEqualTo("visit");
      service.sendSimulated("gut", "new", 13, 0.6);
      service.command("gut", "models", "refit");
      assertThat(
              service
                  .awaitStatus(
                      "gut",
                      status ->
                          status.path("latestVersion").asInt() == 3
                              && status.path("driftPending").asInt() == 0)
                  .get("receivedSamples")
                  .asInt())
          .isEqualTo(140);
      assertThat(service.json("/gut/models").at("/models/2/samples").asInt()).isEqualTo(140);

      service.importModel("young");
      service.awaitStatus("young", status -> status.path("assignments").asInt() == 5);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStoredRecordExportsAsItDid(boolean withState) throws Exception {
    unpack(SECOND, withState);
    try (RunningService service =
        new RunningService(folder.resolve("data"), Map.of("refit.interval", "none"))) {
      service.awaitStatus("gut", status -> status.path("keptSamples").asInt() == 144);
      for (String table : List.of("counts", "metadata")) {
        assertThat(service.command("gut", "export", table).out())
            .isEqualTo(Files.readString(SECOND.resolve(table + ".tsv")));
      }
      Run assignments = service.command("gut", "export", "assignments");
      assertScoredAlike(assignments, SECOND.resolve("assignments.tsv"));
      assertThat(assignments.column("cluster_name")).contains("First type");
      assertThat(service.command("gut", "history").out())
          .isEqualTo(Files.readString(SECOND.resolve("history.tsv")));
      assertThat(service.json("/gut/drift").get("reports")).hasSize(3);
      assertThat(service.json("/gut/models").get("models")).hasSize(5);
      assertThat(service.command("gut", "send", SECOND.resolve("counts.tsv")).err())
          .contains("0 new, 144 unchanged");
    }
  }

  @Test
  void storedCentroidsOpen() throws IOException {
    Path run = Files.writeString(folder.resolve("run.tsv"), Vaginal.run("s", 3, 0, 1, 2));
    assertThat(Run.ok("score", "--model", THIRD.resolve("centroids.json"), run).column("parent"))
        .containsExactly("I", "III", "IV-B");
  }

  @ParameterizedTest
  @ValueSource(strings = {"one-naming", "two-namings"})
  void aStoredModelTranslatesAsItDid(String name) throws IOException {
    assertScoredAlike(
        Run.ok("score", "--model", THIRD.resolve(name + ".json"), THIRD.resolve("counts.tsv")),
        THIRD.resolve(name + ".tsv"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStoredCohortOfTwoNamingsGoesOnFromItsNewBaseline(boolean withState) throws Exception {
    unpack(THIRD, withState);
    try (RunningService service =
        new RunningService(
            folder.resolve("data"), Map.of("refit.interval", "none", "drift.window", "20"))) {
      assertThat(
              service
                  .awaitStatus("gut", status -> status.path("keptSamples").asInt() == 160)
                  .get("namings"))
          .hasSize(2);
      assertScoredAlike(
          service.command("gut", "export", "assignments"), THIRD.resolve("one-naming.tsv"));
      JsonNode first = service.json("/gut/assignments/new0");
      assertThat(first.get("naming").asText()).isEqualTo("translated");
      assertThat(first.get("offTargetShare").asDouble()).isPositive();
      service.command(
          "gut", "send", Stools.write(folder, Stools.table("later", 20, Stools.Database.NEW)));
      assertThat(
              await()
                  .atMost(RunningService.PATIENCE)
                  .until(
                      () -> service.json("/gut/drift").get("reports"),
                      reports -> reports.size() == 5))
          .extracting(report -> report.get("namingChanged").asBoolean())
          .containsExactly(true, true, true, true, false);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void storedReplacedCountsAndRulesOpenAndCanStillBeDeleted(boolean withState) throws Exception {
    Path stored = THIRD.resolve("record");
    unpack(stored, withState);
    try (RunningService service =
        new RunningService(folder.resolve("data"), Map.of("refit.interval", "none"))) {
      assertThat(service.command("gut", "export", "counts").out())
          .isEqualTo(Files.readString(stored.resolve("counts.tsv")));
      assertThat(service.command("gut", "export", "counts", "--replaced").out())
          .isEqualTo(Files.readString(stored.resolve("replaced.tsv")));
      assertThat(service.command("gut", "history").out())
          .isEqualTo(Files.readString(stored.resolve("history.tsv")));
      assertThat(service.command("gut", "models", "list").column("version"))
          .containsExactly("1", "5", "6");
      assertThat(service.get("/gut/models/3").body()).contains("was removed");

      assertThat(service.command("gut", "delete", "--run", "R1", "--yes").out())
          .contains("58 samples", "4 sets of replaced counts");
      assertThat(service.ids("gut")).hasSize(5);
    }
  }

  private void unpack(Path stored, boolean withState) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(Files.newInputStream(stored.resolve("data.zip")))) {
      for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
        if (!entry.isDirectory() && (withState || !entry.getName().startsWith("data/state/"))) {
          Path file = folder.resolve(entry.getName());
          Files.createDirectories(file.getParent());
          Files.copy(zip, file);
        }
      }
    }
  }
}
