package org.taxamix.core.internal.fitting.composition;

import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.stats.KMeans;

/**
 * Gives each sample the type that is commonest around it. K-means draws a border midway between two
 * centres, so a small, tight type takes the fringe of a large, diffuse one; this hands it back.
 */
final class NeighbourMajority {
  private static final int MAX_NEIGHBOURS = 15;
  private static final int SAMPLES_A_NEIGHBOUR = 20;
  private static final int BATCH = 256;

  private NeighbourMajority() {}

  /** The types of all points, from the labels of some. The nearest centre settles a tie. */
  static int[] label(Points all, Points some, int[] labels, Workers workers) {
    int count = Labels.count(labels);
    int[] byCentre =
        KMeans.converged(all.features())
            .assign(KMeans.converged(some.features()).centres(labels, count));
    // With more neighbours than it has members, the smallest type would be outvoted.
    int neighbours =
        Math.min(
            Math.min(MAX_NEIGHBOURS, Labels.smallest(labels)),
            1 + some.size() / SAMPLES_A_NEIGHBOUR);
    int[] voted = byCentre.clone();
    workers.forEach(
        (all.size() + BATCH - 1) / BATCH,
        batch -> {
          float[] distances = new float[some.size()];
          for (int i = batch * BATCH; i < Math.min(all.size(), (batch + 1) * BATCH); i++) {
            some.squaredDistances(all.point(i), distances);
            int[] votes = new int[count];
            for (int neighbour : Points.nearest(distances, neighbours)) {
              votes[labels[neighbour]]++;
            }
            for (int g = 0; g < count; g++) {
              voted[i] = votes[g] > votes[voted[i]] ? g : voted[i];
            }
          }
        });
    return Labels.isSound(voted, count) ? voted : byCentre;
  }
}
