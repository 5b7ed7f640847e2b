package org.taxamix.core.internal.fitting;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.fitting.search.Search;
import org.taxamix.core.internal.fitting.search.Solution;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.GroupingEvidence;
import org.taxamix.core.model.Candidate;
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
    Search.Aim aim = options.supervised() ? Search.Aim.CLUSTERS : Search.Aim.DENSITY;
    progress.accept("Fitting a mixture to each of " + types.size() + " types");
    List<int[]> members =
        IntStream.range(0, types.size())
            .mapToObj(
                type -> IntStream.range(0, labels.length).filter(i -> labels[i] == type).toArray())
            .toList();
    FamilyChoice choice =
        new FamilyChoice(
            members.stream()
                .map(
                    own ->
                        new Search(
                            training.data().select(own), training.prior(), options, aim, workers))
                .toList(),
            options,
            workers);
    FamilyChoice.Row chosen =
        choice.choose(Search.families(options.family(), training.data().dimension()));
    List<FittedMixture> parts = new ArrayList<>();
    for (int t = 0; t < types.size(); t++) {
      Solution best = chosen.solutions().get(t);
      parts.add(FittedMixture.of(training, members.get(t), best.shape(), best.mixture(), workers));
    }
    return new Selection(parts, types, chosen.sum(), choice.candidates(), null);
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
}
