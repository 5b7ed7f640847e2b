package org.taxamix.core;

import static org.taxamix.core.internal.model.document.Tree.object;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.fitting.composition.PrincipalComponents;
import org.taxamix.core.internal.fitting.composition.SampleRows;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.internal.scoring.Placer;
import org.taxamix.core.internal.stats.Quantiles;

/**
 * The numbers behind a model's pictures: a PCA of the latent log-ratios, and abundance box plots.
 * They come as maps and lists, in the form of the {@code overview} of a published model version.
 */
public final class Overview {
  private static final int MAX_POINTS = 2000;
  private static final int BOXED_TAXA = 12;

  private Overview() {}

  /** From evenly spaced samples that are deep enough to train on; empty with fewer than three. */
  public static Map<String, Object> of(Model fitted, CountTable samples, int threads) {
    ModelContent model = fitted.content;
    CountTable deep = samples.filter(i -> samples.reads(i) >= Math.max(1, model.minReads()));
    int count = Math.min(MAX_POINTS, deep.size());
    if (count < 3) {
      return Map.of();
    }
    CountTable shown =
        deep.select(
            IntStream.range(0, count).map(i -> (int) ((long) i * deep.size() / count)).toArray());
    List<Placement> placed;
    try (Workers workers = new Workers(threads)) {
      placed = Placer.of(model).place(shown, workers);
    }
    return object(
        "samples",
        count,
        "pca",
        pca(shown, placed),
        "boxes",
        boxes(model, model.matcher().project(shown), placed));
  }

  private static Map<String, Object> pca(CountTable shown, List<Placement> placed) {
    double[][] rows = placed.stream().map(Placement::centred).toArray(double[][]::new);
    double total =
        1e-12
            + IntStream.range(0, rows[0].length)
                .mapToDouble(k -> squares(rows.length, i -> rows[i][k]))
                .sum();
    float[][] scores =
        PrincipalComponents.scores(
            SampleRows.dense(rows.length, rows[0].length, i -> rows[i]),
            IntStream.range(0, rows.length).toArray(),
            2,
            1);
    float[] first = scores[0];
    float[] second = scores[1];
    return object(
        "explained",
        Stream.of(first, second).map(axis -> squares(axis.length, i -> axis[i]) / total).toList(),
        "points",
        IntStream.range(0, rows.length)
            .mapToObj(
                i ->
                    List.of(
                        round(first[i]),
                        round(second[i]),
                        placed.get(i).cluster(),
                        shown.sampleId(i)))
            .toList());
  }

  /** The sum of squares about the mean. */
  private static double squares(int count, IntToDoubleFunction value) {
    double mean = IntStream.range(0, count).mapToDouble(value).sum() / count;
    return IntStream.range(0, count).mapToDouble(value).map(x -> (x - mean) * (x - mean)).sum();
  }

  /**
   * For the first taxa and each cluster: the 5th, 25th, 50th, 75th and 95th percentile of the
   * share.
   */
  private static List<Map<String, Object>> boxes(
      ModelContent model, Observations data, List<Placement> placed) {
    List<String> taxa = model.panel().taxa();
    List<Observations> clusters =
        IntStream.range(0, model.clusters().size())
            .mapToObj(c -> data.filter(i -> placed.get(i).cluster() == c && data.total(i) > 0))
            .toList();
    ToDoubleFunction<Integer> peak =
        taxon ->
            model.clusters().stream()
                .mapToDouble(cluster -> cluster.explanation().composition()[taxon])
                .max()
                .orElse(0);
    return IntStream.range(0, taxa.size())
        .boxed()
        .sorted(Comparator.comparingDouble(peak).reversed())
        .limit(BOXED_TAXA)
        .map(
            taxon ->
                object(
                    "taxon",
                    taxa.get(taxon),
                    "clusters",
                    clusters.stream().map(members -> box(members, taxon)).toList()))
        .toList();
  }

  private static List<Double> box(Observations members, int taxon) {
    double[] shares = new double[members.size()];
    Arrays.setAll(shares, i -> members.counts(i)[taxon] / members.total(i));
    Arrays.sort(shares);
    return shares.length == 0
        ? List.of()
        : Stream.of(0.05, 0.25, 0.5, 0.75, 0.95)
            .map(level -> round(Quantiles.ofSorted(shares, level)))
            .toList();
  }

  private static double round(double value) {
    return Math.rint(value * 1e5) / 1e5;
  }
}
