package org.taxamix.core.internal.fitting.em;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.taxamix.core.internal.kernel.Posterior;

/** Samples sorted into clusters, each with its posterior under its own cluster. */
public record Partition(int[] labels, int clusters, Posterior posterior) {
  public Partition relabel(int[] newLabels, int newClusters) {
    return new Partition(newLabels, newClusters, posterior);
  }

  public Partition head(int samples) {
    return new Partition(Arrays.copyOf(labels, samples), clusters, posterior.head(samples));
  }

  public int[] members(int cluster) {
    return IntStream.range(0, labels.length).filter(i -> labels[i] == cluster).toArray();
  }
}
