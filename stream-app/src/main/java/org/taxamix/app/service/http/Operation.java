package org.taxamix.app.service.http;

import io.javalin.http.HandlerType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;

/** A route of the API. {@code openapi.json} is the one place that gives its method and path. */
record Operation(String id, HandlerType method, String path) {
  static final String DOCUMENT = "/openapi.json";

  /** A fixed path comes before one with a parameter in its place, since the first match wins. */
  static List<Operation> all() {
    List<Operation> operations = new ArrayList<>();
    fields(Json.parseObject(Resources.read(DOCUMENT), DOCUMENT).get("paths"))
        .forEach(
            (path, methods) ->
                fields(methods)
                    .forEach(
                        (method, operation) ->
                            operations.add(
                                new Operation(
                                    String.valueOf(fields(operation).get("operationId")),
                                    HandlerType.findOrCreate(
                                        method.toString().toUpperCase(Locale.ROOT)),
                                    path.toString()))));
    operations.sort(
        Comparator.comparingLong(one -> one.path().chars().filter(c -> c == '{').count()));
    return operations;
  }

  private static Map<?, ?> fields(@Nullable Object node) {
    return (Map<?, ?>) Objects.requireNonNull(node);
  }
}
