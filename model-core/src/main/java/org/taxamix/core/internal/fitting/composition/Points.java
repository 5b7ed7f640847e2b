package org.taxamix.core.internal.fitting.composition;

import java.util.Arrays;
import org.taxamix.core.internal.stats.KMeans;

/**
 * Samples as points in a space of few dimensions.
 *
 * @param features by feature, then sample, so that the distance loops vectorise
 */
record Points(float[][] features) {
  int size() {
    return features[0].length;
  }

  Points select(int[] samples) {
    float[][] chosen = new float[features.length][samples.length];
    for (int f = 0; f < features.length; f++) {
      for (int i = 0; i < samples.length; i++) {
        chosen[f][i] = features[f][samples[i]];
      }
    }
    return new Points(chosen);
  }

  /** These points followed by others. */
  Points with(Points others) {
    float[][] joined = new float[features.length][];
    for (int f = 0; f < features.length; f++) {
      joined[f] = Arrays.copyOf(features[f], size() + others.size());
      System.arraycopy(others.features[f], 0, joined[f], size(), others.size());
    }
    return new Points(joined);
  }

  /** The root mean square of a feature: its standard deviation, if it is centred. */
  double spread(int feature) {
    double squares = 0;
    for (float value : features[feature]) {
      squares += value * value;
    }
    return Math.sqrt(squares / size());
  }

  float[] point(int sample) {
    float[] point = new float[features.length];
    for (int f = 0; f < point.length; f++) {
      point[f] = features[f][sample];
    }
    return point;
  }

  /** Writes the squared distance from a point of as many of the first samples as there is room. */
  void squaredDistances(float[] from, float[] distances) {
    KMeans.squaredDistances(features, from, distances);
  }

  /** The places of the smallest distances, nearest first. On a tie the earlier place wins. */
  static int[] nearest(float[] distances, int count) {
    int[] places = new int[count];
    float[] least = new float[count];
    Arrays.fill(least, Float.POSITIVE_INFINITY);
    for (int i = 0; i < distances.length; i++) {
      if (distances[i] < least[count - 1]) {
        int rank = count - 1;
        for (; rank > 0 && least[rank - 1] > distances[i]; rank--) {
          least[rank] = least[rank - 1];
          places[rank] = places[rank - 1];
        }
        least[rank] = distances[i];
        places[rank] = i;
      }
    }
    return places;
  }
}
