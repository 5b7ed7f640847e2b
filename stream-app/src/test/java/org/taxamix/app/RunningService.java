package org.taxamix.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.taxamix.app.service.Service;
import org.taxamix.app.settings.Settings;

/** A real service for one test class: its own broker, on free loopback ports. */
public final class RunningService implements AutoCloseable {
  public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("taxamix.patience", 90));

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Map<String, String> settings = new HashMap<>();
  private final Path scratch;
  private Service service;

  public RunningService(Path dataDir, Map<String, String> own) throws InterruptedException {
    settings.putAll(
        Map.of(
            "data.dir",
            dataDir.toString(),
            "http.port",
            "0",
            "broker.port",
            "0",
            "broker.flush",
            "lazy",
            "topics.partitions",
            "2"));
    settings.putAll(own);
    scratch = dataDir.getParent();
    start();
  }

  private void start() throws InterruptedException {
    service = new Service(new Settings(settings));
    await().atMost(PATIENCE).until(service::isReady);
  }

  public void restart() throws InterruptedException {
    service.close();
    start();
  }

  public Service service() {
    return service;
  }

  public String url() {
    return service.url();
  }

  public HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(url() + path)).timeout(PATIENCE);
  }

  public HttpResponse<String> send(HttpRequest.Builder request) {
    try {
      return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException failure) {
      throw new IllegalStateException(failure);
    }
  }

  /** A GET under {@code /api/v1/cohorts}. */
  public HttpResponse<String> get(String path) {
    return send(request("/api/v1/cohorts" + path));
  }

  public HttpResponse<String> post(String path, String body) {
    return send(request("/api/v1/cohorts" + path).POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  public HttpResponse<String> delete(String path) {
    return send(request("/api/v1/cohorts" + path).DELETE());
  }

  /** Runs a command against a cohort of this service, whatever comes of it. */
  public Run attempt(String cohort, Object... words) {
    return Run.of(
        Stream.concat(Arrays.stream(words), Stream.of("--cohort", cohort, "--url", url()))
            .toArray());
  }

  /** The ids that a cohort exports. */
  public List<String> ids(String cohort) {
    return command(cohort, "export", "metadata").column("sample_id");
  }

  public JsonNode json(String path) {
    return parse(get(path).body());
  }

  public static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Runs a command that must succeed, against a cohort of this service. */
  public Run command(String cohort, Object... words) {
    Run run = attempt(cohort, words);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  public Run sendSimulated(String cohort, String prefix, int count, double firstShare)
      throws IOException {
    return command(
        cohort,
        "send",
        Files.writeString(
            scratch.resolve(prefix + ".tsv"), Simulated.tsv(prefix, count, firstShare)));
  }

  public void importModel(String cohort) throws IOException {
    command(
        cohort,
        "models",
        "import",
        Files.writeString(scratch.resolve("model.json"), Simulated.model()));
  }

  /** Waits until a cohort's status passes a test, and returns it. */
  public JsonNode awaitStatus(String cohort, Predicate<JsonNode> condition) {
    return await().atMost(PATIENCE).until(() -> json("/" + cohort), condition);
  }

  @Override
  public void close() {
    service.close();
  }
}
