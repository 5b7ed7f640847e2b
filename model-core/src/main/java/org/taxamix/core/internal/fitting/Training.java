package org.taxamix.core.internal.fitting;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.fitting.composition.RootShares;
import org.taxamix.core.internal.fitting.composition.TypeSearch;
import org.taxamix.core.internal.fitting.em.Prior;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;

/**
 * The samples to train on, in canonical order, as a table and as counts on the panel.
 *
 * <p>The bound ignores the counting noise of the reference. When that is large, EM finds false
 * optima that slice the data thinly along it. So if the user asks for a sparse reference, the fit
 * uses a well populated one, and the result is converted.
 *
 * @param workingReference the panel's column that is the reference of {@code data}
 */
record Training(
    CountTable table,
    List<SampleFacts> facts,
    Visits visits,
    Panel panel,
    Observations data,
    Prior prior,
    int workingReference) {
  /** Another reference is used only if it is this much better populated. */
  private static final double CLEARLY = 2;

  static Training of(CountTable samples, Panel panel, FitOptions options) {
    // Samples that are equal on the panel may differ off it; their ids settle their order.
    CountTable eligible =
        samples.select(
            IntStream.range(0, samples.size())
                .boxed()
                .sorted(Comparator.comparing(samples::sampleId))
                .mapToInt(i -> i)
                .toArray());
    Observations unordered = panel.project(eligible);
    int[] order = unordered.canonicalOrder(options.seed());
    Observations data = unordered.select(order);
    // A diagonal covariance is diagonal under one reference only.
    boolean free = options.reference().isPresent() && options.family() != Family.DIAGONAL;
    int working = free ? data.bestPopulated(data.dimension(), CLEARLY) : data.dimension();
    data = working == data.dimension() ? data : data.withReference(working);
    CountTable table = eligible.select(order);
    Map<String, Integer> rows = new HashMap<>();
    IntStream.range(0, table.size()).forEach(row -> rows.put(table.sampleId(row), row));
    // In the input's order, which stands in for missing dates.
    Visits visits =
        Visits.of(facts(samples, options))
            .moved(
                IntStream.range(0, samples.size())
                    .map(i -> requireNonNull(rows.get(samples.sampleId(i))))
                    .toArray());
    return new Training(
        table,
        facts(table, options),
        visits,
        panel,
        data,
        Prior.from(Posterior.fromCounts(data)),
        working);
  }

  private static List<SampleFacts> facts(CountTable table, FitOptions options) {
    return IntStream.range(0, table.size())
        .mapToObj(i -> options.facts().getOrDefault(table.sampleId(i), SampleFacts.NONE))
        .toList();
  }

  /** Whether types rest on pooled taxa too. They do, unless the user chose the taxa. */
  boolean looksBeyondPanel(FitOptions options) {
    return !panel.pooled().isEmpty() && !options.differential() && options.panel().isEmpty();
  }

  TypeSearch typeSearch(FitOptions options, Workers workers) {
    return new TypeSearch(
        looksBeyondPanel(options)
            ? RootShares.ofAllTaxa(table, panel)
            : RootShares.ofPanel(table, panel),
        options,
        workers);
  }

  boolean isConverted() {
    return workingReference != data.dimension();
  }

  /** A component of the fit, in the panel's log-ratios. */
  Component onPanel(Component fitted) {
    return isConverted() ? fitted.withReference(workingReference) : fitted;
  }
}
