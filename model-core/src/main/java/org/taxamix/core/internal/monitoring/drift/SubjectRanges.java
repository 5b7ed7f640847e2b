package org.taxamix.core.internal.monitoring.drift;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.SubjectNorms;
import org.taxamix.core.internal.monitoring.subjects.Series;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;

/**
 * Sets each known subject's move beside how far it wandered within the baseline. For a few subjects
 * followed over time that is the only yardstick, since successive samples are no fresh evidence.
 */
final class SubjectRanges {
  /** From this many visits, a subject's own wander is trusted alone. */
  private static final int LONG_SERIES = 20;

  /** From this many it counts with a range borrowed from the others, and a wider margin. */
  static final int SHORT_SERIES = 6;

  private static final double BORROWED = 1.25;

  /** Multiples of the wander. A baseline seldom holds a subject's widest swing. */
  private static final double OUTSIDE = 2;

  private static final double NEARLY_OUTSIDE = 1.5;

  /** A smaller squared distance is no material change, however steady the subject was. */
  private static final double LEAST_WANDER = 0.005;

  private final List<DriftResult.SubjectMove> outside = new ArrayList<>();
  private final int subjects;
  private int known;
  private int followed;
  private int followedOutside;
  private int followedNearlyOutside;

  SubjectRanges(Baseline baseline, PlacedSamples samples, Visits visits) {
    subjects = visits.subjects().size();
    SubjectNorms norms = baseline.subjectNorms();
    if (norms != null) {
      for (Visits.Subject subject : visits.subjects()) {
        norms
            .find(subject.id())
            .ifPresent(
                own -> add(requireNonNull(subject.id()), samples.rootShares(subject), own, norms));
      }
    }
    outside.sort(Comparator.comparingDouble(move -> -move.multiple()));
  }

  private void add(String id, Series now, SubjectNorms.Norm own, SubjectNorms norms) {
    boolean isLong = own.visits() >= LONG_SERIES;
    double wander =
        Math.max(
            at(own.wander(), now.length()),
            isLong ? 0 : at(norms.usualWander(), Math.min(now.length(), own.visits())));
    double multiple =
        Series.squaredDistance(now.mean(), own.rootShares()) / Math.max(LEAST_WANDER, wander);
    known++;
    if (multiple >= OUTSIDE) {
      outside.add(new DriftResult.SubjectMove(id, now.length(), multiple));
    }
    if (isLong || (own.visits() >= SHORT_SERIES && now.length() > 1)) {
      double doubt = isLong ? 1 : BORROWED;
      followed++;
      followedOutside += multiple >= doubt * OUTSIDE ? 1 : 0;
      followedNearlyOutside += multiple >= doubt * NEARLY_OUTSIDE ? 1 : 0;
    }
  }

  /** The wander of the longest stretch that is no longer than this. */
  private static double at(double[] wander, int visits) {
    int doublings = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(visits);
    return wander.length == 0 ? 0 : wander[Math.min(doublings, wander.length - 1)];
  }

  int known() {
    return known;
  }

  /** Whether at least half of the subjects have enough visits in the baseline. */
  boolean canJudge() {
    return 2 * followed >= subjects;
  }

  /** Those that left their range, the farthest first. */
  List<DriftResult.SubjectMove> outside() {
    return outside;
  }

  DriftStatus status() {
    if (2 * followedOutside >= subjects) {
      return DriftStatus.DRIFT;
    }
    return 2 * followedNearlyOutside >= subjects ? DriftStatus.WARNING : DriftStatus.STABLE;
  }
}
