package org.taxamix.core;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.taxamix.core.internal.fitting.Fit;
import org.taxamix.core.internal.fitting.MethodsParagraph;
import org.taxamix.core.internal.fitting.mcmc.Mixing;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.model.Candidate;

/** A fitted model, and what was learnt on the way. */
public final class FitResult {
  /** One taxon's difference between the labels. */
  public record TaxonEffect(String taxon, double adjustedP, double effect) {}

  /** How well the samples' MCMC chains mixed: split R-hat and effective sample size. */
  public record ChainMixing(
      double medianRhat, double maxRhat, double medianEss, double minEss, long poorSamples) {}

  private final Fit fit;
  private final Model model;
  private final int samples;

  FitResult(Fit fit, int samples) {
    this.fit = fit;
    this.samples = samples;
    model = new Model(fit.model());
  }

  FitResult withOptions(Map<String, String> options) {
    ModelContent content = fit.model().with(fit.model().provenance().withOptions(options));
    return new FitResult(new Fit(content, fit.chosen(), fit.mixing(), fit.differential()), samples);
  }

  public Model model() {
    return model;
  }

  /** The model's own row of {@link Model#selection}. */
  public Candidate chosen() {
    return fit.chosen();
  }

  /** Every tested taxon, after differential selection; otherwise empty. */
  public List<TaxonEffect> differential() {
    return fit.differential().stream()
        .map(row -> new TaxonEffect(row.taxon(), row.adjustedP(), row.effect()))
        .toList();
  }

  /** Present if the fit was refined by MCMC. */
  public Optional<ChainMixing> mixing() {
    if (fit.mixing().isEmpty()) {
      return Optional.empty();
    }
    double[] rhat = fit.mixing().stream().mapToDouble(Mixing::rhat).sorted().toArray();
    double[] sizes = fit.mixing().stream().mapToDouble(Mixing::effectiveSize).sorted().toArray();
    return Optional.of(
        new ChainMixing(
            Quantiles.median(rhat),
            rhat[rhat.length - 1],
            Quantiles.median(sizes),
            sizes[0],
            fit.mixing().stream().filter(Mixing::isPoor).count()));
  }

  /** A methods paragraph for a manuscript, from what the fit did. */
  public String methods() {
    return MethodsParagraph.of(fit, samples);
  }
}
