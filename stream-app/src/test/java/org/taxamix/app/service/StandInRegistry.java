package org.taxamix.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.taxamix.app.json.Json;

/**
 * Not a real registry: the calls that the service makes, as Confluent's API reference describes
 * them.
 */
final class StandInRegistry implements AutoCloseable {
  static final String USER = "reader:pass";

  final Set<String> subjects = ConcurrentHashMap.newKeySet();
  volatile boolean down;

  private final List<String> schemas = new CopyOnWriteArrayList<>();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  StandInRegistry() throws IOException {
    server.createContext("/", this::answer);
    server.start();
  }

  String url() {
    return "http://" + USER + "@127.0.0.1:" + server.getAddress().getPort();
  }

  int register(String schema) {
    if (!schemas.contains(schema)) {
      schemas.add(schema);
    }
    return schemas.indexOf(schema) + 1;
  }

  String schema(int id) {
    return schemas.get(id - 1);
  }

  private void answer(HttpExchange exchange) throws IOException {
    String[] path = exchange.getRequestURI().getPath().split("/");
    int status = 200;
    Map<String, Object> body;
    if (down
        || !("Basic " + Base64.getEncoder().encodeToString(USER.getBytes(UTF_8)))
            .equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
      status = down ? 500 : 401;
      body = Map.of("error_code", status);
    } else if (path[1].equals("subjects")
        && (path.length == 3 || exchange.getRequestMethod().equals("GET"))) {
      status = 404;
      body = Map.of("error_code", 40401, "message", "Subject not found");
    } else if (exchange.getRequestMethod().equals("POST")
        && path[1].equals("subjects")
        && path[3].equals("versions")) {
      subjects.add(path[2]);
      body =
          Map.of(
              "id",
              register(
                  new ObjectMapper().readTree(exchange.getRequestBody()).get("schema").asText()));
    } else if (Integer.parseInt(path[3]) <= schemas.size()) {
      body = Map.of("schema", schema(Integer.parseInt(path[3])));
    } else {
      status = 404;
      body = Map.of("error_code", 40403, "message", "Schema not found");
    }
    exchange.sendResponseHeaders(status, 0);
    try (exchange) {
      exchange.getResponseBody().write(Json.bytes(body));
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
