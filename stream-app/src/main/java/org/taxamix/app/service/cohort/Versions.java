package org.taxamix.app.service.cohort;

import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;

/**
 * A cohort's model history in brief. A version of zero means none.
 *
 * @param ancestor the version that the next refit continues
 * @param nextClusterId the lowest number that has never been a cluster's id
 */
record Versions(int latest, long latestAt, int pinned, int ancestor, int nextClusterId) {
  static final Versions NONE = new Versions(0, 0, 0, 0, 1);

  int active() {
    return pinned > 0 ? pinned : latest;
  }

  Versions pin(int version) {
    if (version < 1 || version > latest) {
      throw new InputException(
          "There is no version "
              + version
              + (latest == 0
                  ? "; the cohort has no model yet."
                  : "; the versions are 1 to " + latest + "."));
    }
    return new Versions(latest, latestAt, version, ancestor, nextClusterId);
  }

  Versions unpin() {
    return new Versions(latest, latestAt, 0, ancestor, nextClusterId);
  }

  Versions refitted(int unusedId, long now) {
    return new Versions(latest + 1, now, pinned, latest + 1, unusedId);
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
        latest + 1,
        now,
        latest + 1,
        ancestor == 0 && !model.isSupervised() ? latest + 1 : ancestor,
        Math.max(nextClusterId, highest + 1));
  }
}
