package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.ServiceProcess;
import org.taxamix.app.Simulated;
import org.taxamix.app.TopicReader;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.serde.TaxamixSerdes;

/** A lab grows a cohort, makes its mistakes and puts them right, and the service is killed. */
class LabRecordIT {
  private static final String WITHDRAWN = "WITHDRAWN-7";
  private static final String SECRET = "rare-diagnosis";

  @TempDir Path folder;
  private ServiceProcess service;

  private Run run(String cohort, Object... words) {
    return Run.ok(
        Stream.concat(Arrays.stream(words), Stream.of("--cohort", cohort, "--url", service.url()))
            .toArray());
  }

  private Fields get(String path) throws IOException {
    return new ServiceClient(service.url(), "gut", null).get(path);
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Path sheet(String prefix, int count, String columns, IntFunction<String> row)
      throws IOException {
    return file(
        "sheet.tsv",
        IntStream.rangeClosed(1, count)
            .mapToObj(i -> prefix + i + "\t" + row.apply(i))
            .collect(Collectors.joining("\n", "sample_id\t" + columns + "\n", "\n")));
  }

  private Run sendRun(String name, double firstShare, IntFunction<String> subject)
      throws IOException {
    return run(
        "gut",
        "send",
        file(name + ".tsv", Simulated.tsv(name + "-", 24, firstShare)),
        "--metadata",
        sheet(name + "-", 24, "run\tsubject\tnote", i -> name + "\t" + subject.apply(i)));
  }

  private Fields settled() {
    return await()
        .atMost(RunningService.PATIENCE)
        .during(Duration.ofSeconds(2))
        .until(
            () -> get(""),
            status -> !status.flag("refitting") && status.values().get("rescoring") == null);
  }

  @Test
  void everyMistakeCanBePutRight() throws Exception {
    try (ServiceProcess started =
        new ServiceProcess(
            folder.resolve("data"),
            "refit.min-samples=24",
            "refit.interval=none",
            "fit.clusters=1-3",
            "fit.covariance=full",
            "drift.window=24",
            "topics.partitions=2",
            "broker.flush=lazy")) {
      service = started;
      growAndUpdate();
      setAside();
      mistype();
      List<Fields> firstAssignments = get("/assignments?limit=5000").list("assignments");

      // The kill strikes while the purge is under way.
      new ServiceClient(service.url(), "gut", null)
          .delete("/subjects/" + WITHDRAWN + "?purge=true");
      service.close();
      service.start();
      await()
          .atMost(RunningService.PATIENCE)
          .until(() -> run("gut", "history").column("purge").get(0).equals("complete"));
      assertNothingOfTheSubjectIsLeft();
      List<Fields> others =
          firstAssignments.stream()
              .filter(first -> !first.text("subjectId").equals(WITHDRAWN))
              .toList();
      assertThat(others).hasSize(firstAssignments.size() - 3);
      assertWhole(others);

      service.close();
      FileUtils.deleteDirectory(folder.resolve("data/state").toFile());
      service.start();
      assertWhole(others);
      assertThat(run("gut", "send", folder.resolve("r2.tsv")).err())
          .contains("3 new, 21 unchanged");
      assertThat(run("gut", "export", "counts").column("sample_id"))
          .hasSameSizeAs(firstAssignments);
    }
  }

  private void growAndUpdate() throws IOException {
    assertThat(sendRun("r1", 0.999, i -> "P" + i + "\t").err())
        .contains("Created cohort 'gut'", "24 new, 0 unchanged");
    sendRun("r2", 0.3, i -> i <= 3 ? WITHDRAWN + "\t" + SECRET : "P" + i + "\t");
    for (String name : List.of("r3", "r4", "r5")) {
      sendRun(name, 0.5, i -> "P" + i + "\t");
    }
    assertThat(sendRun("r1", 0.999, i -> (i <= 2 ? "Q" : "P") + i + "\t").err())
        .contains("0 new, 22 unchanged, 2 updated, 0 corrected");
    assertThat(get("/subjects/Q1?view=current").list("path")).hasSize(1);
    assertThat(get("/subjects/P1").list("path")).hasSize(4);
    assertThat(get("/subjects/P1?view=current").list("path")).hasSize(3);
    assertThat(run("gut", "export", "metadata").column("subject_id")).startsWith("Q1", "Q2", "P3");
  }

  private void setAside() throws IOException {
    settled();
    int reports = get("/drift").list("reports").size();
    assertThat(
            run(
                    "gut",
                    "send",
                    file("foreign.tsv", Simulated.tsv("f", 40, 0.5).replace("\tt", "\tother")))
                .err())
        .contains("40 of 40", "stay out of refits");
    Path controls =
        file("controls.tsv", Simulated.tsv("c", 1, 0.5) + "c2\t1\t0\t2\t9000\nc3\t0\t0\t0\t0\n");
    assertThat(
            run(
                    "gut",
                    "send",
                    controls,
                    "--metadata",
                    sheet("c", 3, "run\trole", i -> "r5\tcontrol"))
                .err())
        .contains("control 'c1' looks like a real sample")
        .doesNotContain("'c2' looks");
    assertThat(run("gut", "rejected").column("sample_id")).containsExactly("c3");
    run("gut", "models", "refit");
    Fields status = settled();
    assertThat(status.object("setAside").values())
        .isEqualTo(Map.of("control", 2, "excluded", 0, "unmatched", 40));
    assertThat(run("gut", "models", "list").column("samples")).endsWith("120");
    assertThat(get("/drift").list("reports")).hasSize(reports);
    assertThat(get("/runs?view=current").list("runs").get(4).texts("controlsLikeSamples"))
        .containsExactly("c1");
  }

  private void mistype() throws IOException {
    assertThat(run("gutt", "send", folder.resolve("r1.tsv")).err())
        .contains("Created cohort 'gutt'", "already a cohort 'gut'");
    assertThat(run("gutt", "delete", "--all", "--yes").out()).contains("24 samples");
    assertThat(Run.of("models", "list", "--cohort", "gutt", "--url", service.url()).err())
        .contains("no cohort 'gutt'");
    assertThat(run("gut", "delete", "--run", "r4", "--yes").out())
        .contains("24 samples of run 'r4'");
    assertThat(
            Run.of("delete", "--run", "r4", "--yes", "--cohort", "gut", "--url", service.url())
                .err())
        .contains("no sample of run 'r4'", "Nothing was deleted");
  }

  private void assertNothingOfTheSubjectIsLeft() throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", service.bootstrapServers()))) {
      StringBuilder all = new StringBuilder();
      for (String topic : admin.listTopics().names().get()) {
        TopicReader.read(service.bootstrapServers(), topic, new StringDeserializer())
            .forEach(
                record ->
                    all.append(topic)
                        .append(record.key())
                        .append(record.value())
                        .append(record.headers()));
      }
      assertThat(
              Stream.of("P17", "gutt/r1-1", WITHDRAWN, SECRET)
                  .filter(text -> all.indexOf(text) >= 0))
          .containsExactly("P17", "gutt/r1-1");
    }
    assertThat(get("/assignments?view=current&q=" + SECRET).list("assignments")).isEmpty();
  }

  /** The first assignments are these, and every other answer agrees with the active model. */
  private void assertWhole(List<Fields> firstAssignments) throws IOException {
    int version = (int) settled().whole("activeVersion");
    assertThat(get("/assignments?limit=5000").list("assignments")).isEqualTo(firstAssignments);
    Run exported = run("gut", "export", "assignments");
    List<String> scored =
        Run.ok(
                "score",
                "--model",
                file("model.json", run("gut", "models", "export").out()),
                file("counts.tsv", run("gut", "export", "counts").out()))
            .out()
            .lines()
            .toList();
    assertThat(scored).hasSize(firstAssignments.size() + 1);
    assertThat(exported.out().lines())
        .zipSatisfy(scored, (row, start) -> assertThat(row).startsWith(start + "\t"));
    assertThat(exported.column("first_cluster")).isNotEqualTo(exported.column("cluster"));
    Map<String, String> published = new HashMap<>();
    TopicReader.read(
            service.bootstrapServers(),
            "taxamix.current",
            TaxamixSerdes.assignments().deserializer())
        .forEach(
            record ->
                published.compute(
                    record.key(),
                    (key, old) -> record.value() == null ? null : record.value().getCluster()));
    assertThat(published).hasSameSizeAs(firstAssignments);
    assertThat(exported.column("sample_id").stream().map(id -> published.get("gut/" + id)))
        .isEqualTo(exported.column("cluster"));
    assertThat(get("/assignments?view=current&limit=5000").list("assignments"))
        .allMatch(current -> current.whole("modelVersion") == version);
    assertThat(get("/models/2/overview").toString()).contains("r1-5").doesNotContain("r2-1]");
  }
}
