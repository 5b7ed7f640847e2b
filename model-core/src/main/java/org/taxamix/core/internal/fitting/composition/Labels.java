package org.taxamix.core.internal.fitting.composition;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Arithmetic on one cluster number for each sample. */
final class Labels {
  /** Fewer samples than this are outliers, not a community type. */
  static final int MIN_MEMBERS = 3;

  private Labels() {}

  static int count(int[] labels) {
    return Arrays.stream(labels).max().orElseThrow() + 1;
  }

  /** The size of each cluster among the first samples. */
  static int[] sizes(int[] labels, int samples) {
    int[] sizes = new int[count(labels)];
    for (int i = 0; i < samples; i++) {
      sizes[labels[i]]++;
    }
    return sizes;
  }

  static int smallest(int[] labels) {
    return Arrays.stream(sizes(labels, labels.length)).min().orElseThrow();
  }

  /** Whether there are this many clusters, each with enough members. */
  static boolean isSound(int[] labels, int count) {
    return count(labels) == count && smallest(labels) >= MIN_MEMBERS;
  }

  /** The same clusters numbered from the largest, with no number unused. */
  static int[] bySize(int[] labels) {
    int[] sizes = sizes(labels, labels.length);
    List<Integer> ranked =
        IntStream.range(0, sizes.length)
            .boxed()
            .sorted(Comparator.comparingInt(g -> -sizes[g]))
            .toList();
    return Arrays.stream(labels).map(ranked::indexOf).toArray();
  }
}
