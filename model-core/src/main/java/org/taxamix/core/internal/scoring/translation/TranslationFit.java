package org.taxamix.core.internal.scoring.translation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.simulate.MixtureSampler;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.internal.monitoring.subjects.Folds;
import org.taxamix.core.internal.scoring.classifier.Vote;
import org.taxamix.core.internal.scoring.naming.PlainCounts;
import org.taxamix.core.internal.scoring.naming.PlainName;
import org.taxamix.core.internal.scoring.naming.Vocabulary;
import org.taxamix.core.internal.scoring.typicality.Tail;
import org.taxamix.core.internal.stats.DepthLevels;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.internal.stats.SparseVector;
import org.taxamix.core.internal.stats.Vectors;

/**
 * Learns a {@link Translation} from samples of the model's own naming. It is calibrated on held-out
 * samples that are blurred as another database would blur them: some lesser genera go unnamed, and
 * each genus takes in a little more or less.
 */
public final class TranslationFit {
  /**
   * A sample loses up to this share of its lesser genera, which are those under {@link #LESSER}.
   */
  private static final double MOST_LOST = 0.5;

  private static final double LESSER = 0.02;

  /** The standard deviation of a name's log count between databases. */
  private static final double BLUR = 0.4;

  private static final int MAX_THINNED = 600;
  private static final double SCALE_QUANTILE = 0.95;

  /** A type's scale leans on the cohort's, with the weight of this many samples. */
  private static final int SCALE_PRIOR = 10;

  private static final int DRAWN = 1500;
  private static final int MAX_DRAWN_CELLS = 500_000;

  private record Fold(
      int[] rows, IntPredicate judged, GenusProfiles profiles, List<GenusClassifier> classifiers) {}

  /** A held-out sample: its evidence under each classifier, and its true type. */
  private record HeldOut(List<Vote.Evidence> evidence, double[] excess, int type, boolean judged) {}

  private final List<PlainCounts> samples;
  private final int[] components;
  private final int[] owners;
  private final int[] types;
  private final long seed;
  private final PlainTaxa taxa;
  private final List<SparseVector> shares;

  /**
   * Prepares a fit.
   *
   * @param counts of each sample, by the vocabulary's positions
   * @param components of each sample
   * @param owners the type of each component
   */
  public TranslationFit(
      Vocabulary vocabulary, List<SparseVector> counts, int[] components, int[] owners, long seed) {
    samples = counts.stream().map(own -> new PlainCounts(vocabulary.plainNames(), own)).toList();
    this.components = components;
    this.owners = owners;
    this.seed = seed;
    types = Arrays.stream(components).map(component -> owners[component]).toArray();
    taxa = PlainTaxa.of(samples, vocabulary.hasSpecies());
    shares = samples.stream().map(taxa::shares).toList();
  }

  /**
   * For a model that holds none, since it was written by hand or by an earlier release: learnt from
   * draws of its mixture, and so on its panel's genera alone.
   */
  public static Translation implied(Vocabulary vocabulary, List<Component> mixture, int[] owners) {
    int columns = mixture.get(0).mean().length + 1;
    int[] components = new int[Math.min(DRAWN, MAX_DRAWN_CELLS / columns)];
    MixtureSampler sampler = new MixtureSampler(mixture);
    Draws draws = new Draws(0, 0);
    SparseVector all = new SparseVector(IntStream.range(0, columns).toArray(), new double[columns]);
    List<SparseVector> counts = new ArrayList<>();
    for (int i = 0; i < components.length; i++) {
      components[i] = sampler.componentAt(draws.uniform());
      long[] drawn = sampler.counts(components[i], () -> Study.MAX_READS, draws);
      counts.add(all.withValues(Arrays.stream(drawn).asDoubleStream().toArray()));
    }
    try (Workers workers = new Workers(1)) {
      return new TranslationFit(vocabulary, counts, components, owners, 0)
          .run(List.of(IntStream.range(0, components.length / 3).toArray()), workers);
    }
  }

  /** Takes the rising rows that each fold holds out. */
  public Translation run(List<int[]> heldOut, Workers workers) {
    List<Fold> folds =
        workers.map(Stream.concat(Stream.of(new int[0]), heldOut.stream()).toList(), this::without);
    Fold whole = folds.get(0);
    double usual =
        Quantiles.median(samples.stream().mapToDouble(one -> one.counts().total()).toArray());
    List<Long> depths = new ArrayList<>(DepthLevels.below(usual));
    depths.add(Math.max(1, (long) usual));
    int last = depths.size() - 1;
    List<List<HeldOut>> placed =
        workers.map(
            IntStream.rangeClosed(0, last).boxed().toList(),
            level -> place(folds, level == last ? Long.MAX_VALUE : depths.get(level)));
    List<Translation.Rule> rules = new ArrayList<>();
    for (GenusClassifier classifier : whole.classifiers()) {
      int rule = rules.size();
      List<Vote.Level> levels =
          workers.map(
              IntStream.rangeClosed(0, last).boxed().toList(),
              level ->
                  Vote.Level.learn((double) depths.get(level), examples(placed.get(level), rule)));
      rules.add(new Translation.Rule(classifier, new Vote(levels)));
    }
    return new Translation(
        taxa,
        whole.profiles(),
        rules,
        IntStream.rangeClosed(0, last)
            .mapToObj(level -> level((double) depths.get(level), placed.get(level), rules.get(0)))
            .toList());
  }

  private Fold without(int[] heldOut) {
    int[] rows =
        IntStream.range(0, shares.size())
            .filter(i -> Arrays.binarySearch(heldOut, i) < 0)
            .toArray();
    List<SparseVector> kept = Arrays.stream(rows).mapToObj(shares::get).toList();
    int[] own = Arrays.stream(rows).map(i -> components[i]).toArray();
    int[] labels = Arrays.stream(rows).map(i -> types[i]).toArray();
    return new Fold(
        heldOut,
        Folds.ofLearntTypes(heldOut, types),
        GenusProfiles.of(kept, own, owners, taxa.width(false)),
        Stream.of(taxa.width(false), taxa.width(true))
            .distinct()
            .map(width -> GenusClassifier.fit(kept, labels, width, typeCount()))
            .toList());
  }

  private int typeCount() {
    return owners[owners.length - 1] + 1;
  }

  private List<HeldOut> place(List<Fold> folds, long depth) {
    Draws draws = new Draws(seed, depth);
    List<HeldOut> placed = new ArrayList<>();
    int most = depth == Long.MAX_VALUE ? Integer.MAX_VALUE : MAX_THINNED / (folds.size() - 1);
    for (Fold fold : folds) {
      for (int row : Arrays.copyOf(fold.rows(), Math.min(most, fold.rows().length))) {
        PlainCounts blurred = blurred(samples.get(row), draws);
        SparseVector own = taxa.shares(blurred.with(blurred.counts().thinnedTo(depth, draws)));
        double[] distances = fold.profiles().distances(own);
        placed.add(
            new HeldOut(
                fold.classifiers().stream()
                    .map(classifier -> Translation.evidence(classifier, own, distances))
                    .toList(),
                IntStream.range(0, distances.length)
                    .mapToDouble(type -> fold.profiles().excess(own, type))
                    .toArray(),
                types[row],
                fold.judged().test(row)));
      }
    }
    return placed;
  }

  private static PlainCounts blurred(PlainCounts sample, Draws draws) {
    double total = sample.counts().total();
    double lost = MOST_LOST * draws.uniform();
    List<PlainName> names = new ArrayList<>();
    double[] counts = sample.counts().values().clone();
    for (int cell = 0; cell < counts.length; cell++) {
      boolean unnamed = counts[cell] < LESSER * total && draws.uniform() < lost;
      names.add(unnamed ? PlainName.NONE : sample.name(cell));
      counts[cell] *= Math.exp(BLUR * draws.normal());
    }
    return new PlainCounts(
        names, new SparseVector(IntStream.range(0, counts.length).toArray(), counts));
  }

  private static List<Vote.Example> examples(List<HeldOut> placed, int rule) {
    return placed.stream()
        .filter(HeldOut::judged)
        .map(sample -> new Vote.Example(sample.evidence().get(rule), sample.type()))
        .toList();
  }

  private Translation.Level level(double reads, List<HeldOut> placed, Translation.Rule rule) {
    int[] winners = new int[placed.size()];
    double[] distances = new double[winners.length];
    for (int i = 0; i < winners.length; i++) {
      Vote.Evidence evidence = placed.get(i).evidence().get(0);
      winners[i] = Vectors.largest(rule.vote().probabilities(evidence, reads));
      distances[i] = -evidence.composition()[winners[i]];
    }
    double overall = scale(distances);
    double[] scales = new double[typeCount()];
    for (int c = 0; c < scales.length; c++) {
      int type = c;
      double[] own =
          IntStream.range(0, winners.length)
              .filter(i -> winners[i] == type)
              .mapToDouble(i -> distances[i])
              .toArray();
      scales[c] =
          own.length == 0
              ? overall
              : (own.length * scale(own) + SCALE_PRIOR * overall) / (own.length + SCALE_PRIOR);
    }
    Arrays.setAll(
        distances, i -> distances[i] / scales[winners[i]] + placed.get(i).excess()[winners[i]]);
    return new Translation.Level(reads, scales, Tail.fit(distances));
  }

  private static double scale(double[] distances) {
    return 1e-3 + Quantiles.ofSorted(Arrays.stream(distances).sorted().toArray(), SCALE_QUANTILE);
  }
}
