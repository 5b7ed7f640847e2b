package org.taxamix.core.internal.drift;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.internal.scoring.Placer;
import org.taxamix.core.internal.subjects.Series;
import org.taxamix.core.internal.subjects.Visits;

/**
 * Samples under a model, with what is known of them.
 *
 * @param counts on the model's panel
 */
public record PlacedSamples(
    List<Placement> placements, Observations counts, List<SampleFacts> facts) {
  /** Leaves out the samples that are shallower than the model's own. */
  public static PlacedSamples of(
      ModelContent model, CountTable table, List<SampleFacts> facts, Workers workers) {
    int[] deep =
        IntStream.range(0, table.size())
            .filter(i -> table.reads(i) >= Math.max(1, model.minReads()))
            .toArray();
    CountTable kept = table.select(deep);
    return new PlacedSamples(
        new Placer(model).place(kept, workers),
        model.panel().project(kept),
        Arrays.stream(deep).mapToObj(facts::get).toList());
  }

  int size() {
    return placements.size();
  }

  Visits visits() {
    return Visits.of(facts);
  }

  PlacedSamples filter(Predicate<SampleFacts> keep) {
    int[] rows = IntStream.range(0, size()).filter(i -> keep.test(facts.get(i))).toArray();
    return new PlacedSamples(
        Arrays.stream(rows).mapToObj(placements::get).toList(),
        counts.select(rows),
        Arrays.stream(rows).mapToObj(facts::get).toList());
  }

  /** A subject's centred log-ratios. */
  Series logRatios(Visits.Subject subject) {
    return new Series(subject.rows(), row -> placements.get(row).centred());
  }

  /** The square roots of its shares, between which distances are Hellinger's. */
  Series rootShares(Visits.Subject subject) {
    return new Series(
        subject.rows(),
        row ->
            Arrays.stream(counts.counts(row))
                .map(count -> Math.sqrt(count / Math.max(1, counts.total(row))))
                .toArray());
  }

  /** The sum over subjects of each one's mean. */
  double sumOfMeans(Visits visits, ToDoubleFunction<Placement> value) {
    double[] weights = visits.weights();
    return IntStream.range(0, size())
        .mapToDouble(i -> weights[i] * value.applyAsDouble(placements.get(i)))
        .sum();
  }
}
