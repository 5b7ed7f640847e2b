package org.taxamix.core.internal.fitting.composition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.Silhouette;
import org.taxamix.core.internal.stats.KMeans;
import org.taxamix.core.model.FitOptions;

/**
 * Finds community types by composition: k-means on the leading principal components of the {@link
 * RootShares}, at the number with the best silhouette. The later components are mostly the noise of
 * rare taxa, which blurs every silhouette alike. Any prefix of the samples must be a fair
 * subsample.
 */
public final class TypeSearch {
  private static final int MIN_COMPONENTS = 10;

  /** Each component is divided by this power of its spread, so that the first does not rule. */
  private static final double WHITENING = 0.25;

  private static final int MAX_CLUSTERED = 5000;

  /** The silhouette's cost grows with the square of this. */
  private static final int MAX_COMPARED = 2000;

  private static final int RESTARTS = 20;

  /** Where no number of types has this excess silhouette, there is one. */
  private static final double SOME_STRUCTURE = 0.03;

  /** Standard errors by which more types must beat fewer. */
  private static final double LEAD = 1;

  /** Standard errors by which other types must beat those of the model being replaced. */
  private static final double CLEAR_LEAD = 3;

  /** A new type has this many more samples that fit no old type than samples that do. */
  private static final int NEW_TYPE = 5;

  /** Clear types show already in the fewest clusters, and each further number is another chance. */
  private static final int SURPRISE_COUNTS = 4;

  private static final int SURPRISE_CLOUDS = 40;

  /**
   * The outcome.
   *
   * @param labels the type of each sample, numbered from the largest
   * @param excess the excess silhouette of these types; with one type, the best of any number
   */
  public record Types(int[] labels, int count, double excess, List<Silhouette> silhouettes) {}

  /** Labels of the clustered samples, and the silhouettes of the compared ones. */
  private record Option(int[] labels, double[] widths) {
    int count() {
      return Labels.count(labels);
    }

    double width() {
      return Arrays.stream(widths).average().orElseThrow();
    }
  }

  private final SampleRows rows;
  private final FitOptions options;
  private final Workers workers;
  private final int clustered;
  private final int compared;
  private final Points points;
  private final Points head;

  public TypeSearch(SampleRows rows, FitOptions options, Workers workers) {
    this.rows = rows;
    this.options = options;
    this.workers = workers;
    clustered = Math.min(MAX_CLUSTERED, rows.size());
    compared = Math.min(MAX_COMPARED, rows.size());
    int[] first = IntStream.range(0, clustered).toArray();
    points = coordinates(first);
    head = points.select(first);
  }

  /**
   * The best types within the options' range, or none if no number in it gives every type enough
   * members.
   *
   * @param incumbent each sample's type under the model being replaced
   */
  public Optional<Types> run(int @Nullable [] incumbent) {
    List<Option> found = search();
    Optional<Option> best =
        found.stream()
            .max(Comparator.comparingDouble(Option::width))
            .flatMap(top -> found.stream().filter(fewer -> !beats(top, fewer, LEAD)).findFirst());
    Optional<Option> kept = incumbent == null ? Optional.empty() : continueFrom(incumbent);
    if (kept.isPresent() && (best.isEmpty() || !beats(best.get(), kept.get(), CLEAR_LEAD))) {
      best = kept;
      found.removeIf(option -> option.count() == kept.get().count());
      found.add(kept.get());
      found.sort(Comparator.comparingInt(Option::count));
    }
    List<Silhouette> silhouettes = besideGaussian(found);
    // The bar moves in favour of the model being replaced, so that refits do not flap.
    double bar = SOME_STRUCTURE * (incumbent == null ? 1 : kept.isPresent() ? 0.5 : 1.5);
    if (options.minClusters() == 1 && structure(silhouettes) < bar) {
      return Optional.of(oneType(silhouettes));
    }
    return best.map(
        chosen ->
            new Types(
                Labels.bySize(NeighbourMajority.label(points, head, chosen.labels(), workers)),
                chosen.count(),
                silhouettes.get(found.indexOf(chosen)).excess(),
                silhouettes));
  }

  /**
   * The types of the model being replaced, as it gives them, and any new ones. For taxa that were
   * pooled to span namings: k-means would cut those elsewhere, though the communities are the same.
   *
   * @param strangers the samples that the model does not fit; a cluster mostly of them is a new
   *     type
   */
  public Optional<Types> extend(int[] incumbent, BitSet strangers) {
    int[] kept = Labels.bySize(incumbent);
    int count = Labels.count(kept);
    int[] best = kept;
    int most = 0;
    for (Option option : search()) {
      int[] clusters = NeighbourMajority.label(points, head, option.labels(), workers);
      int[] surplus = new int[option.count()];
      for (int i = 0; i < clusters.length; i++) {
        surplus[clusters[i]] += strangers.get(i) ? 1 : -1;
      }
      int[] labels = new int[incumbent.length];
      Arrays.setAll(labels, i -> surplus[clusters[i]] >= NEW_TYPE ? count + clusters[i] : kept[i]);
      int gain = Arrays.stream(surplus).filter(net -> net >= NEW_TYPE).sum();
      if (gain > most && isAllowed(Labels.bySize(labels))) {
        best = labels;
        most = gain;
      }
    }
    int[] labels = Labels.bySize(best);
    if (!isAllowed(labels)) {
      return Optional.empty();
    }
    List<Silhouette> own = besideGaussian(measure(List.of(labels)));
    return Optional.of(new Types(labels, Labels.count(labels), own.get(0).excess(), own));
  }

  /** One type, with the silhouettes that were too weak for more. */
  public Types none() {
    return oneType(besideGaussian(search()));
  }

  private Types oneType(List<Silhouette> silhouettes) {
    return new Types(new int[rows.size()], 1, structure(silhouettes), silhouettes);
  }

  private static double structure(List<Silhouette> silhouettes) {
    return silhouettes.stream().mapToDouble(Silhouette::excess).max().orElse(0);
  }

  private boolean isAllowed(int[] labels) {
    int count = Labels.count(labels);
    return count >= Math.max(2, options.minClusters())
        && count <= options.maxClusters()
        && Labels.isSound(labels, count);
  }

  /** The k-means solution for each number of types that has a sound one. */
  private List<Option> search() {
    List<Integer> counts =
        IntStream.rangeClosed(
                Math.max(2, options.minClusters()),
                Math.min(options.maxClusters(), clustered / Labels.MIN_MEMBERS))
            .boxed()
            .toList();
    return measure(
        workers.map(counts, count -> cluster(head, count)).stream()
            .filter(labels -> Labels.count(labels) > 1)
            .toList());
  }

  /** The excess silhouette of clusters that were found another way. */
  public double excess(int[] labels) {
    int[] compact = Labels.bySize(labels);
    return Labels.count(compact) == 1
        ? 0
        : besideGaussian(measure(List.of(compact))).get(0).excess();
  }

  /** Every sample's type when this many are found afresh in some samples, which may repeat. */
  public int[] refit(int[] samples, int count) {
    int[] fitted = Arrays.copyOf(samples, Math.min(MAX_CLUSTERED, samples.length));
    Points all = coordinates(fitted);
    Points some = all.select(fitted);
    return NeighbourMajority.label(all, some, cluster(some, count), workers);
  }

  private Points coordinates(int[] fitted) {
    int components = Math.max(MIN_COMPONENTS, options.maxClusters() + 2);
    float[][] scores = PrincipalComponents.scores(rows, fitted, components, options.seed());
    Points own = new Points(scores).select(fitted);
    for (int f = 0; f < scores.length; f++) {
      double spread = own.spread(f);
      float scale = spread > 0 ? (float) Math.pow(spread, -WHITENING) : 0;
      for (int i = 0; i < scores[f].length; i++) {
        scores[f][i] *= scale;
      }
    }
    return new Points(scores);
  }

  /** All in one cluster if no start gives every type enough members. */
  private int[] cluster(Points some, int count) {
    return KMeans.converged(some.features())
        .cluster(
            count,
            RESTARTS,
            new SplittableRandom(options.seed() + count),
            labels -> Labels.isSound(labels, count));
  }

  private List<Option> measure(List<int[]> partitions) {
    double[][] widths = SilhouetteWidths.of(points, compared, partitions, workers);
    List<Option> measured = new ArrayList<>();
    for (int p = 0; p < widths.length; p++) {
      measured.add(new Option(partitions.get(p), widths[p]));
    }
    return measured;
  }

  private Optional<Option> continueFrom(int[] incumbent) {
    int[] start = Labels.bySize(Arrays.copyOf(incumbent, clustered));
    int count = Labels.count(start);
    if (count < Math.max(2, options.minClusters()) || count > options.maxClusters()) {
      return Optional.empty();
    }
    int[] labels = KMeans.converged(head.features()).continueFrom(start, count);
    return Labels.isSound(labels, count)
        ? Optional.of(measure(List.of(labels)).get(0))
        : Optional.empty();
  }

  /**
   * A paired test. A small new type moves the mean little, but its members gain much and the rest
   * stay as they were; another cut of a gradient moves every sample, up or down.
   */
  private boolean beats(Option challenger, Option holder, double errors) {
    double lead = challenger.width() - holder.width();
    double squares =
        IntStream.range(0, compared)
            .mapToDouble(i -> Math.pow(challenger.widths()[i] - holder.widths()[i] - lead, 2))
            .sum();
    return lead > errors * Math.sqrt(squares) / compared;
  }

  /**
   * By how many standard deviations the silhouette beats those of clouds without types, at the
   * number of types where it does so most. For few samples.
   */
  public double surprise() {
    List<Option> found = search().stream().limit(SURPRISE_COUNTS).toList();
    double[][] chance =
        GaussianSilhouettes.of(
            head,
            found.stream().map(Option::count).toList(),
            SURPRISE_CLOUDS,
            options.seed(),
            workers);
    double most = 0;
    for (int p = 0; p < found.size(); p++) {
      double mean = Arrays.stream(chance[p]).average().orElseThrow();
      double squares = Arrays.stream(chance[p]).map(width -> (width - mean) * (width - mean)).sum();
      double spread = Math.sqrt(squares / (SURPRISE_CLOUDS - 1) + 1e-6);
      most = Math.max(most, (found.get(p).width() - mean) / spread);
    }
    return most;
  }

  private List<Silhouette> besideGaussian(List<Option> found) {
    List<Integer> counts = found.stream().map(Option::count).toList();
    double[] expected = GaussianSilhouettes.means(head, counts, options.seed(), workers);
    return IntStream.range(0, found.size())
        .mapToObj(p -> new Silhouette(counts.get(p), found.get(p).width(), expected[p]))
        .toList();
  }
}
