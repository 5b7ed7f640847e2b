package org.taxamix.core.internal.fitting;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.taxamix.core.internal.model.GroupingEvidence;
import org.taxamix.core.internal.model.ModelCheck;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Separation;

/** A methods paragraph for a manuscript, from what a fit actually did. */
public final class MethodsParagraph {
  private final Fit fit;
  private final int samples;
  private final ModelContent model;
  private final List<String> sentences = new ArrayList<>();

  private MethodsParagraph(Fit fit, int samples) {
    this.fit = fit;
    this.samples = samples;
    model = fit.model();
  }

  public static String of(Fit fit, int samples) {
    MethodsParagraph methods = new MethodsParagraph(fit, samples);
    methods.data();
    methods.search();
    methods.checks();
    return String.join(" ", methods.sentences);
  }

  private void data() {
    say(
        "Samples were %s with a mixture of logistic normal multinomial models (Fang and Subedi,"
            + " arXiv:2011.06682) in taxamix %s, with random seed %d.",
        model.supervised() ? "classified" : "clustered",
        model.provenance().productVersion(),
        model.provenance().seed());
    if (!option("within").isEmpty()) {
      say(
          "They were those that the model %s gave to its type %s (%s), so the clusters are sub-types of that type.",
          option("within-model"), option("within"), option("within-name"));
    }
    say(
        "The model was trained on the %d of %d samples that had %sat least %s.",
        model.provenance().samples(),
        samples,
        model.supervised() ? "a label and " : "",
        model.minReads() > 1 ? model.minReads() + " reads" : "one read");
    if (option("off-target").matches("default|listed")) {
      say(
          "Any reads of %s were left out.",
          option("off-target").equals("listed")
              ? "the taxa listed as off target"
              : "chloroplasts, mitochondria or the host");
    }
    if (!model.panel().synonyms().isEmpty()) {
      say(
          "The samples were named by different databases, so taxa were pooled to those that all of them express alike.");
    }
    List<String> taxa = model.panel().taxa();
    boolean pooled = taxa.contains(Panel.OTHER) && !model.panel().pooled().isEmpty();
    say(
        "Counts of %d taxa%s were modelled%s, as additive log-ratios with %s as the reference.",
        taxa.size() - (pooled ? 1 : 0),
        panelChoice(pooled),
        pooled ? " with the rest pooled as Other" : "",
        taxa.get(model.panel().dimension()));
  }

  private String panelChoice(boolean pooled) {
    if (!fit.differential().isEmpty()) {
      return ", chosen for differential abundance between the labels (Welch's test on centred"
          + " log-ratios of Dirichlet draws, with Benjamini-Hochberg adjustment),";
    }
    if (option("taxa").equals("listed")) {
      return " from a given list";
    }
    return pooled ? ", chosen for their abundance," : "";
  }

  private void search() {
    say(
        "Parameters were estimated by variational EM under a weak conjugate prior, with joint"
            + " Newton steps on each sample's diagonal Gaussian lower bound.");
    Candidate chosen = fit.chosen();
    Set<String> families = new LinkedHashSet<>();
    for (Candidate candidate : model.selection()) {
      families.add(candidate.family().toString());
    }
    GroupingEvidence evidence = model.evidence();
    boolean byComposition = model.grouping() == Grouping.COMPOSITION;
    if (model.supervised()) {
      say(
          "Each label was fitted as one community type, with a mixture of %s components.",
          option("clusters").replace("-", " to "));
    } else if (!option("clusters").contains("-")) {
      say("The number of clusters was fixed at %s.", option("clusters"));
    } else {
      say("The number of clusters was searched from %s.", option("clusters").replace("-", " to "));
    }
    if (evidence != null && evidence.check() != null) {
      check(evidence.check());
    }
    if (byComposition) {
      composition();
    }
    if (model.selection().size() > 1) {
      say(
          "Candidates with %s covariance were compared by %s, computed from the bound.",
          String.join(", ", families).replaceFirst(", (\\w+)$", " or $1"),
          option("criterion").toUpperCase(Locale.ROOT));
    }
    say(
        "The final model had %s and %s covariance%s (BIC %.1f, ICL %.1f).",
        counted(model.clusters().size(), model.supervised() || byComposition ? "type" : "cluster"),
        model.family(),
        chosen.factors() > 0 ? " with " + counted(chosen.factors(), "factor") : "",
        chosen.bic(),
        chosen.icl());
    if (evidence != null && evidence.separation().verdict() != Separation.Verdict.NONE) {
      say("The clusters were judged to be %s.", evidence.separation().describe());
    }
  }

  private void check(ModelCheck check) {
    say(
        "A mixture with one Gaussian a cluster %s a nearest-neighbour test against samples"
            + " drawn from it (%.0f%% of neighbours were real, against %.0f%% expected; p %s).",
        check.passed() ? "passed" : "failed",
        100 * check.statistic(),
        100 * check.expected(),
        check.pValue() < 0.001 ? "< 0.001" : String.format(Locale.ROOT, "= %.3f", check.pValue()));
  }

  private void composition() {
    boolean chosenTaxa = option("taxa").equals("listed") || option("select").equals("differential");
    say(
        "Community types were found by k-means on the leading principal components of the fourth"
            + " roots of %s shares, with borders settled by nearest neighbours%s.",
        chosenTaxa ? "the modelled taxa's" : "all taxa's",
        option("clusters").contains("-") ? " and their number by the mean silhouette" : "");
    say(
        "The silhouette was compared with that of one Gaussian of the same covariance, and each"
            + " type was then fitted with a mixture of its own (%s in all).",
        counted(model.mixture().size(), "component"));
  }

  private void checks() {
    if (!fit.mixing().isEmpty()) {
      say(
          "Its parameters were then estimated once more from Hamiltonian Monte Carlo draws of each"
              + " sample's log-ratios.");
    }
    if (!option("stability").equals("0")) {
      say(
          "A cluster's stability is its mean Jaccard index with its closest match in fits to %s"
              + " bootstrap resamples.",
          option("stability"));
    }
    if (model.rules().classifier() != null) {
      say(
          "The mixtures' probabilities were combined with a logistic regression on the fourth roots of the shares, with weights learnt by cross-validation.");
    }
    say(
        "Each sample was assigned to its most probable cluster, after scaling to at most %d reads.",
        model.rules().depthLimit());
  }

  private String option(String name) {
    return model.provenance().options().getOrDefault(name, "");
  }

  private static String counted(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
  private void say(String format, Object... values) {
    sentences.add(String.format(Locale.ROOT, format, values));
  }
}
