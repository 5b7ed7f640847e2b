package org.taxamix.core.internal.stats;

import java.util.Collections;
import java.util.List;
import java.util.TreeSet;

/** Compares two partitions of the same samples. */
public final class Agreement {
  private Agreement() {}

  /** Hubert and Arabie's adjusted Rand index: 1 for equal partitions, 0 on average by chance. */
  public static double adjustedRand(int[] first, int[] second) {
    if (first.length != second.length) {
      throw new IllegalArgumentException("The partitions differ in length");
    }
    long[][] table = new long[groups(first)][groups(second)];
    for (int i = 0; i < first.length; i++) {
      table[first[i]][second[i]]++;
    }
    long[] columns = new long[groups(second)];
    double together = 0;
    double rowPairs = 0;
    for (long[] row : table) {
      long size = 0;
      for (int j = 0; j < row.length; j++) {
        together += pairs(row[j]);
        columns[j] += row[j];
        size += row[j];
      }
      rowPairs += pairs(size);
    }
    double columnPairs = 0;
    for (long size : columns) {
      columnPairs += pairs(size);
    }
    double expected = first.length < 2 ? 0 : rowPairs * columnPairs / pairs(first.length);
    double range = (rowPairs + columnPairs) / 2 - expected;
    return range == 0 ? 1 : (together - expected) / range;
  }

  public static double adjustedRand(List<String> first, List<String> second) {
    return adjustedRand(codes(first), codes(second));
  }

  /** Numbers the distinct labels from zero, in sorted order. */
  public static int[] codes(List<String> labels) {
    List<String> distinct = List.copyOf(new TreeSet<>(labels));
    return labels.stream().mapToInt(label -> Collections.binarySearch(distinct, label)).toArray();
  }

  private static int groups(int[] labels) {
    int groups = 0;
    for (int label : labels) {
      groups = Math.max(groups, label + 1);
    }
    return groups;
  }

  private static double pairs(long size) {
    return size * (size - 1.0) / 2;
  }
}
