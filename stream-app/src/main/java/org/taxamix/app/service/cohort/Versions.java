package org.taxamix.app.service.cohort;

import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;

/**
 * A cohort's model history in brief. A version of zero means none.
 *
 * @param ancestor the version that the next refit continues
 * @param nextClusterId the lowest number that has never been a cluster's id
 * @param deleted versions up to this went with an earlier cohort of the name
 */
record Versions(
    int latest, long latestAt, int pinned, int ancestor, int nextClusterId, int deleted) {
  static final Versions NONE = new Versions(0, 0, 0, 0, 1, 0);

  /** A number is never given twice, since consumers and caches hold that versions never change. */
  int next() {
    return Math.max(latest, deleted) + 1;
  }

  Versions erased() {
    return new Versions(0, 0, 0, 0, 1, next() - 1);
  }

  int active() {
    return pinned > 0 ? pinned : latest;
  }

  Versions pin(int version) {
    if (version <= deleted || version > latest) {
      throw new InputException(
          "There is no version "
              + version
              + (latest == 0
                  ? "; the cohort has no model yet."
                  : "; the versions are " + (deleted + 1) + " to " + latest + "."));
    }
    return new Versions(latest, latestAt, version, ancestor, nextClusterId, deleted);
  }

  Versions unpin() {
    return new Versions(latest, latestAt, 0, ancestor, nextClusterId, deleted);
  }

  Versions refitted(int unusedId, long now) {
    return new Versions(next(), now, pinned, next(), unusedId, deleted);
  }

  /**
   * An import keeps its own ids. Refits continue it only where the cohort has no line of its own.
   */
  Versions imported(Model model, long now) {
    int highest =
        model.clusterIds().stream()
            .filter(id -> id.matches("\\d{1,8}"))
            .mapToInt(Integer::parseInt)
            .max()
            .orElse(0);
    return new Versions(
        next(),
        now,
        next(),
        ancestor == 0 && !model.isSupervised() ? next() : ancestor,
        Math.max(nextClusterId, highest + 1),
        deleted);
  }
}
