package org.taxamix.core.internal.monitoring.qc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.SourceLimits;
import org.taxamix.core.internal.model.taxa.Profiles;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.internal.stats.SparseVector;

/** Measures how much of other sources a type's own samples hold, on held-out ones. */
public final class SourceCalibration {
  private static final double CEILING = 0.98;
  private static final double LIMIT = 0.99;
  private static final double BULK = 0.85;
  private static final double BULK_MULTIPLE = 3;
  private static final double LEAST_BLEND_CAP = 0.18;
  private static final double LEAST_CAP = 0.2;

  /** The largest of few samples is often passed, so a limit is widened by this many over theirs. */
  private static final double FEW = 5;

  /** Held-out rows, and each component's profile without them. */
  public record Fold(int[] rows, List<double[]> profiles) {}

  private record Held(int type, double[] weights, double foreign, double reagents) {}

  private final ModelContent model;
  private final SparseVector[] counts;
  private final int[] types;
  private final int count;

  /** {@code counts} and {@code types} are by row; the counts are by position. */
  public SourceCalibration(ModelContent model, SparseVector[] counts, int[] types) {
    this.model = model;
    this.counts = counts;
    this.types = types;
    count = model.clusters().size();
  }

  public SourceLimits run(List<Fold> folds, Workers workers) {
    List<Held> held =
        workers.map(folds, fold -> holdOut(fold, folds)).stream().flatMap(List::stream).toList();
    List<double[]> blends = new ArrayList<>();
    double[] foreign = new double[count];
    double[] reagents = new double[count];
    for (int type = 0; type < count; type++) {
      int own = type;
      List<Held> members = held.stream().filter(one -> one.type() == own).toList();
      double impure = cap(members, one -> 1 - one.weights()[own], LEAST_BLEND_CAP);
      blends.add(
          IntStream.range(0, count)
              .mapToDouble(other -> limit(members, one -> one.weights()[other], impure))
              .toArray());
      foreign[type] = limit(members, Held::foreign, cap(members, Held::foreign, LEAST_CAP));
      reagents[type] = limit(members, Held::reagents, cap(members, Held::reagents, LEAST_CAP));
    }
    return new SourceLimits(ceilings(folds), blends, foreign, reagents);
  }

  /** A few training samples are contaminated themselves, so the bulk of a type caps its limits. */
  private static double cap(List<Held> members, ToDoubleFunction<Held> value, double least) {
    return Math.max(least, BULK_MULTIPLE * quantile(members, value, BULK));
  }

  private static double limit(List<Held> members, ToDoubleFunction<Held> value, double cap) {
    double widened = quantile(members, value, LIMIT) * (1 + FEW / Math.max(1, members.size()));
    return rounded(Math.min(1, Math.min(cap, widened)));
  }

  private static double quantile(List<Held> members, ToDoubleFunction<Held> value, double level) {
    return members.isEmpty()
        ? 1
        : Quantiles.ofSorted(members.stream().mapToDouble(value).sorted().toArray(), level);
  }

  private static double rounded(double share) {
    return Math.rint(1e5 * share) / 1e5;
  }

  private List<Held> holdOut(Fold fold, List<Fold> folds) {
    TypeBlend blend = new TypeBlend(model, fold.profiles());
    List<double[]> ceilings =
        ceilings(folds.stream().filter(other -> !other.equals(fold)).toList());
    double[] highest = Sources.highest(ceilings);
    List<Held> held = new ArrayList<>();
    for (int row : fold.rows()) {
      SparseVector own = counts[row];
      double reads = own.total();
      List<TaxonShare> sample = new ArrayList<>();
      for (int cell = 0;
          cell < own.size() && own.indexes()[cell] < model.panel().known().size();
          cell++) {
        sample.add(blend.at(own.indexes()[cell], own.values()[cell] / reads));
      }
      double[] ceiling = ceilings.get(types[row]);
      held.add(
          new Held(
              types[row],
              blend.weights(sample),
              TaxonShare.sum(Sources.foreign(sample, highest)),
              TaxonShare.sum(Sources.reagents(sample, ceiling))));
    }
    return held;
  }

  private List<double[]> ceilings(List<Fold> folds) {
    int width = Profiles.length(model.panel()) - 1;
    List<double[]> ceilings = new ArrayList<>();
    for (int type = 0; type < count; type++) {
      int own = type;
      int[] rows =
          folds.stream()
              .flatMapToInt(fold -> Arrays.stream(fold.rows()))
              .filter(row -> types[row] == own)
              .toArray();
      double[][] shares = new double[width][Math.max(1, rows.length)];
      for (int i = 0; i < rows.length; i++) {
        SparseVector sample = counts[rows[i]];
        double reads = sample.total();
        for (int cell = 0; cell < sample.size() && sample.indexes()[cell] < width; cell++) {
          shares[sample.indexes()[cell]][i] = sample.values()[cell] / reads;
        }
      }
      double[] ceiling = new double[width];
      for (int at = 0; at < width; at++) {
        Arrays.sort(shares[at]);
        ceiling[at] = rounded(Quantiles.ofSorted(shares[at], CEILING));
      }
      ceilings.add(ceiling);
    }
    return ceilings;
  }
}
