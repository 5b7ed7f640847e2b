package org.taxamix.app.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.assertj.core.data.Offset;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Test;

/** Every count and name, on every view and in its downloads, against {@code export assignments}. */
class AgreementIT extends OpenDashboard {
  private static final String COHORT = "agreed";

  private List<Map<String, String>> exported;

  @Test
  void viewsAgreeWithTheExportAfterARenameACorrectionAPinAndADelete() throws Exception {
    Community community = modelled(COHORT, Community.PLAIN, "s");
    submit(
        COHORT,
        community.next(40, 2, 0, 2, 0, 2).replace("srun", "later").replace("ssubject", "other"));
    service.awaitStatus(COHORT, status -> status.hasNonNull("driftStatus"));
    service.post("/agreed/refit", "");
    service.awaitStatus(COHORT, status -> status.path("clusterSizes").size() == 3);
    open(COHORT, "overview");

    name(COHORT, "1", "ours");
    name(COHORT, "3", "newcomers");
    // A later import gives the same ids other names.
    service.importModel(COHORT);
    name(COHORT, "1", "foreign");
    service.post("/agreed/models/2/pin", "");
    submit(COHORT, new Community(Community.PLAIN, "s").next(3, 1));
    service.delete("/agreed/subjects/ssubject-4");
    compareAll(2, 116);

    service.post("/agreed/models/1/pin", "");
    service.delete("/agreed/samples/s120");
    compareAll(1, 115);
  }

  /** The page stays open throughout, so that what it remembers is tested too. */
  private void compareAll(int version, int samples) throws Exception {
    service.awaitStatus(
        COHORT,
        status ->
            status.path("activeVersion").asInt() == version
                && !status.hasNonNull("rescoring")
                && status.path("assignments").asInt() == samples);
    exported = Browser.rows(service.get("/agreed/export/assignments").body());
    assertThat(exported).hasSize(samples).anyMatch(row -> row.get("cluster_name").equals("ours"));
    Map<String, ThrowingRunnable> views = new LinkedHashMap<>();
    views.put("Overview", this::overview);
    views.put("Clusters", this::clusters);
    views.put("Associations", this::associations);
    views.put("Transitions", this::transitions);
    views.put("Runs", this::runs);
    views.put("Drift", this::drift);
    views.put(
        "Models",
        () -> browser.awaitText("tr:has([data-status=active])", labels().toArray(String[]::new)));
    views.put("Record", () -> browser.awaitText("main", "All " + samples + " kept samples"));
    views.put("Samples", this::samples);
    views.forEach(
        (view, comparison) -> {
          browser.click(view);
          browser.awaitText("nav [aria-current]", view);
          Browser.patiently().alias(view).untilAsserted(comparison);
          if (!view.equals("Models") && !view.equals("Record")) {
            assertThat(browser.texts(".chip")).as(view).isNotEmpty().isSubsetOf(labels());
          }
        });
    sample("s1");
  }

  private static String label(Map<String, String> row) {
    return row.get("cluster") + " · " + row.get("cluster_name");
  }

  private static String shownLabel(Map<String, String> row, String column) {
    return row.get(column) + " · " + row.get("Cluster name");
  }

  private Map<String, Long> sizes(Predicate<Map<String, String>> among) {
    return exported.stream()
        .filter(among)
        .collect(Collectors.groupingBy(AgreementIT::label, TreeMap::new, Collectors.counting()));
  }

  private Set<String> labels() {
    return sizes(any -> true).keySet();
  }

  private void clusterTable() throws IOException {
    assertThat(
            browser.table("Clusters").stream()
                .collect(
                    Collectors.toMap(
                        row -> shownLabel(row, "Cluster"),
                        row -> Long.valueOf(row.get("Samples")))))
        .isEqualTo(sizes(any -> true));
    assertThat(browser.texts("[aria-label=Clusters] td[data-label=Samples]"))
        .isEqualTo(browser.table("Clusters").stream().map(row -> row.get("Samples")).toList());
  }

  private void overview() throws IOException {
    clusterTable();
    assertThat(browser.text(".tiles dd")).isEqualTo(Integer.toString(exported.size()));
    List<Map<String, String>> bins = browser.table("Cluster proportions over time");
    sizes(any -> true)
        .forEach(
            (label, size) ->
                assertThat(
                        bins.stream()
                            .mapToDouble(
                                bin ->
                                    Double.parseDouble(bin.get(label))
                                        * (Integer.parseInt(bin.get("To sample"))
                                            - Integer.parseInt(bin.get("From sample"))
                                            + 1))
                            .sum())
                    .isCloseTo(size, Offset.offset(1e-6)));
  }

  private void clusters() throws Exception {
    clusterTable();
    assertThat(browser.table("Taxa by cluster").get(0))
        .containsKeys(labels().toArray(String[]::new));
    assertThat(browser.chartText("Latent log-ratios", "latent-log-ratios.svg")).contains(labels());
    assertThat(browser.texts("[name=cluster] option"))
        .containsExactlyInAnyOrderElementsOf(labels());
  }

  private void associations() throws IOException {
    List<Map<String, String>> rows = browser.table("kind");
    sizes(any -> true)
        .forEach(
            (label, size) ->
                assertThat(rows.stream().mapToLong(row -> Long.parseLong(row.get(label))).sum())
                    .isEqualTo(size));
  }

  private void transitions() throws IOException {
    Map<String, Long> visits =
        exported.stream()
            .collect(Collectors.groupingBy(row -> row.get("subject_id"), Collectors.counting()));
    assertThat(browser.table("Each subject’s path"))
        .extracting(row -> row.get("Sample") + " " + shownLabel(row, "Cluster"))
        .containsExactlyInAnyOrderElementsOf(
            exported.stream()
                .filter(row -> visits.get(row.get("subject_id")) > 1)
                .map(row -> row.get("sample_id") + " " + label(row))
                .toList());
    assertThat(
            browser.table("Moves between types").stream()
                .mapToLong(row -> Long.parseLong(row.get("Total")))
                .sum())
        .isEqualTo(exported.size() - visits.size());
  }

  private void runs() throws IOException {
    assertThat(browser.table("Sequencing runs"))
        .hasSize(2)
        .allSatisfy(
            run -> {
              Map<String, Long> own = sizes(row -> row.get("run_id").equals(run.get("Run")));
              assertThat(Long.valueOf(run.get("Samples")))
                  .isEqualTo(own.values().stream().mapToLong(size -> size).sum());
              assertThat(run.get("Clusters").split(", "))
                  .containsExactlyElementsOf(
                      own.entrySet().stream()
                          .map(one -> one.getKey() + ": " + one.getValue())
                          .toList());
            });
  }

  private void drift() throws IOException {
    assertThat(browser.table("Cluster shares"))
        .extracting(row -> shownLabel(row, "Cluster"))
        .hasSize(2)
        .isSubsetOf(labels());
  }

  private void samples() throws IOException {
    assertThat(browser.text("main")).contains(exported.size() + " samples in all");
    assertThat(browser.texts("[name=cluster] option:not([value=''])"))
        .containsExactlyInAnyOrderElementsOf(labels());
    assertThat(browser.table("Assignments"))
        .extracting(
            row ->
                String.join(
                    " ",
                    row.get("Sample"),
                    shownLabel(row, "Cluster"),
                    row.get("Status"),
                    row.get("Reads")))
        .containsExactlyInAnyOrderElementsOf(
            exported.stream()
                .map(
                    row ->
                        String.join(
                            " ",
                            row.get("sample_id"),
                            label(row),
                            row.get("status"),
                            row.get("reads")))
                .toList());
  }

  private void sample(String id) {
    browser.click(id);
    Map<String, String> own =
        exported.stream().filter(row -> row.get("sample_id").equals(id)).findFirst().orElseThrow();
    browser.awaitText(".tiles .chip", label(own));
    browser.awaitText(".path [aria-current]", label(own));
    assertThat(browser.texts("[aria-label='Cluster probabilities'] .chip"))
        .containsExactlyInAnyOrderElementsOf(labels());
  }
}
