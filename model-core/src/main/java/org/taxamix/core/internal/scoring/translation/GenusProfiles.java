package org.taxamix.core.internal.scoring.translation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * Each component's mean in plain genera, and how far a sample is from each type's. Both are written
 * as the cube roots of their shares of the genera, scaled to unit length.
 *
 * @param profiles by component, then feature; that of the reads outside the genera is zero
 * @param ceilings by type, then feature: the share that few of its samples pass
 * @param owners the type of each component
 */
public record GenusProfiles(List<double[]> profiles, List<double[]> ceilings, int[] owners) {
  /**
   * Up to this share of a profile's squared length, genera without reads are taken as missing and
   * not absent.
   */
  private static final double MAY_BE_MISSING = 0.15;

  private static final double CEILING_QUANTILE = 0.99;

  /** A third of a sample in a genus that its type never has counts as much as the type's scale. */
  private static final double EXCESS_WEIGHT = 3;

  private static final double LEAST_OVERLAP = 1e-4;

  static GenusProfiles of(List<SparseVector> shares, int[] components, int[] owners, int width) {
    double[][] sums = new double[owners.length][width];
    for (int i = 0; i < components.length; i++) {
      SparseVector own = roots(shares.get(i), width);
      for (int cell = 0; cell < own.size(); cell++) {
        sums[components[i]][own.indexes()[cell]] += own.values()[cell];
      }
    }
    for (double[] profile : sums) {
      double total =
          Math.max(1e-9, Math.sqrt(Arrays.stream(profile).map(root -> root * root).sum()));
      Arrays.setAll(profile, genus -> Math.rint(1e5 * profile[genus] / total) / 1e5);
    }
    List<double[]> ceilings =
        IntStream.rangeClosed(0, owners[owners.length - 1])
            .mapToObj(
                type ->
                    ceilings(
                        IntStream.range(0, components.length)
                            .filter(i -> owners[components[i]] == type)
                            .mapToObj(shares::get)
                            .toList(),
                        width))
            .toList();
    return new GenusProfiles(List.of(sums), ceilings, owners);
  }

  private static double[] ceilings(List<SparseVector> members, int width) {
    double[][] byGenus = new double[width][Math.max(1, members.size())];
    // Filled from the end, so that the many zeros need no sorting.
    int[] zeros = new int[width];
    Arrays.fill(zeros, members.size());
    for (SparseVector own : members) {
      for (int cell = 0; cell < own.size() && own.indexes()[cell] < width; cell++) {
        int genus = own.indexes()[cell];
        byGenus[genus][--zeros[genus]] = own.values()[cell];
      }
    }
    double[] ceilings = new double[width];
    for (int genus = PlainTaxa.REST + 1; genus < width; genus++) {
      Arrays.sort(byGenus[genus], zeros[genus], members.size());
      ceilings[genus] = Math.rint(1e6 * Quantiles.ofSorted(byGenus[genus], CEILING_QUANTILE)) / 1e6;
    }
    return ceilings;
  }

  /**
   * How far a sample's genera pass their ceilings in a type. The cosine hardly sees one genus out
   * of place, and no missing genus adds to this.
   */
  double excess(SparseVector shares, int type) {
    double[] ceiling = ceilings.get(type);
    double excess = 0;
    for (int cell = 0; cell < shares.size() && shares.indexes()[cell] < ceiling.length; cell++) {
      int genus = shares.indexes()[cell];
      double over =
          genus == PlainTaxa.REST
              ? 0
              : Math.max(0, Math.sqrt(shares.values()[cell]) - Math.sqrt(ceiling[genus]));
      excess += over * over;
    }
    return EXCESS_WEIGHT * excess;
  }

  /** Minus the log of the cosine with each type's nearest component. */
  double[] distances(SparseVector shares) {
    SparseVector own = roots(shares, profiles.get(0).length);
    double[] overlaps = new double[owners[owners.length - 1] + 1];
    for (int g = 0; g < owners.length; g++) {
      double[] profile = profiles.get(g);
      double overlap = 0;
      double present = 0;
      for (int cell = 0; cell < own.size(); cell++) {
        double usual = profile[own.indexes()[cell]];
        overlap += own.values()[cell] * usual;
        present += usual * usual;
      }
      overlap /= Math.sqrt(Math.max(present, 1 - MAY_BE_MISSING));
      overlaps[owners[g]] = Math.max(overlaps[owners[g]], overlap);
    }
    Arrays.setAll(overlaps, type -> Math.max(0, -Math.log(overlaps[type] + LEAST_OVERLAP)));
    return overlaps;
  }

  private static SparseVector roots(SparseVector shares, int width) {
    double[] values = new double[shares.size()];
    double total = 1e-300;
    for (int cell = 0; cell < values.length; cell++) {
      int feature = shares.indexes()[cell];
      values[cell] =
          feature == PlainTaxa.REST || feature >= width ? 0 : Math.cbrt(shares.values()[cell]);
      total += values[cell] * values[cell];
    }
    for (int cell = 0; cell < values.length; cell++) {
      values[cell] /= Math.sqrt(total);
    }
    return shares.withValues(values);
  }
}
