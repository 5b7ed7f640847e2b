package org.taxamix.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.report.FitFiles;
import org.taxamix.app.settings.FitSettings;
import org.taxamix.app.settings.Values;
import org.taxamix.core.Associations;
import org.taxamix.core.FitResult;
import org.taxamix.core.Fitter;
import org.taxamix.core.LabelComparison;
import org.taxamix.core.Model;
import org.taxamix.core.Transitions;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Score;
import org.taxamix.io.Labels;
import org.taxamix.io.Reading;
import org.taxamix.io.Tables;
import org.taxamix.io.TsvWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** One offline fit. */
@Command(
    name = "fit",
    sortOptions = false,
    description = "Fit a model to count tables and assign their samples. No Kafka starts.",
    footer = {"", "Example:", "  taxamix fit counts.tsv --out results --clusters 1-5"})
final class FitCommand implements Callable<Integer> {
  /** Roughly how often a search solves each sample under one cluster, for each family and count. */
  private static final int SOLVES_A_CANDIDATE = 60;

  /** Tells the launcher, which took the input for small, to start again. */
  private static final int NEEDS_FULL_COMPILER = 75;

  @Spec CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Count tables; several are merged by taxon name.")
  List<Path> files;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  Path out;

  @Option(
      names = "--clusters",
      paramLabel = "RANGE",
      description = "Numbers of clusters to try: a range or one number (default 1-8).")
  @Nullable String clusters;

  @Option(
      names = "--grouping",
      paramLabel = "HOW",
      description =
          "mixture: one Gaussian a cluster, as in the paper. composition: types by composition,"
              + " each with its own mixture. auto (default): mixture if it fits the data.")
  @Nullable String grouping;

  @Option(
      names = "--covariance",
      paramLabel = "FAMILY",
      description = "auto (default), full, shared, diagonal or factor.")
  @Nullable String covariance;

  @Option(
      names = "--criterion",
      paramLabel = "bic|icl",
      description = "How to choose among candidates (default bic).")
  @Nullable String criterion;

  @Option(
      names = "--taxa",
      paramLabel = "N|all|@FILE",
      description = "The taxa to model; the rest are pooled as Other (default 20).")
  @Nullable String taxa;

  @Option(
      names = "--reference",
      paramLabel = "TAXON",
      description = "The denominator of the log-ratios (default: the best populated).")
  @Nullable String reference;

  @Option(
      names = "--off-target",
      paramLabel = "default|none|@FILE",
      description =
          "Taxa that the model ignores (default: chloroplasts, mitochondria and common hosts).")
  @Nullable String offTarget;

  @Option(
      names = "--min-reads",
      paramLabel = "N",
      description = "Shallower samples are scored but not trained on (default 100).")
  @Nullable String minReads;

  @Option(names = "--seed", paramLabel = "N", description = "The random seed (default 1).")
  @Nullable String seed;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores).")
  @Nullable String threads;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "Known labels by sample id; reports the ARI and the cross-table.")
  @Nullable Path labels;

  @Option(
      names = "--label-column",
      paramLabel = "NAME",
      description = "The column of --labels to use, where it is a whole sample sheet.")
  @Nullable String labelColumn;

  @Option(
      names = "--select",
      paramLabel = "HOW",
      description = "Choose taxa that are abundant (default), or differential between the labels.")
  String select = "abundant";

  @Option(names = "--supervised", description = "Fit one cluster to each label.")
  boolean supervised;

  @Option(names = "--refine", description = "Follow the variational fit with the MCMC step.")
  boolean refine;

  @Option(
      names = "--stability",
      paramLabel = "N",
      description = "Bootstrap resamples for each cluster's stability.")
  @Nullable String stability;

  @Mixin WithinOptions within;
  @Mixin ReadingOptions reading;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    FitOptions.Builder asked = options();
    if (labels == null && labelColumn != null) {
      throw new InputException("--label-column names a column of --labels. Give that file too.");
    }
    Labels known = labels == null ? null : Labels.read(labels, labelColumn);
    Function<CountTable, WithinOptions.Scope> narrowing = within.scope(out);
    Reading read = Tables.read(files, reading.toOptions());
    WithinOptions.Scope scope = narrowing.apply(read.table());
    CountTable table = scope.table();
    FitOptions options =
        asked.labels(known == null ? Map.of() : known.of(table)).facts(facts(read, known)).build();
    if (isLarge(table, options)) {
      if (Boolean.getBoolean("taxamix.quickStart")) {
        return NEEDS_FULL_COMPILER;
      }
      VectorModule.load();
    }
    read.notes().forEach(err::println);
    scope.notes().forEach(err::println);
    if (known != null) {
      known.notes().forEach(err::println);
    }
    OutputOptions.prepareFolder(out);
    long start = System.nanoTime();
    FitResult fit =
        scope.mark().apply(new Fitter(options).fitWithDetails(table, new Progress(err)));
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    List<Score> scores = ScoreCommand.score(fit.model(), table, options.threads(), err);
    FitFiles results =
        new FitFiles(
            fit,
            table,
            scores,
            LabelComparison.of(scores, options.labels()),
            Associations.of(scores, read.factsById()),
            Transitions.of(scores, read.factsById()),
            seconds);
    results.write(out);
    describe(results, spec.commandLine().getOut());
    results.warnings().forEach(warning -> err.println("Warning: " + warning));
    ScoreCommand.warnOfControls(scores, read.factsById(), err);
    err.println("Wrote the results to " + out + ".");
    return 0;
  }

  /** A supervised model is calibrated across subjects, so it takes them from the labels too. */
  private Map<String, SampleFacts> facts(Reading read, @Nullable Labels known) {
    Map<String, SampleFacts> facts = new HashMap<>(read.factsById());
    if (supervised
        && known != null
        && facts.values().stream().allMatch(own -> own.subjectId() == null)) {
      known
          .subjectsOf(read.table())
          .forEach(
              (id, subject) -> {
                SampleFacts own = facts.getOrDefault(id, SampleFacts.NONE);
                facts.put(
                    id,
                    new SampleFacts(
                        own.cohort(), own.collectedAt(), subject, own.runId(), own.metadata()));
              });
    }
    return facts;
  }

  private static boolean isLarge(CountTable table, FitOptions options) {
    double candidates =
        (options.family() == Family.AUTO ? 4 : 1)
            * options.maxClusters()
            * (options.maxClusters() + 1)
            / 2.0;
    int taxa = options.panel().isEmpty() ? options.taxa() : options.panel().size();
    return options.refine()
        || options.differential()
        || VectorModule.repays(
            table.size() * candidates * SOLVES_A_CANDIDATE * (1 + options.stability()),
            Math.min(table.taxa().size() - 1, taxa));
  }

  private FitOptions.Builder options() {
    FitOptions.Builder options = FitOptions.builder().supervised(supervised).refine(refine);
    for (String name :
        List.of(
            "clusters",
            "grouping",
            "covariance",
            "criterion",
            "taxa",
            "reference",
            "off-target",
            "min-reads",
            "seed",
            "threads",
            "stability")) {
      String value = spec.findOption(name).getValue();
      if (value != null) {
        Flags.parse("--" + name, () -> FitSettings.apply(options, name, value));
      }
    }
    options.differential(
        Flags.parse("--select", () -> Values.oneOf(select, "abundant", "differential"))
            .equals("differential"));
    return options;
  }

  private static void describe(FitFiles results, PrintWriter text) {
    Model model = results.fit().model();
    text.printf(
        "%d %s, %s covariance, BIC %.1f, from %d samples in %.1f s%n",
        model.clusters().size(),
        model.clusters().size() == 1 ? "cluster" : "clusters",
        model.family(),
        results.fit().chosen().bic(),
        model.trainingSamples(),
        results.seconds());
    model
        .separation()
        .ifPresent(
            separation ->
                text.printf(
                    "Grouped by %s: %s.%n", model.grouping().orElseThrow(), separation.describe()));
    for (CommunityType cluster : model.clusters()) {
      text.printf(
          "  %-3s %5.1f%%  %s%s%n",
          cluster.id(),
          100 * cluster.weight(),
          cluster.name(),
          cluster.stability().isEmpty()
              ? ""
              : "  (stability %.2f)".formatted(cluster.stability().getAsDouble()));
    }
    results
        .fit()
        .mixing()
        .ifPresent(
            chains ->
                text.printf(
                    "MCMC: R-hat median %.3f, worst %.3f; effective draws median %.0f, worst %.0f%n",
                    chains.medianRhat(), chains.maxRhat(), chains.medianEss(), chains.minEss()));
    results
        .comparison()
        .ifPresent(
            comparison -> {
              text.printf(
                  "ARI %.3f against %d labelled samples%s%n",
                  comparison.ari(),
                  comparison.samples(),
                  model.isSupervised() ? " (optimistic: the model was trained on them)" : "");
              TsvWriter table = new TsvWriter(text).text("label");
              model.clusterIds().forEach(table::text);
              table.endRow();
              comparison
                  .crossTable()
                  .forEach(
                      (label, counts) -> {
                        table.text(label);
                        model.clusterIds().forEach(id -> table.number(counts.getOrDefault(id, 0)));
                        table.endRow();
                      });
              table.flush();
            });
  }
}
