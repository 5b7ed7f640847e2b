package org.taxamix.core.internal.monitoring.drift;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.monitoring.subjects.Series;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.internal.scoring.Placer;
import org.taxamix.core.internal.scoring.naming.TaxonMatcher;

/**
 * Samples under a model, with what is known of them.
 *
 * @param counts on the model's panel
 */
public record PlacedSamples(
    List<Placement> placements, CountTable table, Observations counts, List<SampleFacts> facts) {
  /** With a smaller share of the samples in the baseline's naming, the naming has changed. */
  private static final double USUAL_NAMING = 0.75;

  /** Leaves out the samples that are shallower than the model's own. */
  public static PlacedSamples of(
      ModelContent model, CountTable table, List<SampleFacts> facts, Workers workers) {
    return of(model, Placer.of(model), table, facts, workers);
  }

  static PlacedSamples of(
      ModelContent model,
      Placer placer,
      CountTable table,
      List<SampleFacts> facts,
      Workers workers) {
    TaxonMatcher.Rows rows = model.matcher().rows(table);
    int[] deep =
        IntStream.range(0, table.size())
            .filter(i -> rows.reads(i).onTarget() >= Math.max(1, model.minReads()))
            .toArray();
    CountTable kept = table.select(deep);
    return new PlacedSamples(
        placer.place(kept, workers),
        kept,
        model.matcher().project(kept),
        Arrays.stream(deep).mapToObj(facts::get).toList());
  }

  int size() {
    return placements.size();
  }

  Visits visits() {
    return Visits.of(facts);
  }

  PlacedSamples filter(Predicate<SampleFacts> keep) {
    return select(i -> keep.test(facts.get(i)));
  }

  /** Those whose taxa mean what the baseline's do; none if the naming has changed. */
  PlacedSamples namedAs(Baseline baseline) {
    PlacedSamples alike = select(i -> baseline.namings().contains(placements.get(i).naming()));
    return alike.size() >= USUAL_NAMING * size() ? alike : select(i -> false);
  }

  private PlacedSamples select(IntPredicate keep) {
    int[] rows = IntStream.range(0, size()).filter(keep).toArray();
    if (rows.length == size()) {
      return this;
    }
    return new PlacedSamples(
        Arrays.stream(rows).mapToObj(placements::get).toList(),
        table.select(rows),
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
