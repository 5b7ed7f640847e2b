package org.taxamix.app.cli.client;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;

/** A JSON object from the service. An absent number is zero, and absent text is empty. */
public record Fields(Map<?, ?> values) {
  static Fields of(byte[] json) {
    return wrap(Json.parse(json, "The service's answer"));
  }

  private static Fields wrap(@Nullable Object value) {
    return new Fields(value instanceof Map<?, ?> map ? map : Map.of());
  }

  public String text(String key) {
    return Objects.toString(values.get(key), "");
  }

  public double number(String key) {
    return values.get(key) instanceof Number number ? number.doubleValue() : 0;
  }

  public long whole(String key) {
    return (long) number(key);
  }

  public boolean flag(String key) {
    return values.get(key) instanceof Boolean flag && flag;
  }

  public Fields object(String key) {
    return wrap(values.get(key));
  }

  public List<Fields> list(String key) {
    return values.get(key) instanceof List<?> items
        ? items.stream().map(Fields::wrap).toList()
        : List.of();
  }

  public List<String> texts(String key) {
    return values.get(key) instanceof List<?> items
        ? items.stream().map(String::valueOf).toList()
        : List.of();
  }
}
