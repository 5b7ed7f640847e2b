package org.taxamix.core.internal.model.document;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds JSON-shaped values out of maps and lists. */
public final class Tree {
  private Tree() {}

  /** An object from alternating keys and values. Null and NaN values are left out. */
  public static Map<String, Object> object(@Nullable Object... keysAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      Object value = keysAndValues[i + 1];
      if (value != null && !(value instanceof Double number && number.isNaN())) {
        object.put(
            String.valueOf(keysAndValues[i]),
            value instanceof double[] numbers ? numbers(numbers) : value);
      }
    }
    return object;
  }

  public static List<Double> numbers(double[] values) {
    List<Double> numbers = new ArrayList<>(values.length);
    for (double value : values) {
      numbers.add(value);
    }
    return numbers;
  }

  /** A row-major matrix as a list of rows. */
  public static List<List<Double>> rows(double[] matrix, int rows) {
    int columns = matrix.length / rows;
    return IntStream.range(0, rows)
        .mapToObj(i -> numbers(Arrays.copyOfRange(matrix, i * columns, (i + 1) * columns)))
        .toList();
  }
}
