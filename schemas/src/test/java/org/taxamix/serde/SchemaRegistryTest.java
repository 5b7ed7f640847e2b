package org.taxamix.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.taxamix.avro.CohortCommand;

class SchemaRegistryTest {
  private final Deque<Integer> statuses = new ConcurrentLinkedDeque<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private String url;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(
              exchange.getRequestURI().getPath()
                  + " "
                  + exchange.getRequestHeaders().getFirst("Authorization"));
          exchange.sendResponseHeaders(statuses.remove(), 0);
          try (exchange) {
            exchange
                .getResponseBody()
                .write("{\"id\": 7, \"message\": \"a field was removed\"}".getBytes(UTF_8));
          }
        });
    server.start();
    url = "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private static byte[] write(Map<String, String> config) {
    Serde<CohortCommand> serde = TaxamixSerdes.commands();
    serde.configure(config, false);
    return serde.serializer().serialize("t", new CohortCommand("gut", "refit", null, null, null));
  }

  @Test
  void eachAddressIsTriedAndThenTriedAgain() {
    statuses.addAll(List.of(503, 503, 200));
    assertThat(write(Map.of("schema.registry.url", url + "/a, " + url + "/b/")))
        .startsWith(0, 0, 0, 0, 7);
    assertThat(requests)
        .extracting(request -> request.substring(0, 12))
        .containsExactly("/a/subjects/", "/b/subjects/", "/a/subjects/");
  }

  @Test
  void confluentsSettingForCredentialsIsHonoured() {
    statuses.add(200);
    write(Map.of("schema.registry.url", url, "basic.auth.user.info", "key:s/e+c@r et"));
    assertThat(requests.get(0))
        .endsWith(Base64.getEncoder().encodeToString("key:s/e+c@r et".getBytes(UTF_8)));
  }

  @Test
  void aConflictGivesTheRegistrysReason() {
    statuses.addAll(List.of(404, 404, 409));
    assertThatThrownBy(() -> write(Map.of("schema.registry.url", url)))
        .hasMessageContainingAll("t-value", "a field was removed", "incompatible");
  }

  @Test
  void anUnderscoreInTheHostIsNamedAsTheCause() {
    assertThatThrownBy(() -> write(Map.of("schema.registry.url", "http://u:hunter2@a_b.invalid")))
        .message()
        .contains("underscore", "alias")
        .doesNotContain("hunter2");
  }
}
