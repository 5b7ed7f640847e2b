package org.taxamix.core.internal.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.content.GroupingEvidence;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.search.Search;
import org.taxamix.core.internal.search.Solution;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Criterion;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;

/**
 * The chosen mixture and the candidates it beat.
 *
 * @param types the id of each part; empty where one part's components are the clusters
 * @param evidence absent if the types were known
 */
record Selection(
    List<FittedMixture> parts,
    List<String> types,
    Candidate chosen,
    List<Candidate> candidates,
    @Nullable GroupingEvidence evidence) {
  /** Fits a mixture to each labelled type. */
  static Selection supervised(
      Training training, FitOptions options, Workers workers, Consumer<String> progress) {
    List<String> labels =
        IntStream.range(0, training.table().size())
            .mapToObj(i -> options.labels().get(training.table().sampleId(i)))
            .toList();
    List<String> types = labels.stream().distinct().sorted().toList();
    return byType(
        training,
        types,
        labels.stream().mapToInt(types::indexOf).toArray(),
        options,
        workers,
        progress);
  }

  /**
   * Fits a mixture to each type, all in the family with the best criterion in sum.
   *
   * @param labels each sample's place in {@code types}
   * @param options whose clusters are the components of one type
   */
  static Selection byType(
      Training training,
      List<String> types,
      int[] labels,
      FitOptions options,
      Workers workers,
      Consumer<String> progress) {
    List<int[]> members = new ArrayList<>();
    List<Search.Result> results = new ArrayList<>();
    for (int t = 0; t < types.size(); t++) {
      int type = t;
      progress.accept("Fitting type " + (t + 1) + " of " + types.size());
      members.add(IntStream.range(0, labels.length).filter(i -> labels[i] == type).toArray());
      results.add(
          new Search(training.data().select(members.get(t)), training.prior(), options, workers)
              .run());
    }
    List<Candidate> candidates = new ArrayList<>();
    for (Family family : Search.families(options.family(), training.data().dimension())) {
      if (results.stream().allMatch(result -> result.best(family).isPresent())) {
        candidates.add(
            sum(
                results.stream()
                    .map(result -> result.best(family).orElseThrow().describe())
                    .toList(),
                options.supervised()));
      }
    }
    Candidate chosen =
        candidates.stream()
            .min(
                Comparator.comparingDouble(
                    options.criterion() == Criterion.ICL ? Candidate::icl : Candidate::bic))
            .orElseThrow(
                () ->
                    new InputException(
                        "A type has too few samples for %d components. Start --clusters at 1."
                            .formatted(options.minClusters())));
    List<FittedMixture> parts = new ArrayList<>();
    for (int t = 0; t < types.size(); t++) {
      Solution best = results.get(t).best(chosen.family()).orElseThrow();
      parts.add(FittedMixture.of(training, members.get(t), best.shape(), best.mixture(), workers));
    }
    return new Selection(parts, types, chosen, candidates, null);
  }

  Selection with(GroupingEvidence newEvidence) {
    return new Selection(parts, types, chosen, candidates, newEvidence);
  }

  /** Each training sample's cluster. */
  int[] labels() {
    if (types.isEmpty()) {
      return FittedMixture.labels(parts);
    }
    int[] labels = new int[parts.stream().mapToInt(part -> part.members().length).sum()];
    for (int t = 0; t < parts.size(); t++) {
      for (int member : parts.get(t).members()) {
        labels[member] = t;
      }
    }
    return labels;
  }

  /** Its clusters count what {@code --clusters} does: components if supervised, else types. */
  private static Candidate sum(List<Candidate> types, boolean supervised) {
    return new Candidate(
        supervised ? types.stream().mapToInt(Candidate::clusters).sum() : types.size(),
        types.get(0).family(),
        types.stream().mapToInt(Candidate::factors).max().orElseThrow(),
        types.stream().mapToDouble(Candidate::bound).sum(),
        types.stream().mapToInt(Candidate::parameters).sum(),
        types.stream().mapToDouble(Candidate::bic).sum(),
        types.stream().mapToDouble(Candidate::icl).sum(),
        types.stream().mapToInt(Candidate::iterations).sum(),
        types.stream().allMatch(Candidate::converged),
        "");
  }
}
