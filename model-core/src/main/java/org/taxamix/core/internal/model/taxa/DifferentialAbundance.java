package org.taxamix.core.internal.model.taxa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.statistics.distribution.FDistribution;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.internal.stats.MultipleTests;
import org.taxamix.core.internal.stats.Quantiles;

/**
 * The ALDEx2 procedure (Fernandes et al. 2013): draw each sample's composition from a Dirichlet,
 * take centred log-ratios, test each taxon between the groups, adjust by Benjamini-Hochberg, and
 * average over the draws. The test is Welch's, in its form for two or more groups.
 */
public final class DifferentialAbundance {
  private static final int DRAWS = 128;
  private static final int MAX_TAXA = 2000;
  private static final int MAX_GROUP = 500;

  /** Pairs of samples that each draw keeps from each group for the effect size. */
  private static final int PAIRS = 8;

  /**
   * One taxon's evidence.
   *
   * @param effect between the highest and lowest group, the median of their difference over the
   *     larger difference within them
   */
  public record Finding(String taxon, double adjustedP, double effect) {}

  private record Draw(double[] adjustedP, double[][] means, float[][][] kept) {}

  private final List<Observations> groups = new ArrayList<>();
  private final List<String> taxa;
  private final long seed;

  private DifferentialAbundance(
      CountTable table, List<String> abundant, Map<String, String> labels, long seed) {
    this.seed = seed;
    taxa = abundant.stream().filter(taxon -> !taxon.equals(Panel.OTHER)).limit(MAX_TAXA).toList();
    Panel all = new Panel(taxa, List.of());
    for (String label : new TreeSet<>(labels.values())) {
      Observations group =
          all.project(table.filter(i -> label.equals(labels.get(table.sampleId(i)))));
      if (group.size() >= 3) {
        groups.add(
            group.select(
                Arrays.copyOf(group.canonicalOrder(seed), Math.min(MAX_GROUP, group.size()))));
      }
    }
    if (groups.size() < 2) {
      throw new InputException(
          "Differential selection needs two labels with three samples each. Check that the labels' ids match the table's.");
    }
  }

  /**
   * Tests the taxa and ranks them by effect.
   *
   * @param abundant the table's taxa, most abundant first
   */
  public static List<Finding> test(
      CountTable table,
      List<String> abundant,
      Map<String, String> labels,
      long seed,
      Workers workers) {
    DifferentialAbundance analysis = new DifferentialAbundance(table, abundant, labels, seed);
    List<Draw> draws = workers.map(IntStream.range(0, DRAWS).boxed().toList(), analysis::draw);
    return IntStream.range(0, analysis.taxa.size())
        .mapToObj(taxon -> analysis.summarise(draws, taxon))
        .sorted(Comparator.comparingDouble(finding -> -finding.effect()))
        .toList();
  }

  private Draw draw(int index) {
    Draws random = new Draws(seed, index);
    double[][] means = new double[groups.size()][taxa.size()];
    double[][] squares = new double[groups.size()][taxa.size()];
    float[][][] kept = new float[groups.size()][2 * PAIRS][taxa.size()];
    for (int g = 0; g < groups.size(); g++) {
      Observations group = groups.get(g);
      int[] picks = random.source().ints(2 * PAIRS, 0, group.size()).toArray();
      for (int i = 0; i < group.size(); i++) {
        double[] ratios = centredDraw(group.counts(i), random);
        for (int t = 0; t < ratios.length; t++) {
          double step = ratios[t] - means[g][t];
          means[g][t] += step / (i + 1);
          squares[g][t] += step * (ratios[t] - means[g][t]);
        }
        keep(ratios, i, picks, kept[g]);
      }
    }
    double[] p = new double[taxa.size()];
    Arrays.setAll(p, taxon -> welch(means, squares, taxon));
    return new Draw(MultipleTests.benjaminiHochberg(p), means, kept);
  }

  private static void keep(double[] ratios, int sample, int[] picks, float[][] kept) {
    for (int slot = 0; slot < picks.length; slot++) {
      for (int t = 0; picks[slot] == sample && t < ratios.length; t++) {
        kept[slot][t] = (float) ratios[t];
      }
    }
  }

  private static double[] centredDraw(double[] counts, Draws random) {
    double[] logs = new double[counts.length];
    double mean = 0;
    for (int t = 0; t < counts.length; t++) {
      // Most counts are zero, and a Gamma(½) is half a squared normal.
      double gamma =
          counts[t] == 0
              ? Math.pow(random.normal(), 2) / 2
              : AhrensDieterMarsagliaTsangGammaSampler.of(random.source(), counts[t] + 0.5, 1)
                  .sample();
      logs[t] = Math.log(gamma + Double.MIN_NORMAL);
      mean += logs[t] / counts.length;
    }
    for (int t = 0; t < counts.length; t++) {
      logs[t] -= mean;
    }
    return logs;
  }

  private double welch(double[][] means, double[][] squares, int taxon) {
    int count = groups.size();
    double[] weights = new double[count];
    double total = 0;
    double grand = 0;
    for (int g = 0; g < count; g++) {
      double size = groups.get(g).size();
      weights[g] = size * (size - 1) / (squares[g][taxon] + 1e-12);
      total += weights[g];
      grand += weights[g] * means[g][taxon];
    }
    double between = 0;
    double lambda = 0;
    for (int g = 0; g < count; g++) {
      between += weights[g] * Math.pow(means[g][taxon] - grand / total, 2) / (count - 1);
      lambda +=
          Math.pow(1 - weights[g] / total, 2) / (groups.get(g).size() - 1) / (count * count - 1);
    }
    return FDistribution.of(count - 1, 1 / (3 * lambda))
        .survivalProbability(between / (1 + 2 * (count - 2) * lambda));
  }

  private Finding summarise(List<Draw> draws, int taxon) {
    List<Integer> byMean =
        IntStream.range(0, groups.size())
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    g -> draws.stream().mapToDouble(draw -> draw.means()[g][taxon]).sum()))
            .toList();
    double[] effects = new double[DRAWS * PAIRS];
    for (int e = 0; e < effects.length; e++) {
      float[][] low = draws.get(e / PAIRS).kept()[byMean.get(0)];
      float[][] high = draws.get(e / PAIRS).kept()[byMean.get(byMean.size() - 1)];
      // The partner comes from the next draw, so that a sample is never compared with itself.
      Draw next = draws.get((e / PAIRS + 1) % DRAWS);
      int slot = e % PAIRS;
      double within =
          Math.max(
              Math.abs(low[slot][taxon] - next.kept()[byMean.get(0)][slot + PAIRS][taxon]),
              Math.abs(
                  high[slot][taxon]
                      - next.kept()[byMean.get(byMean.size() - 1)][slot + PAIRS][taxon]));
      effects[e] = (high[slot][taxon] - low[slot][taxon]) / (within + 1e-9);
    }
    return new Finding(
        taxa.get(taxon),
        draws.stream().mapToDouble(draw -> draw.adjustedP()[taxon]).sum() / DRAWS,
        Math.abs(Quantiles.median(effects)));
  }
}
