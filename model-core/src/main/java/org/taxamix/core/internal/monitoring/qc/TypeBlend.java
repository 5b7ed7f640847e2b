package org.taxamix.core.internal.monitoring.qc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.scoring.naming.PlainName;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * Writes a sample as a blend of the types' mean compositions, by EM. Taxa that no type has, and the
 * reagents', are left out of it. Thread-safe.
 */
final class TypeBlend {
  private static final int STEPS = 30;
  private static final double TRACE = 1e-6;

  /** A genus with this mean share of some type belongs to the habitat, whatever reagents hold. */
  private static final double RESIDENT = 0.05;

  private final ModelContent model;
  private final int[] owners;
  private final int width;
  private final List<double[]> means = new ArrayList<>();
  private final BitSet reagents = new BitSet();

  /** By position, then component; each component's sum to one. */
  private final double[][] profiles;

  /** Of each component of the model's mixture, or else of each type. */
  TypeBlend(ModelContent model, List<double[]> componentProfiles) {
    this.model = model;
    List<Cluster> types = model.clusters();
    boolean whole = !componentProfiles.isEmpty();
    List<double[]> given =
        whole
            ? componentProfiles
            : types.stream()
                .map(
                    type ->
                        type.centroid() == null
                            ? type.explanation().composition()
                            : type.centroid().shares())
                .toList();
    owners = whole ? model.owners() : IntStream.range(0, types.size()).toArray();
    width = given.get(0).length - (whole ? 1 : 0);
    types.forEach(type -> means.add(new double[width]));
    List<Component> mixture = model.mixture();
    for (int g = 0; g < owners.length; g++) {
      double weight = whole ? mixture.get(g).weight() / types.get(owners[g]).weight() : 1;
      for (int at = 0; at < width; at++) {
        means.get(owners[g])[at] += weight * given.get(g)[at];
      }
    }
    List<PlainName> names = model.matcher().vocabulary().plainNames();
    for (int at = 0; at < names.size(); at++) {
      int position = at;
      reagents.set(
          at,
          ReagentGenera.include(names.get(at))
              && (at >= width || means.stream().allMatch(mean -> mean[position] < RESIDENT)));
    }
    profiles = new double[width][owners.length];
    for (int g = 0; g < owners.length; g++) {
      double[] own = given.get(g);
      double total =
          IntStream.range(0, width).mapToDouble(at -> reagents.get(at) ? 0 : own[at] + TRACE).sum();
      for (int at = 0; at < width; at++) {
        profiles[at][g] = (own[at] + TRACE) / Math.max(total, TRACE);
      }
    }
  }

  /** The positions that have a share in the types. */
  int width() {
    return width;
  }

  /** A type's mean shares by position. */
  double[] mean(int type) {
    return means.get(type);
  }

  boolean isReagent(int position) {
    return reagents.get(position);
  }

  TaxonShare at(int position, double share) {
    return new TaxonShare(
        model.panel().known().get(position),
        share,
        position < width
            ? new SparseVector(new int[] {position}, new double[] {1})
            : TaxonShare.NOWHERE,
        reagents.get(position));
  }

  /** Each type's weight. They sum to one, or are zero if no taxon speaks for any. */
  double[] weights(List<TaxonShare> sample) {
    SparseVector.Sum sum = new SparseVector.Sum(width);
    for (TaxonShare taxon : sample) {
      for (int part = 0; part < taxon.places().size() && !taxon.reagent(); part++) {
        int position = taxon.places().indexes()[part];
        if (position < width) {
          sum.add(position, taxon.share() * taxon.places().values()[part]);
        }
      }
    }
    SparseVector shares = sum.take();
    double[] weights = new double[owners.length];
    Arrays.fill(weights, shares.size() == 0 ? 0 : 1.0 / weights.length);
    for (int step = 0; step < STEPS && shares.size() > 0; step++) {
      weights = step(shares, weights);
    }
    double[] byType = new double[means.size()];
    for (int g = 0; g < owners.length; g++) {
      byType[owners[g]] += weights[g];
    }
    return byType;
  }

  private double[] step(SparseVector shares, double[] weights) {
    double total = shares.total();
    double[] next = new double[weights.length];
    for (int cell = 0; cell < shares.size(); cell++) {
      double[] profile = profiles[shares.indexes()[cell]];
      double expected = 0;
      for (int g = 0; g < next.length; g++) {
        expected += weights[g] * profile[g];
      }
      double scale = shares.values()[cell] / total / expected;
      for (int g = 0; g < next.length; g++) {
        next[g] += scale * weights[g] * profile[g];
      }
    }
    return next;
  }
}
