package org.taxamix.core.internal.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.taxamix.core.internal.model.GroupingEvidence;
import org.taxamix.core.internal.model.ModelCheck;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Separation;

/** What a user should know before believing the chosen clusters. */
final class SelectionWarnings {
  private SelectionWarnings() {}

  static List<String> about(Selection selection, Training training, FitOptions options) {
    List<String> warnings = new ArrayList<>();
    if (selection.evidence() != null) {
      aboutEvidence(selection.evidence(), warnings);
      aboutRange(selection.chosen().clusters(), options, warnings);
      aboutSize(training.data().size(), selection.chosen().clusters(), warnings);
    }
    if (training.isConverted()) {
      warnings.add(
          "The reference has few reads, so the clusters were fitted against "
              + training.panel().taxa().get(training.workingReference())
              + " and converted. The BIC is that fit's.");
    }
    if (!selection.chosen().converged()) {
      warnings.add("The chosen model was still improving at the iteration limit.");
    }
    int[] labels = selection.labels();
    int[] sizes =
        new int
            [selection.types().isEmpty()
                ? selection.chosen().clusters()
                : selection.types().size()];
    Arrays.stream(labels).forEach(label -> sizes[label]++);
    int smallest = Arrays.stream(sizes).min().orElseThrow();
    if (smallest <= training.data().dimension()) {
      warnings.add(
          "The smallest cluster has about %d samples for %d taxa, so its shape is uncertain."
              .formatted(smallest, training.panel().taxa().size()));
    }
    return warnings;
  }

  private static void aboutEvidence(GroupingEvidence evidence, List<String> warnings) {
    ModelCheck check = evidence.check();
    if (evidence.grouping() == Grouping.MIXTURE && check != null && !check.passed()) {
      warnings.add(
          "The mixture failed its model check, so its clusters may not be community types."
              + " Compare them with those of --grouping composition.");
    }
    Separation separation = evidence.separation();
    if (separation.verdict() == Separation.Verdict.NONE) {
      warnings.add(
          "There is one cluster, so every sample gets a probability of 1, which means nothing."
              + " Typicality still says how well a sample fits.");
    } else if (separation.verdict() == Separation.Verdict.WEAK) {
      warnings.add(
          "The clusters look like "
              + separation.describe()
              + ", not distinct types. They are a summary: another sample of the cohort may be cut elsewhere.");
    }
  }

  private static void aboutSize(int samples, int clusters, List<String> warnings) {
    if (samples < SmallCohort.VERY_SMALL) {
      warnings.add(
          "With %d samples only clear types show, and none with under three members. %s Fit again as samples come."
              .formatted(
                  samples,
                  clusters == 1
                      ? "So one cluster does not show that there are no types."
                      : "Each type's stability says how well it recurs when the samples are drawn again."));
    }
  }

  private static void aboutRange(int clusters, FitOptions options, List<String> warnings) {
    if (options.minClusters() == options.maxClusters()) {
      return;
    }
    if (clusters == options.maxClusters()) {
      warnings.add(
          "The best number of clusters, "
              + clusters
              + ", is at the top edge of the range. The data may hold more: widen --clusters, or read these as a summary.");
    } else if (clusters == options.minClusters() && clusters > 1) {
      warnings.add(
          "The best number of clusters, "
              + clusters
              + ", is at the bottom edge of the range. The data may hold fewer: widen --clusters.");
    }
  }
}
