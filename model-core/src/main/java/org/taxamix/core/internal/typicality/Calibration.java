package org.taxamix.core.internal.typicality;

import java.util.List;

/**
 * Turns distances into a p-value. Each distance is ranked among held-out samples thinned to the
 * same depth; the two ranks are combined by Fisher's method, and that sum is ranked again.
 *
 * @param levels by rising depth
 */
public record Calibration(List<Level> levels) {
  private static final double MOST_SURPRISE = 690;

  /** The distribution of the distances at one depth. */
  public record Level(double reads, Tail latent, Tail composition, Tail combined) {
    public static Level fit(double reads, List<Distances> heldOut) {
      Tail latent = Tail.fit(heldOut.stream().mapToDouble(Distances::latent).toArray());
      Tail composition = Tail.fit(heldOut.stream().mapToDouble(Distances::composition).toArray());
      return new Level(
          reads,
          latent,
          composition,
          Tail.fit(
              heldOut.stream()
                  .mapToDouble(
                      sample ->
                          latent.surprise(sample.latent(), latent, 0)
                              + composition.surprise(sample.composition(), composition, 0))
                  .toArray()));
    }
  }

  public double typicality(Distances distances, double reads) {
    int upper = 0;
    while (upper < levels.size() - 1 && levels.get(upper).reads() < reads) {
      upper++;
    }
    Level low = levels.get(Math.max(0, upper - 1));
    Level high = levels.get(upper);
    double share =
        upper == 0
            ? 0
            : Math.min(1, Math.log(reads / low.reads()) / Math.log(high.reads() / low.reads()));
    double sum =
        low.latent().surprise(distances.latent(), high.latent(), share)
            + low.composition().surprise(distances.composition(), high.composition(), share);
    double surprise = low.combined().surprise(sum, high.combined(), share);
    // Compressed, not cut off, so that extreme samples still rank among themselves.
    return Math.exp(
        -(surprise < 100
            ? surprise
            : Math.min(MOST_SURPRISE, 100 + 50 * Math.log(surprise / 100))));
  }
}
