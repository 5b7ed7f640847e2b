package org.taxamix.core.internal.fitting;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.taxamix.core.internal.fitting.em.Expectation;
import org.taxamix.core.internal.fitting.em.Maximisation;
import org.taxamix.core.internal.fitting.em.Partition;
import org.taxamix.core.internal.fitting.em.Shape;
import org.taxamix.core.internal.fitting.em.VariationalEm;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.mixture.Component;

/**
 * A mixture and the training samples behind it: all of them, or in a supervised fit those of one
 * type.
 *
 * @param members indexes of the training samples, rising
 * @param partition of the members
 */
record FittedMixture(int[] members, Shape shape, List<Component> mixture, Partition partition) {
  static FittedMixture of(
      Training training, int[] members, Shape shape, List<Component> unordered, Workers workers) {
    List<Component> mixture =
        unordered.stream()
            .sorted(Comparator.comparingDouble(component -> -component.weight()))
            .toList();
    Observations data = training.data().select(members);
    Expectation expectation =
        new Expectation(data, mixture.size(), Posterior.fromCounts(data), workers);
    expectation.update(mixture, 1e-2);
    return new FittedMixture(members, shape, mixture, expectation.partition(members.length));
  }

  /** The mixture as it would be without some samples. */
  List<Component> without(IntPredicate heldOut, Training training, Workers workers) {
    int[] kept =
        IntStream.range(0, members.length).filter(i -> !heldOut.test(members[i])).toArray();
    if (kept.length == 0 || kept.length == members.length) {
      return mixture;
    }
    Observations data = training.data().select(Arrays.stream(kept).map(i -> members[i]).toArray());
    VariationalEm em =
        new VariationalEm(
            data,
            mixture,
            partition.posterior().select(kept),
            new Maximisation(shape, training.prior(), workers));
    em.accelerate();
    return em.mixture();
  }

  /** Joins the parts' mixtures into one on the panel, weighted by their sizes. */
  static List<Component> join(
      Training training,
      List<FittedMixture> parts,
      Function<FittedMixture, List<Component>> mixtureOf) {
    double total = parts.stream().mapToInt(part -> part.members.length).sum();
    return parts.stream()
        .flatMap(
            part ->
                mixtureOf.apply(part).stream()
                    .map(
                        component ->
                            training
                                .onPanel(component)
                                .withWeight(component.weight() * part.members.length / total)))
        .toList();
  }

  /** Each training sample's component in the {@linkplain #join joined} mixture. */
  static int[] labels(List<FittedMixture> parts) {
    int[] labels = new int[parts.stream().mapToInt(part -> part.members.length).sum()];
    int first = 0;
    for (FittedMixture part : parts) {
      for (int i = 0; i < part.members.length; i++) {
        labels[part.members[i]] = first + part.partition.labels()[i];
      }
      first += part.mixture.size();
    }
    return labels;
  }
}
