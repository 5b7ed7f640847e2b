package org.taxamix.core.internal.scoring;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.taxamix.core.internal.model.Centroid;
import org.taxamix.core.internal.model.taxa.Profiles;
import org.taxamix.core.internal.stats.SparseVector;
import org.taxamix.core.internal.stats.Vectors;

/** One sample's Yue-Clayton similarity to each centroid, and how firmly the nearest leads. */
final class YueClayton {
  /** The standard deviation of a taxon's log share between technical repeats of one specimen. */
  private static final double REPEAT_NOISE = 0.3;

  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  private final SparseVector counts;
  private final List<Centroid> centroids;
  private final double[] shares;
  private final double squares;
  private final double[] products;
  private final double[] similarities;

  /** {@code counts} are by position, and may go past the centroids' last. */
  YueClayton(SparseVector counts, List<Centroid> centroids) {
    this.counts = counts;
    this.centroids = centroids;
    double total = counts.total();
    shares = Arrays.stream(counts.values()).map(count -> count / total).toArray();
    squares = Arrays.stream(shares).map(share -> share * share).sum();
    products = new double[centroids.size()];
    similarities = new double[products.length];
    for (int c = 0; c < products.length; c++) {
      for (int cell = 0; cell < shares.length; cell++) {
        products[c] += shares[cell] * share(c, cell);
      }
      similarities[c] = Math.min(1, products[c] / (bothSquares(c) - products[c]));
    }
  }

  /** The first, in a tie. */
  int nearest() {
    return Vectors.largest(similarities);
  }

  double similarity() {
    return similarities[nearest()];
  }

  /** Of the sample and its nearest centroid. */
  double bhattacharyyaDistance() {
    int nearest = nearest();
    double overlap = Profiles.LEAST_OVERLAP;
    for (int cell = 0; cell < shares.length; cell++) {
      overlap += Math.sqrt(shares[cell] * share(nearest, cell));
    }
    return -Math.log(overlap);
  }

  /** For each centroid, roughly the chance that it is the nearest to a technical repeat. */
  double[] chances() {
    int nearest = nearest();
    double[] leader = slopes(nearest);
    double[] odds = new double[similarities.length];
    for (int c = 0; c < odds.length; c++) {
      double[] own = slopes(c);
      double variance = 0;
      for (int cell = 0; cell < shares.length; cell++) {
        variance +=
            Math.pow(leader[cell] - own[cell], 2)
                * (REPEAT_NOISE * REPEAT_NOISE + 1 / Math.max(1, counts.values()[cell]));
      }
      double gap = similarities[nearest] - similarities[c];
      double overtakes = NORMAL.survivalProbability(gap == 0 ? 0 : gap / Math.sqrt(variance));
      odds[c] = overtakes < 1e-100 ? 0 : overtakes / (1 - overtakes);
    }
    double total = Arrays.stream(odds).sum();
    return Arrays.stream(odds).map(one -> one / total).toArray();
  }

  /** The derivative of a similarity by the log of each count. */
  private double[] slopes(int c) {
    double scale = Math.pow(bothSquares(c) - products[c], 2);
    double[] slopes = new double[shares.length];
    double mean = 0;
    for (int cell = 0; cell < slopes.length; cell++) {
      slopes[cell] = (share(c, cell) * bothSquares(c) - 2 * products[c] * shares[cell]) / scale;
      mean += shares[cell] * slopes[cell];
    }
    for (int cell = 0; cell < slopes.length; cell++) {
      slopes[cell] = shares[cell] * (slopes[cell] - mean);
    }
    return slopes;
  }

  private double bothSquares(int c) {
    return squares + centroids.get(c).squares();
  }

  private double share(int c, int cell) {
    double[] centroid = centroids.get(c).shares();
    int position = counts.indexes()[cell];
    return position < centroid.length ? centroid[position] : 0;
  }
}
