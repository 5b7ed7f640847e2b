package org.taxamix.app.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;

class UploadIT extends OpenDashboard {
  private static final String HEADER = "sample_id\t" + String.join("\t", Community.PLAIN) + "\n";

  private static void upload(String name, String content, String action) throws IOException {
    choose(file(name, content));
    browser.click(action);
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

    choose(file("bad.tsv", table.replace("6000", "-5")));
    browser.awaitText("#plan [role=alert]", "bad.tsv was not accepted", "-5");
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
  void anUploadAsksBeforeItReplacesCountsAndASheetReplacesNone() throws Exception {
    modelled("reused", Community.PLAIN, "k");
    String counts = service.get("/reused/export/counts").body();
    open("reused", "upload");

    choose(
        file(
            "yields.tsv",
            IntStream.rangeClosed(1, 30)
                .mapToObj(i -> "k" + i + "\t" + (20 + i) + "\t7\n")
                .collect(Collectors.joining("", "sample_id\tdna_ng\tcopies\n", ""))));
    browser.awaitText("#plan", "yields.tsv was not accepted", "replace the counts of 30 samples");
    browser.click("Take it as a sample sheet");
    browser.click("Submit");
    browser.awaitText("#receipts", "30 updated, 0 replaced");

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
  void filesThatComeTogetherSortThemselvesOutBeforeAnythingIsStored() throws Exception {
    modelled("sorted", Community.PLAIN, "s");
    open("sorted", "upload");
    String taxonomy =
        file(
            "a.tsv",
            "Feature ID\tTaxon\tConfidence\nASV1\td__Bacteria;g__Bacteroides\t0.9\nASV2\td__Bacteria;g__Prevotella\t0.8\nASV3\td__Bacteria;g__Blautia\t1\n");

    choose(
        taxonomy,
        file("b.csv", "sample_id,patient,batch,day\nx1,P1,R7,3\ns1,P2,R7,4\n"),
        file("c.tsv", "#OTU ID\tx1\ts1\nASV1\t300\t6000\nASV2\t6000\t300\nASV3\t300\t300\n"));

    browser.awaitText(
        "#plan",
        "Nothing has been stored yet",
        "c.tsv: 2 samples, of which 1 new, 0 unchanged, 0 updated, 1 replaced",
        "b.csv: id from 'sample_id', subject from 'patient', run from 'batch', time from 'day'");
    assertThat(browser.texts(".files option:checked"))
        .containsExactly("Taxonomy", "Sample sheet", "Count table");
    assertThat(service.ids("sorted")).hasSize(80);
    browser.click("Submit");
    browser.click("Replace");
    browser.awaitText("#receipts", "and stored", "P1", "R7");
    assertThat(service.get("/sorted/export/counts").body())
        .contains("g__Prevotella")
        .doesNotContain("ASV");
    browser.click("See the run’s verdict");
    browser.awaitText("main", "Checked under");
    assertThat(browser.consoleErrors()).allMatch(error -> error.contains("404"));

    open("sorted", "upload");
    browser.type("[name=taxonomy]", taxonomy);
    browser.awaitText("#plan", "a.tsv is a taxonomy", "Add its table");
  }

  @Test
  void resultsAreCurrentAssignments() throws Exception {
    modelled("results", Community.PLAIN, "s");
    String unchanged = HEADER + "x\t6000\t300\t300\t300\n";
    submit("results", unchanged);
    service.post("/results/refit", "");
    service.awaitStatus("results", status -> status.path("activeVersion").asInt() == 2);
    name("results", service.json("/results/assignments/x").path("cluster").asText(), "ours");
    open("results", "upload");

    upload("again.tsv", unchanged + "s1\t300\t6000\t300\t300\n", "Submit");
    browser.click("Replace");

    assertThat(browser.table("Results"))
        .extracting(
            row -> row.get("Sample") + " " + row.get("Cluster name") + " " + row.get("Model"))
        .containsExactly("x ours 2", "s1 Prevotella 2");
  }

  @Test
  void aFailureAfterTheUploadDoesNotHideThatItWasStored() throws Exception {
    modelled("stored", Community.PLAIN, "s");
    open("stored", "upload");
    choose(file("late.tsv", HEADER + "late\t6000\t300\t300\t300\n"));
    browser.awaitText("#plan", "1 new");
    browser
        .driver()
        .executeScript(
            """
        const real = fetch;
        fetch = (url, init) => (init?.method === 'POST' ? real(url, init) : Promise.reject(new TypeError()));
        """);

    browser.click("Submit");

    browser.awaitText("#receipts", "1 sample submitted to stored and stored", "Bacteroides");
    assertThat(browser.text("#receipts")).doesNotContain("not accepted");
  }

  @Test
  void aSecondFileDoesNotReplaceTheFirstUnasked() throws Exception {
    modelled("both", Community.PLAIN, "s");
    open("both", "upload");
    choose(
        file("first.tsv", HEADER + "same\t6000\t300\t300\t300\n"),
        file("second.tsv", HEADER + "same\t300\t6000\t300\t300\n"));

    browser.click("Submit");

    browser.awaitText("#receipts", "first.tsv: 1 sample submitted", "second.tsv was not accepted");
    browser.awaitText("#plan", "second.tsv", "1 replaced");
    assertThat(service.json("/both/assignments/same").path("clusterName").asText())
        .isEqualTo("Bacteroides");
    assertThat(browser.consoleErrors()).singleElement().asString().contains("409");
  }
}
