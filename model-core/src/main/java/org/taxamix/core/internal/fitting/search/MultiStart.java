package org.taxamix.core.internal.fitting.search;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.taxamix.core.internal.fitting.em.Maximisation;
import org.taxamix.core.internal.fitting.em.Partition;
import org.taxamix.core.internal.fitting.em.Prior;
import org.taxamix.core.internal.fitting.em.Shape;
import org.taxamix.core.internal.fitting.em.VariationalEm;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.model.NumericalFailure;

/** Runs several starts a little way, drops the losers in rounds, and converges the winner. */
final class MultiStart {
  private static final int OPENING_ITERATIONS = 3;
  private static final int FINALISTS = 3;

  private final Observations data;
  private final Prior prior;
  private final Workers workers;
  private final double tolerance;

  MultiStart(Observations data, Prior prior, Workers workers, double tolerance) {
    this.data = data;
    this.prior = prior;
    this.workers = workers;
    this.tolerance = tolerance;
  }

  /** The best solution from these starts, or empty if each broke down. */
  Optional<Solution> run(Shape shape, List<Partition> starts) {
    Maximisation maximisation = new Maximisation(shape, prior, workers);
    List<VariationalEm> field =
        round(
            starts,
            start -> {
              VariationalEm em =
                  new VariationalEm(
                      data, maximisation.from(start), start.posterior(), maximisation);
              for (int i = 0; i < OPENING_ITERATIONS; i++) {
                em.iterate();
              }
              return em;
            });
    for (int places = Math.min(FINALISTS, field.size() / 2); places > 1; places--) {
      field =
          round(
              field.subList(0, Math.min(places, field.size())),
              em -> {
                em.accelerate();
                return em;
              });
    }
    Optional<Solution> fallback = Optional.empty();
    for (VariationalEm em : field) {
      fallback = attempt(() -> Solution.of(shape, em, em.converge(tolerance), data.size(), 0));
      if (fallback.isPresent() && !fallback.get().isDegenerate()) {
        break;
      }
    }
    return fallback;
  }

  /** Advances every entrant and ranks those that survive, sound ones first. */
  private <T> List<VariationalEm> round(List<T> entrants, Function<T, VariationalEm> advance) {
    return workers.map(entrants, entrant -> attempt(() -> advance.apply(entrant))).stream()
        .flatMap(Optional::stream)
        .sorted(
            Comparator.comparing(
                    (VariationalEm em) -> Solution.isDegenerate(em.mixture(), data.size()))
                .thenComparingDouble(em -> -em.objective()))
        .toList();
  }

  static <T> Optional<T> attempt(Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (NumericalFailure failure) {
      return Optional.empty();
    }
  }
}
