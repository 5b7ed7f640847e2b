package org.taxamix.core;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.scoring.naming.Census;

/**
 * Counts the namings among some samples. A naming is one database's way of naming taxa, such as
 * SILVA 138 or GTDB. Not thread-safe.
 */
public final class Namings {
  private static final int LARGEST = 10;

  /**
   * One naming.
   *
   * @param name the database that its names point to, or "unrecognised"
   * @param unmatched the largest of its names that the model has no match for
   */
  public record Summary(String name, long samples, List<Unmatched> unmatched) {}

  /** A name, and its reads in all samples of the naming. */
  public record Unmatched(String taxon, long reads) {}

  private final Census census = new Census();

  public void add(Map<String, Long> counts) {
    census.add(counts);
  }

  /** The largest first. Without a model, no name is unmatched. */
  public List<Summary> against(@Nullable Model model) {
    return census.namings().stream()
        .map(
            naming ->
                new Summary(
                    naming.label(),
                    naming.samples(),
                    model == null ? List.of() : unmatched(naming, model)))
        .toList();
  }

  private static List<Unmatched> unmatched(Census.Group naming, Model model) {
    return naming.reads().entrySet().stream()
        .map(name -> new Unmatched(name.getKey(), name.getValue()))
        .sorted(
            Comparator.comparingLong(Unmatched::reads).reversed().thenComparing(Unmatched::taxon))
        .filter(name -> model.content.matcher().findsNoMatch(name.taxon()))
        .limit(LARGEST)
        .toList();
  }
}
