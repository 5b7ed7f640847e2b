package org.taxamix.core.internal.content;

import java.util.Arrays;
import java.util.List;

/**
 * How a supervised model weighs its two kinds of evidence for a type: the mixture's probability,
 * and the distance of the whole composition from the type's. Published types are often defined by
 * which taxon dominates, which a Gaussian on log-ratios sees only dimly.
 */
public record EvidenceWeights(double likelihoodWeight, double compositionWeight) {
  /** The mixture's probabilities, unchanged. */
  public static final EvidenceWeights MIXTURE = new EvidenceWeights(1, 0);

  /** Held-out log likelihood that other weights must gain over the mixture's own. */
  private static final double EVIDENCE = 5;

  private static final double LEAST_PROBABILITY = 1e-12;

  /** A held-out sample: by type, its probability and its distance; and its true type. */
  public record Example(double[] probabilities, double[] distances, int type) {}

  /** The weights that best predict the types of held-out samples. */
  public static EvidenceWeights learn(List<Example> examples) {
    EvidenceWeights best = MIXTURE;
    double highest = MIXTURE.logLikelihood(examples) + EVIDENCE;
    for (int shrink = 0; shrink < 8; shrink++) {
      for (int grow = 0; grow < 14; grow++) {
        EvidenceWeights evidenceWeights =
            new EvidenceWeights(Math.pow(0.7, shrink), grow == 0 ? 0 : Math.pow(1.5, grow - 1));
        double logLikelihood = evidenceWeights.logLikelihood(examples);
        if (logLikelihood > highest) {
          highest = logLikelihood;
          best = evidenceWeights;
        }
      }
    }
    return best;
  }

  private double logLikelihood(List<Example> examples) {
    double sum = 0;
    for (Example example : examples) {
      sum +=
          Math.log(
              apply(example.probabilities(), example.distances())[example.type()]
                  + LEAST_PROBABILITY);
    }
    return sum;
  }

  /** The probability of each type. */
  public double[] apply(double[] probabilities, double[] distances) {
    if (equals(MIXTURE)) {
      return probabilities;
    }
    double[] odds = new double[probabilities.length];
    Arrays.setAll(
        odds,
        c ->
            likelihoodWeight * Math.log(probabilities[c] + LEAST_PROBABILITY)
                - compositionWeight * distances[c]);
    double most = Arrays.stream(odds).max().orElseThrow();
    Arrays.setAll(odds, c -> Math.exp(odds[c] - most));
    double total = Arrays.stream(odds).sum();
    Arrays.setAll(odds, c -> odds[c] / total);
    return odds;
  }
}
