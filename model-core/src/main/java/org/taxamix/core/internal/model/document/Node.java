package org.taxamix.core.internal.model.document;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;

/** A place in a parsed JSON document. Each read checks its type and names the place if it fails. */
record Node(@Nullable Object value, String path) {
  boolean isPresent() {
    return value != null;
  }

  Node get(String key) {
    if (!(value instanceof Map<?, ?> map)) {
      throw invalid("an object");
    }
    return new Node(map.get(key), path.isEmpty() ? key : path + "." + key);
  }

  List<Node> items() {
    if (!(value instanceof List<?> list)) {
      throw invalid("a list");
    }
    return IntStream.range(0, list.size())
        .mapToObj(i -> new Node(list.get(i), path + "[" + i + "]"))
        .toList();
  }

  /** The items, each converted; none if the list is absent. */
  <T> List<T> each(Function<Node, T> convert) {
    return isPresent() ? items().stream().map(convert).toList() : List.of();
  }

  Map<String, String> texts() {
    if (!(value instanceof Map<?, ?> map)) {
      throw invalid("an object");
    }
    Map<String, String> texts = new LinkedHashMap<>();
    map.keySet().forEach(key -> texts.put(key.toString(), get(key.toString()).text()));
    return texts;
  }

  String text() {
    if (value instanceof String || value instanceof Integer || value instanceof Long) {
      return value.toString();
    }
    throw invalid("text");
  }

  /** Text that can serve as a name in a table or a key. */
  String name() {
    if (text().isBlank() || text().chars().anyMatch(Character::isISOControl)) {
      throw invalid("a name without tabs or line breaks");
    }
    return text();
  }

  boolean flag() {
    if (value instanceof Boolean flag) {
      return flag;
    }
    throw invalid("true or false");
  }

  double number() {
    if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      return number.doubleValue();
    }
    throw invalid("a finite number");
  }

  double number(double least, double most) {
    if (number() < least || number() > most) {
      throw invalid("a number from " + least + " to " + most);
    }
    return number();
  }

  double numberOrNaN() {
    return isPresent() ? number() : Double.NaN;
  }

  long whole() {
    if (value instanceof Number number && number() == Math.rint(number())) {
      return number.longValue();
    }
    throw invalid("a whole number");
  }

  int count() {
    if (whole() < 0 || whole() > Integer.MAX_VALUE / 2) {
      throw invalid("a count");
    }
    return (int) whole();
  }

  List<Node> items(int length) {
    List<Node> items = items();
    if (items.size() != length) {
      throw invalid("a list of " + length);
    }
    return items;
  }

  double[] numbers(int length, double least, double most) {
    if (!(value instanceof List<?> list) || list.size() != length) {
      throw invalid("a list" + (value instanceof List ? " of " + length : ""));
    }
    double[] numbers = new double[length];
    for (int i = 0; i < length; i++) {
      // Most of a model is numbers, so an item gets a path only when it is wrong.
      numbers[i] =
          list.get(i) instanceof Number number
                  && number.doubleValue() >= least
                  && number.doubleValue() <= most
              ? number.doubleValue()
              : items().get(i).number(least, most);
    }
    return numbers;
  }

  <E extends Enum<E>> E choice(Class<E> type) {
    for (E constant : type.getEnumConstants()) {
      if (constant.name().equalsIgnoreCase(text())) {
        return constant;
      }
    }
    throw invalid("one of " + Arrays.toString(type.getEnumConstants()).toLowerCase(Locale.ROOT));
  }

  InputException invalid(String expected) {
    return new InputException(
        "In the model, %s must be %s. Use a model.json written by fit or by models export."
            .formatted(path.isEmpty() ? "the top level" : "'" + path + "'", expected));
  }
}
