package org.taxamix.core.internal.fitting.composition;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.ModelCheck;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.simulate.MixtureSampler;
import org.taxamix.core.internal.stats.Draws;

/**
 * A nearest-neighbour test of a mixture. Real samples are pooled with many drawn from it, as {@link
 * RootShares}. Where the mixture is wrong, a real sample's neighbours are real more often than
 * those of drawn sets that take the real set's place.
 */
public final class MixtureCheck {
  /** A mixture fitted on more samples has more components, and takes more to find out. */
  public static final int MAX_SAMPLES = 1500;

  private static final int MAX_BACKGROUND = 1500;
  private static final int BACKGROUND_PER_SAMPLE = 10;
  private static final int MAX_TAXA = 50;
  private static final int NEIGHBOURS = 5;

  /** Sets are drawn until the verdict is plain, up to each of these numbers in turn. */
  private static final int[] NULL_SETS = {6, 10, 20};

  private static final double PLAIN_PASS = 0.25;

  /** A mixture that models all the data gets the benefit of the doubt, and one of a part less. */
  private static final double WHOLE_LEVEL = 1e-4;

  private static final double PARTIAL_LEVEL = 0.05;

  /** Keeps the statistic finite when every drawn set gives the same share. */
  private static final double LEAST_SPREAD = 1e-3;

  private final Observations data;
  private final MixtureSampler sampler;
  private final long seed;
  private final int samples;
  private final int[] taxa;

  private MixtureCheck(Observations data, List<Component> mixture, long seed) {
    this.data = data;
    this.seed = seed;
    sampler = new MixtureSampler(mixture);
    samples = Math.min(MAX_SAMPLES, data.size());
    double[] weights = new double[data.dimension() + 1];
    for (int i = 0; i < samples; i++) {
      float[] roots = RootShares.of(data.counts(i));
      Arrays.setAll(weights, k -> weights[k] + roots[k]);
    }
    taxa =
        IntStream.range(0, weights.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -weights[k]))
            .limit(MAX_TAXA)
            .mapToInt(k -> k)
            .toArray();
  }

  /**
   * The samples must be in {@linkplain Observations#canonicalOrder canonical order}.
   *
   * @param partial whether types could also show in taxa that the mixture does not model
   */
  public static ModelCheck of(
      Observations data, List<Component> mixture, boolean partial, long seed, Workers workers) {
    return new MixtureCheck(data, mixture, seed)
        .run(partial ? PARTIAL_LEVEL : WHOLE_LEVEL, workers);
  }

  private ModelCheck run(double level, Workers workers) {
    Points background = draw(Math.min(MAX_BACKGROUND, BACKGROUND_PER_SAMPLE * samples), -1);
    double statistic = ownShare(points(samples, data::counts), background);
    double[] drawn = new double[0];
    for (int stage = 0; ; stage++) {
      int done = drawn.length;
      double[] more = Arrays.copyOf(drawn, NULL_SETS[stage]);
      workers.forEach(
          more.length - done,
          set -> more[done + set] = ownShare(draw(samples, done + set), background));
      drawn = more;
      ModelCheck check = compare(statistic, drawn, level);
      boolean plain = check.pValue() < level / 10 || check.pValue() > PLAIN_PASS;
      if (plain || stage == NULL_SETS.length - 1) {
        return check;
      }
    }
  }

  private static ModelCheck compare(double statistic, double[] drawn, double level) {
    int sets = drawn.length;
    double expected = Arrays.stream(drawn).average().orElseThrow();
    double variance =
        Arrays.stream(drawn).map(share -> Math.pow(share - expected, 2)).sum() / (sets - 1);
    double spread = Math.max(LEAST_SPREAD, Math.sqrt(variance * (1 + 1.0 / sets)));
    return new ModelCheck(
        statistic,
        expected,
        TDistribution.of(sets - 1).survivalProbability((statistic - expected) / spread),
        level);
  }

  /** At the real samples' depths, and as nearly in the mixture's proportions as those are. */
  private Points draw(int count, int stream) {
    Draws draws = new Draws(seed, stream);
    return points(
        count,
        i -> {
          int component = sampler.componentAt((i + draws.uniform()) / count);
          long[] counts = sampler.counts(component, () -> (long) data.total(i % samples), draws);
          return Arrays.stream(counts).asDoubleStream().toArray();
        });
  }

  private Points points(int count, IntFunction<double[]> counts) {
    float[][] points = new float[taxa.length][count];
    for (int i = 0; i < count; i++) {
      float[] roots = RootShares.of(counts.apply(i));
      for (int k = 0; k < taxa.length; k++) {
        points[k][i] = roots[taxa[k]];
      }
    }
    return new Points(points);
  }

  /** The share of the set's nearest neighbours that are in the set. Ties count against it. */
  private double ownShare(Points set, Points background) {
    Points pooled = background.with(set);
    float[] distances = new float[pooled.size()];
    int own = 0;
    for (int i = background.size(); i < pooled.size(); i++) {
      pooled.squaredDistances(pooled.point(i), distances);
      distances[i] = Float.MAX_VALUE;
      for (int neighbour : Points.nearest(distances, NEIGHBOURS)) {
        own += neighbour >= background.size() ? 1 : 0;
      }
    }
    return (double) own / (samples * NEIGHBOURS);
  }
}
