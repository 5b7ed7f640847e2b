package org.taxamix.core.internal.search;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Lloyd's algorithm from k-means++ seeds. It only proposes starts, so it stops early. */
final class KMeans {
  private static final int MAX_PASSES = 12;

  /** By feature, then sample, so that the distance loops vectorise. */
  private final float[][] features;

  private final int samples;
  private final float[] distances;
  private final float[] nearest;

  private KMeans(float[][] features) {
    this.features = features;
    samples = features[0].length;
    distances = new float[samples];
    nearest = new float[samples];
  }

  /** The labels with the least inertia over several restarts. */
  static int[] cluster(float[][] features, int clusters, int restarts, SplittableRandom random) {
    KMeans means = new KMeans(features);
    int[] best = new int[means.samples];
    double least = Double.POSITIVE_INFINITY;
    for (int restart = 0; restart < restarts; restart++) {
      int[] labels = means.run(clusters, random);
      if (means.inertia() < least) {
        least = means.inertia();
        best = labels;
      }
    }
    return best;
  }

  private int[] run(int clusters, SplittableRandom random) {
    int[] labels = new int[samples];
    Arrays.fill(nearest, Float.MAX_VALUE);
    for (int g = 0; g < clusters; g++) {
      int seed = g == 0 ? random.nextInt(samples) : drawByDistance(random);
      float[] centre = new float[features.length];
      for (int f = 0; f < centre.length; f++) {
        centre[f] = features[f][seed];
      }
      claim(centre, g, labels);
    }
    double before = inertia();
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      float[][] centres = centres(labels, clusters);
      Arrays.fill(nearest, Float.MAX_VALUE);
      for (int g = 0; g < clusters; g++) {
        claim(centres[g], g, labels);
      }
      double after = inertia();
      if (after >= 0.998 * before) {
        break;
      }
      before = after;
    }
    return labels;
  }

  private double inertia() {
    double sum = 0;
    for (float distance : nearest) {
      sum += distance;
    }
    return sum;
  }

  private int drawByDistance(SplittableRandom random) {
    double remaining = random.nextDouble() * inertia();
    int sample = 0;
    while (sample < samples - 1 && (remaining -= nearest[sample]) > 0) {
      sample++;
    }
    return sample;
  }

  /** Gives a cluster every sample to which its centre is the nearest so far. */
  private void claim(float[] centre, int cluster, int[] labels) {
    Arrays.fill(distances, 0);
    for (int f = 0; f < centre.length; f++) {
      addSquares(features[f], centre[f], distances);
    }
    for (int i = 0; i < samples; i++) {
      if (distances[i] < nearest[i]) {
        nearest[i] = distances[i];
        labels[i] = cluster;
      }
    }
  }

  private static void addSquares(float[] values, float centre, float[] sums) {
    for (int i = 0; i < sums.length; i++) {
      float deviation = values[i] - centre;
      sums[i] += deviation * deviation;
    }
  }

  private float[][] centres(int[] labels, int clusters) {
    float[][] centres = new float[clusters][features.length];
    int[] sizes = new int[clusters];
    for (int i = 0; i < samples; i++) {
      sizes[labels[i]]++;
      addSample(i, centres[labels[i]]);
    }
    for (int g = 0; g < clusters; g++) {
      for (int f = 0; f < features.length; f++) {
        centres[g][f] /= (float) Math.max(1, sizes[g]);
      }
    }
    return centres;
  }

  private void addSample(int sample, float[] sums) {
    for (int f = 0; f < sums.length; f++) {
      sums[f] += features[f][sample];
    }
  }
}
