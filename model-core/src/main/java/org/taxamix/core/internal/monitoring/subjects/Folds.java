package org.taxamix.core.internal.monitoring.subjects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Folds for cross-validation that keep a subject together, since a model flatters a subject that it
 * has seen. With too few subjects for that, they keep stretches of each subject's visits together.
 */
public final class Folds {
  private static final int FOLDS = 5;

  private Folds() {}

  /**
   * The rows of each fold, rising. A fold takes about a fifth of the samples at most.
   *
   * @param wanted about how many samples to hold out in all; the first subjects give them
   */
  public static List<int[]> of(Visits visits, int wanted) {
    int count = (int) Math.min(wanted, Math.ceil((double) FOLDS * wanted / visits.samples()));
    List<List<Integer>> folds =
        Stream.<List<Integer>>generate(ArrayList::new).limit(count).toList();
    int taken = 0;
    for (int[] group : groups(visits)) {
      if (taken >= wanted) {
        break;
      }
      Arrays.stream(group)
          .forEach(Collections.min(folds, Comparator.comparingInt(List::size))::add);
      taken += group.length;
    }
    return folds.stream()
        .filter(rows -> !rows.isEmpty())
        .map(rows -> rows.stream().mapToInt(row -> row).sorted().toArray())
        .toList();
  }

  /** Which held-out rows say how well a type is learnt: those of a type that another row has. */
  public static IntPredicate ofLearntTypes(int[] heldOut, int[] types) {
    BitSet learnt = new BitSet();
    IntStream.range(0, types.length)
        .filter(row -> Arrays.binarySearch(heldOut, row) < 0)
        .forEach(row -> learnt.set(types[row]));
    return row -> learnt.get(types[row]);
  }

  private static List<int[]> groups(Visits visits) {
    List<int[]> groups = new ArrayList<>();
    int stretches = visits.subjects().size() < FOLDS ? FOLDS : 1;
    for (int stretch = 0; stretch < stretches; stretch++) {
      for (Visits.Subject subject : visits.subjects()) {
        int length = subject.rows().length;
        groups.add(
            Arrays.copyOfRange(
                subject.rows(), stretch * length / stretches, (stretch + 1) * length / stretches));
      }
    }
    return groups;
  }
}
