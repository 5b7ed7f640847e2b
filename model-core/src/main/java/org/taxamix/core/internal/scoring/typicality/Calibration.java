package org.taxamix.core.internal.scoring.typicality;

import java.util.List;
import org.taxamix.core.internal.stats.DepthLevels;

/**
 * Turns distances into a p-value. Each distance is ranked among held-out samples thinned to the
 * same depth; the two ranks are combined by Fisher's method, and that sum is ranked again.
 *
 * @param levels by rising depth
 */
public record Calibration(List<Level> levels) {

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
    DepthLevels.Between<Level> near = DepthLevels.around(levels, Level::reads, reads);
    Level low = near.low();
    Level high = near.high();
    double share = near.share();
    double sum =
        low.latent().surprise(distances.latent(), high.latent(), share)
            + low.composition().surprise(distances.composition(), high.composition(), share);
    return Tail.probability(low.combined().surprise(sum, high.combined(), share));
  }
}
