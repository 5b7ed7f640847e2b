package org.taxamix.io.internal.counts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.taxamix.io.internal.counts.FeatureMapping.Fate;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.sample.Names;

/** Notices a taxon or a sample that is the sum of the others, under a name that does not say so. */
public final class HiddenTotals {
  private static final int NONE = -1;

  /** Printed fractions add up only this nearly. */
  private static final double SLACK = 1e-3;

  /** A taxon has exactly half of n reads about once in n samples. These odds rule chance out. */
  private static final double CONVINCING = 1e4;

  /** The odds that one sample gives at least, so that three always convince. */
  private static final double LEAST_ODDS = 25;

  private HiddenTotals() {}

  /** The fates, in which a total counts nowhere. One that may be chance stays, with a warning. */
  public static List<Fate> leaveOut(ParsedTable parsed, List<Fate> fates, Source source) {
    boolean handMade = parsed.is(Trait.CHOSEN_TAXA);
    if (parsed.is(Trait.NO_TOTALS)
        || parsed.is(Trait.COLLAPSED)
        || (!handMade && parsed.samples().size() < 2)
        || fates.stream().anyMatch(Fate::nested)) {
      return fates;
    }
    if (handMade) {
      warnOfSample(parsed, source);
    }
    int total = totalFeature(parsed);
    if (total == NONE || fates.get(total).taxon() == null) {
      return fates;
    }
    String name = Names.quote(parsed.features().get(total).name());
    long reads = Math.round(parsed.samples().stream().mapToDouble(HiddenTotals::sum).sum() / 2);
    if (odds(parsed) < CONVINCING) {
      source.note(warning(name, reads));
      return fates;
    }
    source.tally(
        "total " + name,
        reads,
        all ->
            "%s is the sum of the other taxa, so it was not read as one; it would have doubled %d reads"
                .formatted(name, all));
    List<Fate> without = new ArrayList<>(fates);
    without.set(total, new Fate(null, null, true));
    return without;
  }

  /** The feature that has half of every sample. Of two that are equal, neither is a total. */
  private static int totalFeature(ParsedTable parsed) {
    Set<Integer> halves = null;
    boolean severalParts = false;
    for (ParsedTable.Sample sample : parsed.samples()) {
      if (sample.size == 0) {
        continue;
      }
      double half = sum(sample) / 2;
      double slack = isWhole(sample) ? 0 : SLACK * half;
      Set<Integer> own = new HashSet<>();
      for (int cell = 0; cell < sample.size; cell++) {
        int feature = sample.features[cell];
        if (Math.abs(sample.values[cell] - half) <= slack
            && (halves == null || halves.contains(feature))) {
          own.add(feature);
        }
      }
      if (own.isEmpty()) {
        return NONE;
      }
      halves = own;
      severalParts |= sample.size > 2;
    }
    return halves != null && severalParts ? halves.iterator().next() : NONE;
  }

  /** Samples that are alike, as in a designed mixture, are one piece of evidence. */
  private static double odds(ParsedTable parsed) {
    Set<Integer> seen = new HashSet<>();
    double odds = 1;
    for (ParsedTable.Sample sample : parsed.samples()) {
      if (sample.size > 0 && seen.add(Arrays.hashCode(sample.values))) {
        odds *= Math.max(LEAST_ODDS, isWhole(sample) ? sum(sample) / 2 : 0);
      }
    }
    return odds;
  }

  /** It stays, since a pooled sample is a sample, and changes no other. */
  private static void warnOfSample(ParsedTable parsed, Source source) {
    if (parsed.features().size() < 3 || parsed.samples().size() < 3) {
      return;
    }
    ParsedTable.Sample largest =
        Collections.max(parsed.samples(), Comparator.comparingDouble(HiddenTotals::sum));
    double[] differences = new double[parsed.features().size()];
    for (ParsedTable.Sample sample : parsed.samples()) {
      double sign = sample.id.equals(largest.id) ? -1 : 1;
      for (int cell = 0; cell < sample.size; cell++) {
        differences[sample.features[cell]] += sign * sample.values[cell];
      }
    }
    if (largest.size > 0 && Arrays.stream(differences).allMatch(difference -> difference == 0)) {
      source.note(warning(Names.quote(largest.id), Math.round(sum(largest))));
    }
  }

  private static String warning(String name, long reads) {
    return "warning: %s is the sum of the others; if it is a total, %d reads count twice, so call it Total to have it left out"
        .formatted(name, reads);
  }

  private static double sum(ParsedTable.Sample sample) {
    double sum = 0;
    for (int cell = 0; cell < sample.size; cell++) {
      sum += sample.values[cell];
    }
    return sum;
  }

  private static boolean isWhole(ParsedTable.Sample sample) {
    return Arrays.stream(sample.values, 0, sample.size)
        .allMatch(value -> value == Math.rint(value));
  }
}
