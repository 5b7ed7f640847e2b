package org.taxamix.core.internal.scoring;

import java.util.Arrays;
import java.util.List;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.Centroid;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.internal.scoring.naming.CentroidMatcher;
import org.taxamix.core.internal.scoring.typicality.Distances;
import org.taxamix.core.internal.stats.SparseVector;

/** Gives each sample to the nearest of some centroids, by the Yue-Clayton index. */
final class CentroidPlacer implements Placer {
  /**
   * Centroids have no spread to take a p-value from. This power of the similarity falls under the
   * usual limit of typicality where the similarity is under 0.32.
   */
  private static final int TYPICALITY_POWER = 4;

  private final List<Centroid> centroids;
  private final CentroidMatcher matcher;

  CentroidPlacer(List<Cluster> clusters, CentroidMatcher matcher) {
    centroids = Centroid.of(clusters);
    this.matcher = matcher;
  }

  @Override
  public List<Placement> place(CountTable table, Workers workers) {
    CentroidMatcher.TargetRows rows = matcher.rows(table);
    Placement[] placements = new Placement[table.size()];
    workers.forEach(placements.length, i -> placements[i] = place(rows.sample(i)));
    return Arrays.asList(placements);
  }

  private Placement place(CentroidMatcher.Match sample) {
    YueClayton index = new YueClayton(sample.counts(), centroids);
    return new Placement(
        probabilities(index, sample.alternatives()),
        0,
        Centroid.logRatios(matcher.panel().project(sample.counts())),
        new Distances(0, index.bhattacharyyaDistance()),
        sample.reads(),
        sample.naming() == null ? Baseline.OWN_NAMING : sample.naming().label(),
        Math.pow(index.similarity(), TYPICALITY_POWER),
        index.similarity());
  }

  /**
   * The mean over every reading of the sample, with the nearest centroid still the most probable.
   */
  private double[] probabilities(YueClayton index, List<SparseVector> alternatives) {
    double[] sums = index.chances();
    for (SparseVector alternative : alternatives) {
      double[] chances = new YueClayton(alternative, centroids).chances();
      Arrays.setAll(sums, c -> sums[c] + chances[c]);
    }
    int nearest = index.nearest();
    double most = sums[nearest];
    Arrays.setAll(sums, c -> c == nearest ? most : Math.min(sums[c], most * (1 - 1e-6)));
    double total = Arrays.stream(sums).sum();
    return Arrays.stream(sums).map(sum -> sum / total).toArray();
  }
}
