package org.taxamix.core.internal.stats;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** Lloyd's algorithm from k-means++ seeds. Not thread-safe. */
public final class KMeans {
  /** By feature, then sample, so that the distance loops vectorise. */
  private final float[][] features;

  private final int maxPasses;
  private final double stallRatio;
  private final int samples;
  private final float[] distances;
  private final float[] nearest;

  private KMeans(float[][] features, int maxPasses, double stallRatio) {
    this.features = features;
    this.maxPasses = maxPasses;
    this.stallRatio = stallRatio;
    samples = features[0].length;
    distances = new float[samples];
    nearest = new float[samples];
  }

  /** Stops early, which is enough for a start that EM will improve. */
  public static KMeans rough(float[][] features) {
    return new KMeans(features, 12, 0.998);
  }

  public static KMeans converged(float[][] features) {
    return new KMeans(features, 100, 0.99999);
  }

  /** The labels with the least inertia over several restarts. */
  public int[] cluster(int clusters, int restarts, SplittableRandom random) {
    return cluster(clusters, restarts, random, labels -> true);
  }

  /** The same among the restarts whose labels are acceptable; all zero if none are. */
  public int[] cluster(
      int clusters, int restarts, SplittableRandom random, Predicate<int[]> acceptable) {
    int[] best = new int[samples];
    double least = Double.POSITIVE_INFINITY;
    for (int restart = 0; restart < restarts; restart++) {
      int[] labels = seed(clusters, random);
      descend(labels, clusters, inertia());
      if (inertia() < least && acceptable.test(labels)) {
        least = inertia();
        best = labels;
      }
    }
    return best;
  }

  /** The optimum that these labels lead to. */
  public int[] continueFrom(int[] start, int clusters) {
    int[] labels = start.clone();
    descend(labels, clusters, Double.POSITIVE_INFINITY);
    return labels;
  }

  /** The nearest centre of each sample. */
  public int[] assign(float[][] centres) {
    int[] labels = new int[samples];
    assign(centres, labels);
    return labels;
  }

  /** The mean of each cluster, by cluster and then feature. */
  public float[][] centres(int[] labels, int clusters) {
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

  /** Writes the squared distance from a point of as many of the first samples as there is room. */
  public static void squaredDistances(float[][] features, float[] from, float[] distances) {
    Arrays.fill(distances, 0);
    for (int f = 0; f < features.length; f++) {
      addSquares(features[f], from[f], distances);
    }
  }

  private int[] seed(int clusters, SplittableRandom random) {
    int[] labels = new int[samples];
    Arrays.fill(nearest, Float.MAX_VALUE);
    for (int g = 0; g < clusters; g++) {
      int seed = g == 0 ? random.nextInt(samples) : drawByDistance(random);
      float[] centre = new float[features.length];
      addSample(seed, centre);
      squaredDistances(features, centre, distances);
      claim(g, labels);
    }
    return labels;
  }

  private void descend(int[] labels, int clusters, double startingInertia) {
    double before = startingInertia;
    for (int pass = 0; pass < maxPasses; pass++) {
      assign(centres(labels, clusters), labels);
      double after = inertia();
      if (after >= stallRatio * before) {
        break;
      }
      before = after;
    }
  }

  private void assign(float[][] centres, int[] labels) {
    Arrays.fill(nearest, Float.MAX_VALUE);
    for (int g = 0; g < centres.length; g++) {
      squaredDistances(features, centres[g], distances);
      claim(g, labels);
    }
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

  /** Gives a cluster every sample to which the last measured centre is the nearest so far. */
  private void claim(int cluster, int[] labels) {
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

  private void addSample(int sample, float[] sums) {
    for (int f = 0; f < sums.length; f++) {
      sums[f] += features[f][sample];
    }
  }
}
