package org.taxamix.core.internal.fitting.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.fitting.em.Maximisation;
import org.taxamix.core.internal.fitting.em.Partition;
import org.taxamix.core.internal.fitting.em.Prior;
import org.taxamix.core.internal.fitting.em.Shape;
import org.taxamix.core.internal.fitting.em.VariationalEm;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;

/**
 * Model selection: explores on a subsample, fits the candidates that may win on all samples, and
 * picks by the criterion. A candidate that fails is reported and never ends the search.
 */
public final class Search {
  /** Above this K, auto leaves out the families whose steps cost O(K³). */
  private static final int AUTO_DENSE_LIMIT = 60;

  private static final int DENSE_LIMIT = 500;

  /** Stopping rules in nats a sample: for exploring, and for candidates that may win. */
  private static final double LOOSE = 4e-3;

  private static final double TIGHT = 1e-4;

  /** The same in nats a sample and taxon: for a type's density, and for the richest mixture. */
  private static final double ROUGH = 1e-3;

  private static final double ROUGHEST = 1e-2;

  /** Better starts seldom gain more than this in the criterion, for each sample. */
  private static final double REACH = 0.3;

  /** Above this many latent values, candidates take turns so that memory stays small. */
  private static final long ROOMY = 2_000_000;

  /** Enough for the check to see a cloud's shape where a full covariance is out of reach. */
  private static final int RICH_FACTORS = 6;

  /** What the components are for. Starts race on a tenth of the samples, within its limits. */
  public enum Aim {
    /** They are the answer, so they must be the best there are. */
    CLUSTERS(1500, 5000),
    /** They only trace the shape of one known type, which any good optimum does. */
    DENSITY(500, 1000);

    private final int leastSubsample;
    private final int mostSubsample;

    Aim(int leastSubsample, int mostSubsample) {
      this.leastSubsample = leastSubsample;
      this.mostSubsample = mostSubsample;
    }
  }

  /** The outcome; {@code best} is empty if no candidate is sound. */
  public record Result(Optional<Solution> best, List<Candidate> candidates) {}

  /** The model being replaced: its shape, and its clusters on these samples. */
  public record Incumbent(Shape shape, int[] labels) {}

  private final Observations data;
  private final FitOptions options;
  private final Workers workers;
  private final Posterior fromCounts;
  private final Prior prior;
  private final List<Family> families;
  private final Aim aim;
  private final int subsample;
  private final double loose;

  /** The samples must be in {@linkplain Observations#canonicalOrder canonical order}. */
  public Search(Observations data, Prior prior, FitOptions options, Aim aim, Workers workers) {
    this.aim = aim;
    loose = aim == Aim.CLUSTERS ? LOOSE : ROUGH * data.dimension();
    this.data = data;
    this.options = options;
    this.workers = workers;
    this.prior = prior;
    fromCounts = Posterior.fromCounts(data);
    families = families(options.family(), data.dimension());
    int wanted = Math.max(aim.leastSubsample, Math.min(data.size() / 10, aim.mostSubsample));
    subsample = data.size() < 1.3 * wanted ? data.size() : wanted;
  }

  /** The families that the options allow at this K. */
  public static List<Family> families(Family asked, int dimension) {
    if (asked != Family.AUTO) {
      if (dimension > DENSE_LIMIT && (asked == Family.FULL || asked == Family.SHARED)) {
        throw new InputException(
            "The %s family is limited to %d taxa. Use --covariance factor or fewer --taxa."
                .formatted(asked, DENSE_LIMIT));
      }
      return List.of(asked);
    }
    List<Family> families = new ArrayList<>();
    if (dimension <= AUTO_DENSE_LIMIT) {
      families.addAll(List.of(Family.FULL, Family.SHARED));
    }
    if (CandidateGrid.maxFactors(dimension) > 0) {
      families.add(Family.FACTOR);
    }
    if (dimension > 1) {
      families.add(Family.DIAGONAL);
    }
    return families;
  }

  public int samples() {
    return data.size();
  }

  public Result run() {
    return finish(explore(message -> {}), null, message -> {});
  }

  /**
   * One mixture that is at least as flexible as any candidate, from a single start on the first
   * samples. Where even this misses the data, the search would be wasted.
   */
  public Optional<Solution> richest(int samples) {
    Observations head = data.filter(i -> i < samples);
    Starts starts = new Starts(head, options.seed(), workers);
    int clusters = Math.max(1, Math.min(options.maxClusters() + 2, head.size() / 3));
    Shape shape =
        families.get(0) == Family.FACTOR
            ? new Shape(
                Family.FACTOR,
                Math.max(1, Math.min(RICH_FACTORS, CandidateGrid.maxFactors(data.dimension()))))
            : Shape.of(families.get(0));
    return new MultiStart(head, prior, workers, ROUGHEST * data.dimension() * head.size())
        .run(
            shape,
            List.of(
                starts
                    .whole()
                    .relabel(starts.fresh(clusters, Starts.Geometry.HELLINGER), clusters)));
  }

  /** A solution for each family and number of clusters, on the subsample. */
  public List<Solution> explore(Consumer<String> progress) {
    Observations head = data.filter(i -> i < subsample);
    MultiStart multiStart = new MultiStart(head, prior, workers, loose * subsample);
    Starts starts = new Starts(head, options.seed(), workers);
    CandidateGrid grid =
        new CandidateGrid(starts, multiStart, families, this::score, reach(), workers);
    int top = Math.max(1, Math.min(options.maxClusters(), data.size() / 3));
    grid.sketch(top, progress);
    if (aim == Aim.CLUSTERS) {
      grid.deepenAroundBest(options.minClusters(), top, progress);
    }
    List<Solution> solutions = new ArrayList<>();
    for (int clusters = options.minClusters(); clusters <= options.maxClusters(); clusters++) {
      for (Family family : families) {
        grid.get(family, clusters).ifPresent(solutions::add);
      }
    }
    return solutions;
  }

  /** Fits those of the explored solutions that may win on all samples, and chooses. */
  public Result finish(
      List<Solution> explored, @Nullable Incumbent incumbent, Consumer<String> progress) {
    Optional<Solution> continued =
        incumbent == null || !families.contains(incumbent.shape().family())
            ? Optional.empty()
            : continueFrom(incumbent);
    List<Solution> fitted = fitContenders(explored, continued, progress);
    ReferenceNoiseCheck noiseCheck = noiseCheck(fitted, continued);
    List<Solution> solutions = new ArrayList<>(noiseCheck.judge(fitted));
    Optional<Solution> kept =
        continued.map(solution -> noiseCheck.judge(solution, margin())).filter(Solution::isSound);
    if (aim == Aim.CLUSTERS) {
      double leading = best(solutions).map(this::score).orElse(0.0);
      solutions =
          polish(
              solutions,
              solution -> solution.isSound() && score(solution) <= leading + margin(),
              TIGHT);
    }
    Optional<Solution> best = best(solutions);
    if (kept.isPresent() && (best.isEmpty() || score(kept.get()) <= score(best.get()) + margin())) {
      best = kept;
      // First in line, so that its row stands for its family and G.
      solutions.add(0, kept.get());
    }
    List<Candidate> candidates = new ArrayList<>();
    for (int clusters = options.minClusters(); clusters <= options.maxClusters(); clusters++) {
      for (Family family : families) {
        candidates.add(describe(solutions, family, clusters));
      }
    }
    return new Result(best, candidates);
  }

  /** A leader can fall back on all samples, and others then come within reach. */
  private List<Solution> fitContenders(
      List<Solution> solutions, Optional<Solution> continued, Consumer<String> progress) {
    double bar =
        best(noiseCheck(solutions, continued).judge(solutions))
            .map(leader -> score(leader) + (aim == Aim.CLUSTERS ? reach() : 0))
            .orElse(Double.POSITIVE_INFINITY);
    Predicate<Solution> due =
        solution -> solution.samples() < data.size() && score(solution) <= bar;
    if (solutions.stream().noneMatch(due)) {
      return solutions;
    }
    progress.accept("Fitting the best candidates on all " + data.size() + " samples");
    return fitContenders(polish(solutions, due, loose), continued, progress);
  }

  private ReferenceNoiseCheck noiseCheck(List<Solution> solutions, Optional<Solution> continued) {
    return new ReferenceNoiseCheck(
        Stream.concat(solutions.stream(), continued.stream()).toList(),
        data,
        subsample,
        this::score,
        margin());
  }

  /**
   * A lead in the criterion that counts as clear: "very strong" on Kass and Raftery's scale, and
   * material.
   */
  private double margin() {
    return 10 + 0.02 * data.size();
  }

  /** How far behind on the subsample a candidate can be and still win. */
  private double reach() {
    return REACH * data.size() + 5 * margin();
  }

  private double score(Solution solution) {
    return solution.score(options.criterion(), data.size());
  }

  /** Ties go to the earlier, so that one cluster is called full rather than shared. */
  public Optional<Solution> best(List<Solution> solutions) {
    return solutions.stream()
        .filter(Solution::isSound)
        .reduce((a, b) -> score(b) < score(a) - 1e-6 ? b : a);
  }

  /** Converges the chosen solutions on all samples. Any that breaks down is dropped. */
  private List<Solution> polish(
      List<Solution> solutions, Predicate<Solution> chosen, double tolerance) {
    Function<Solution, Optional<Solution>> work =
        solution -> chosen.test(solution) ? converge(solution, tolerance) : Optional.of(solution);
    boolean roomy = (long) data.size() * data.dimension() * options.maxClusters() < ROOMY;
    List<Optional<Solution>> polished =
        roomy ? workers.map(solutions, work) : solutions.stream().map(work).toList();
    return polished.stream()
        .flatMap(Optional::stream)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private Optional<Solution> converge(Solution from, double tolerance) {
    return MultiStart.attempt(
        () -> {
          Posterior start = subsample == data.size() ? from.partition().posterior() : fromCounts;
          VariationalEm em =
              new VariationalEm(
                  data, from.mixture(), start, new Maximisation(from.shape(), prior, workers));
          boolean converged = em.converge(tolerance * data.size());
          if (tolerance == TIGHT) {
            em.settle();
          }
          return Solution.of(from.shape(), em, converged, subsample, from.iterations());
        });
  }

  private Optional<Solution> continueFrom(Incumbent incumbent) {
    int[] used = Arrays.stream(incumbent.labels()).distinct().sorted().toArray();
    if (used.length < options.minClusters()
        || used.length > options.maxClusters()
        || incumbent.shape().factors() > Math.max(1, CandidateGrid.maxFactors(data.dimension()))) {
      return Optional.empty();
    }
    int[] labels =
        Arrays.stream(incumbent.labels()).map(label -> Arrays.binarySearch(used, label)).toArray();
    return new MultiStart(data, prior, workers, TIGHT * data.size())
        .run(incumbent.shape(), List.of(new Partition(labels, used.length, fromCounts)))
        .filter(Solution::isSound);
  }

  private Candidate describe(List<Solution> solutions, Family family, int clusters) {
    for (Solution solution : solutions) {
      if (solution.shape().family() == family && solution.clusters() == clusters) {
        return solution.describe(data.size());
      }
    }
    return new Candidate(
        clusters,
        family,
        0,
        Double.NaN,
        Shape.of(family).parameters(clusters, data.dimension()),
        Double.NaN,
        Double.NaN,
        0,
        false,
        clusters > data.size() / 3 ? "too few samples" : "every start broke down numerically");
  }
}
