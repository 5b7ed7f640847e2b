package org.taxamix.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.taxamix.app.RunningService;

/** Stands where a lab's chat tool would, on a free loopback port. */
final class Receiver implements AutoCloseable {
  /** As a {@link #status}: the request gets no answer. */
  static final int SILENT = 0;

  final List<JsonNode> attempts = new CopyOnWriteArrayList<>();
  final List<JsonNode> accepted = new CopyOnWriteArrayList<>();
  volatile int status = 200;
  volatile String retryAfter;

  private final HttpServer server;

  Receiver() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/hook",
        exchange -> {
          JsonNode body =
              RunningService.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          int answer = status;
          attempts.add(body);
          if (answer == 200) {
            accepted.add(body);
          }
          if (retryAfter != null) {
            exchange.getResponseHeaders().add("Retry-After", retryAfter);
          }
          if (answer != SILENT) {
            exchange.sendResponseHeaders(answer, -1);
            exchange.close();
          }
        });
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/hook";
  }

  List<String> events() {
    return accepted.stream().map(body -> body.get("event").asText()).toList();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
