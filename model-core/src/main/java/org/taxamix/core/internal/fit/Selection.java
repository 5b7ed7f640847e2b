package org.taxamix.core.internal.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.internal.em.Shape;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.internal.scoring.Placer;
import org.taxamix.core.internal.search.Search;
import org.taxamix.core.internal.search.Solution;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Criterion;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;

/**
 * The chosen mixture and the candidates it beat.
 *
 * @param types the label of each part; empty unless supervised
 */
record Selection(
    List<Part> parts, List<String> types, Candidate chosen, List<Candidate> candidates) {
  /** Discovers the clusters. */
  static Selection unsupervised(
      Training training,
      FitOptions options,
      @Nullable ModelContent previous,
      Workers workers,
      Consumer<String> progress) {
    Search.Incumbent incumbent =
        previous == null || previous.supervised()
            ? null
            : new Search.Incumbent(
                fittedShape(previous, training),
                new Placer(previous)
                    .place(training.table(), workers).stream()
                        .mapToInt(Placement::cluster)
                        .toArray());
    Search.Result result =
        new Search(training.data(), training.prior(), options, workers).run(incumbent, progress);
    Solution best =
        result
            .best()
            .orElseThrow(
                () ->
                    new InputException(
                        "No sound model with %d or more clusters fits these %d samples: %s. Ask for fewer with --clusters."
                            .formatted(
                                options.minClusters(),
                                training.data().size(),
                                result.candidates().get(0).problem())));
    Part whole =
        Part.of(
            training,
            IntStream.range(0, training.data().size()).toArray(),
            best.shape(),
            best.mixture(),
            workers);
    return new Selection(List.of(whole), List.of(), best.describe(), result.candidates());
  }

  /** Converting a model to a sparse reference gave it one more factor than it was fitted with. */
  private static Shape fittedShape(ModelContent model, Training training) {
    int factors =
        model.factors() - (training.isConverted() && model.family() == Family.FACTOR ? 1 : 0);
    return new Shape(
        model.family() == Family.FACTOR && factors == 0 ? Family.DIAGONAL : model.family(),
        factors);
  }

  /** Fits a mixture to each known type, all in the family with the best criterion in sum. */
  static Selection supervised(
      Training training, FitOptions options, Workers workers, Consumer<String> progress) {
    Map<String, List<Integer>> byType = new TreeMap<>();
    for (int i = 0; i < training.table().size(); i++) {
      byType
          .computeIfAbsent(
              options.labels().get(training.table().sampleId(i)), type -> new ArrayList<>())
          .add(i);
    }
    List<int[]> members =
        byType.values().stream().map(list -> list.stream().mapToInt(i -> i).toArray()).toList();
    List<String> types = List.copyOf(byType.keySet());
    List<Search.Result> results = new ArrayList<>();
    for (int t = 0; t < types.size(); t++) {
      progress.accept("Fitting type " + (t + 1) + " of " + types.size());
      results.add(
          new Search(training.data().select(members.get(t)), training.prior(), options, workers)
              .run(null, message -> {}));
    }
    List<Candidate> candidates = new ArrayList<>();
    for (Family family : Search.families(options.family(), training.data().dimension())) {
      if (results.stream().allMatch(result -> result.best(family).isPresent())) {
        candidates.add(
            sum(
                results.stream()
                    .map(result -> result.best(family).orElseThrow().describe())
                    .toList()));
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
    List<Part> parts = new ArrayList<>();
    for (int t = 0; t < types.size(); t++) {
      Solution best = results.get(t).best(chosen.family()).orElseThrow();
      parts.add(Part.of(training, members.get(t), best.shape(), best.mixture(), workers));
    }
    return new Selection(parts, types, chosen, candidates);
  }

  private static Candidate sum(List<Candidate> types) {
    return types.stream()
        .reduce(
            (a, b) ->
                new Candidate(
                    a.clusters() + b.clusters(),
                    a.family(),
                    Math.max(a.factors(), b.factors()),
                    a.bound() + b.bound(),
                    a.parameters() + b.parameters(),
                    a.bic() + b.bic(),
                    a.icl() + b.icl(),
                    a.iterations() + b.iterations(),
                    a.converged() && b.converged(),
                    ""))
        .orElseThrow();
  }
}
