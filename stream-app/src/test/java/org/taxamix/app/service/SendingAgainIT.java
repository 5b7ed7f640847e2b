package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.Simulated;

/** A lab uses its ids again, and corrects its sheets. */
class SendingAgainIT {
  private static final String HEAD = "sample_id\tt1\tt2\tt3\tt4\n";
  private static final String FIRST = HEAD + "barcode01\t7000\t300\t100\t50\nNTC\t90\t20\t10\t5\n";
  private static final String SECOND =
      HEAD + "barcode01\t600\t4800\t1800\t240\nNTC\t10\t70\t30\t5\nfresh\t500\t4000\t1500\t200\n";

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

  private static Path file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "file", ".tsv"), text);
  }

  private static void firstRun(String cohort) throws IOException {
    service.importModel(cohort);
    service.command(
        cohort,
        "send",
        file(FIRST),
        "--metadata",
        file("id\tsubject\trun\nbarcode01\tP1\tR1\nNTC\t\tR1\n"));
  }

  private static String counts(String cohort) {
    return service.command(cohort, "export", "counts").out();
  }

  private static String replaced(String cohort) {
    return service.command(cohort, "export", "counts", "--replaced").out();
  }

  @Test
  void replacedCountsAreKeptAndTheHistoryTellsOfEachUpload() throws IOException {
    firstRun("replacing");

    assertThat(service.command("replacing", "send", file(SECOND)).err())
        .contains("replaces the counts of 2 samples: 'barcode01', 'NTC'", "2 corrected");

    assertThat(counts("replacing")).isEqualTo(SECOND);
    assertThat(replaced("replacing")).isEqualTo(FIRST);
    assertThat(service.command("replacing", "export", "metadata", "--replaced").column("run_id"))
        .containsExactly("R1", "R1");
    service.command("replacing", "send", file(FIRST));
    await()
        .untilAsserted(
            () ->
                assertThat(service.command("replacing", "history").column("detail"))
                    .filteredOn(line -> line.contains("An upload replaced the counts of 2 samples"))
                    .hasSize(2));
  }

  @Test
  void replacedCountsGoWithTheirSampleOrTheirSubject() throws IOException {
    firstRun("withdrawing");
    service.command("withdrawing", "send", file(SECOND));

    assertThat(service.command("withdrawing", "delete", "--subject", "P1", "--yes").out())
        .contains("0 samples of one subject, and 1 set of replaced counts");
    assertThat(counts("withdrawing")).isEqualTo(SECOND);
    assertThat(replaced("withdrawing")).contains("NTC").doesNotContain("barcode01");

    service.command("withdrawing", "delete", "--sample", "NTC", "--yes");
    assertThat(replaced("withdrawing")).hasLineCount(1);
  }

  @Test
  void refusingStoresNothingOfAnyBatchAndSeesAnUploadJustBefore() throws IOException {
    service.post("/refusing/samples?wait=0", FIRST);

    Run refused =
        service.attempt(
            "refusing",
            "send",
            file(Simulated.tsv("s", 1200, 0.5) + SECOND.substring(HEAD.length())),
            "--if-known",
            "refuse");

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("'barcode01', 'NTC'", "Nothing was stored");
    assertThat(service.post("/refusing/samples?ifKnown=refuse", SECOND).statusCode())
        .isEqualTo(409);
    assertThat(counts("refusing")).isEqualTo(FIRST);
  }

  @Test
  void keepingBothGivesTheSameIdsEachTimeAndReplacesNothing() throws IOException {
    firstRun("both");
    Path second = file(SECOND);
    assertThat(service.attempt("both", "send", second, "--if-known", "keep-both").err())
        .contains("needs a run", "Nothing was stored");

    for (String effect : List.of("3 new, 0 unchanged", "0 new, 3 unchanged")) {
      Run sent = service.command("both", "send", second, "--if-known", "keep-both", "--run", "R2");
      assertThat(sent.err()).contains(effect);
      assertThat(sent.column("sample_id")).containsExactly("barcode01.R2", "NTC.R2", "fresh");
    }

    assertThat(
            service
                .attempt(
                    "both",
                    "send",
                    file(SECOND.replace("600", "601")),
                    "--if-known",
                    "keep-both",
                    "--run",
                    "R2")
                .err())
        .contains("in this run too");
    assertThat(service.command("both", "export", "metadata").column("run_id"))
        .containsExactly("R1", "R1", "R2", "R2", "R2");
    assertThat(counts("both")).startsWith(FIRST);
  }

  @Test
  void aSheetThatIsReadAsATableReplacesNothingUnlessTold() throws IOException {
    firstRun("mistaken");
    String sheet = "sample_id\tdna_ng\tcopies\nbarcode01\t34\t7\nNTC\t1\t7\n";

    HttpResponse<String> answer = service.post("/mistaken/samples", sheet);

    assertThat(answer.statusCode()).isEqualTo(409);
    assertThat(answer.body()).contains("shares no taxon", "--metadata");
    assertThat(service.attempt("mistaken", "send", file(sheet)).status()).isEqualTo(2);
    assertThat(counts("mistaken")).isEqualTo(FIRST);
    assertThat(service.command("mistaken", "send", file(sheet), "--if-known", "replace").err())
        .contains("2 corrected");
  }

  @Test
  void aSheetAloneUpdatesKnownSamplesAndBringsNoneBack() throws IOException {
    firstRun("sheets");
    service.command("sheets", "delete", "--subject", "P1", "--yes");

    Run sent =
        service.command(
            "sheets",
            "send",
            "--metadata",
            file("id\tsubject\trole\nbarcode01\tP1\t\nNTC\t\tcontrol\nnever\tP9\t\n"));

    assertThat(sent.err())
        .contains("1 updated, 0 unchanged", "does not have 2 samples", "  barcode01", "  never");
    assertThat(service.command("sheets", "export", "metadata").out())
        .isEqualTo("sample_id\tsubject_id\trun_id\tcollected_at\trole\nNTC\t\tR1\t\tcontrol\n");
    assertThat(
            service.attempt("nobody", "send", "--metadata", file("id\tsubject\nNTC\tP1\n")).err())
        .contains("no cohort 'nobody'");
    assertThat(service.get("/nobody").statusCode()).isEqualTo(404);
  }

  @Test
  void aSheetAloneMayHaveItsColumnsNamed() throws IOException {
    firstRun("columns");
    Path sheet = file("well\ttube\tCage & rack\twhen\nA1\tbarcode01\tC7\t14-Mar-21\n");

    Run sent =
        service.command(
            "columns",
            "send",
            "--metadata",
            sheet,
            "--column",
            "subject=Cage & rack",
            "--column",
            "time=when");

    assertThat(sent.err()).contains("id from 'tube'", "1 updated");
    assertThat(service.command("columns", "export", "metadata").out())
        .contains("barcode01\tC7\tR1\t2021-03-14");
  }

  @Test
  void aTerminalIsAskedBeforeCountsAreReplacedOrADeletedSampleComesBack() throws IOException {
    firstRun("asking");
    Path first = file(FIRST);
    Path second = file(SECOND);

    assertThat(Run.typing("n\n", () -> service.attempt("asking", "send", second)).err())
        .contains("replaces the counts", "Go on?", "Nothing was changed");
    assertThat(Run.typing("", () -> service.command("asking", "send", first)).err())
        .doesNotContain("Go on?");
    service.command("asking", "delete", "--subject", "P1", "--yes");
    assertThat(
            Run.typing(
                    "n\n", () -> service.attempt("asking", "send", first, "--if-known", "replace"))
                .err())
        .contains("brings back 1 sample that had been deleted: 'barcode01'", "Go on?");
    assertThat(service.ids("asking")).containsExactly("NTC");

    Run.typing("y\n", () -> service.command("asking", "send", second));
    assertThat(counts("asking")).isEqualTo(SECOND);
  }

  @Test
  void oneSampleOnWhichTheModelBreaksDownCostsTheExportOnlyItsFigures() throws IOException {

    ObjectNode model =
        (ObjectNode)
            RunningService.parse(
                Files.readString(
                    Path.of(
                        System.getProperty("taxamix.root"),
                        "stream-app/src/test/resources/stored/1/full.json")));
    for (JsonNode cluster : model.get("clusters")) {
      ((ObjectNode) cluster).set("mean", RunningService.parse("[499, 499, 499]"));
      ((ObjectNode) cluster)
          .set(
              "covariance",
              RunningService.parse(
                  "[[1e6, 999999, 999999], [999999, 1e6, 999999], [999999, 999999, 1e6]]"));
    }
    service.post("/extreme/models", model.toString());
    service.post("/extreme/samples?wait=0", FIRST + "huge\t0\t1000\t10000000000\t0\n");
    await().until(() -> service.json("/extreme").path("keptSamples").asInt() == 3);

    Run exported = service.command("extreme", "export", "assignments");

    assertThat(exported.column("sample_id")).containsExactly("barcode01", "NTC", "huge");
    assertThat(exported.column("cluster")).map(String::isEmpty).containsExactly(false, false, true);
    assertThat(exported.column("status")).endsWith("atypical");
  }
}
