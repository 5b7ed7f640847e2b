package org.taxamix.core.internal.scoring.classifier;

import java.util.List;
import org.taxamix.core.internal.stats.DepthLevels;

/**
 * Weighs three kinds of evidence for a type: the mixture's log probability, the nearness of the
 * whole composition, and a classifier's logit. The weights are those that best predicted held-out
 * subjects, which calibrates the probabilities. They differ by depth: the mixture knows how little
 * a few reads say, and the other two do not.
 *
 * @param levels by rising depth
 */
public record Vote(List<Level> levels) {
  public static final double MAX_MIXTURE = 1;
  public static final double MAX_COMPOSITION = 1000;
  public static final double MAX_CLASSIFIER = 4;

  private static final double[] LARGEST = {MAX_MIXTURE, MAX_COMPOSITION, MAX_CLASSIFIER};

  /** A normal prior on the weights, for when the examples are few or never wrong. */
  private static final double[] USUAL = {0, 0, 1};

  private static final double[] SPREAD = {0.1, 3, 0.3};
  private static final int SWEEPS = 25;
  private static final double LEAST_PROBABILITY = 1e-12;

  /** The weights at one depth. */
  public record Level(double reads, double mixture, double composition, double classifier) {
    /** Maximises the penalised likelihood, which is concave, by Newton steps on each weight. */
    public static Level learn(double reads, List<Example> examples) {
      double[] weights = USUAL.clone();
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        double moved = 0;
        for (int w = 0; w < weights.length; w++) {
          double limit = SPREAD[w] / (1 + sweep / 4.0);
          double step = Math.max(-limit, Math.min(limit, newtonStep(examples, weights, w)));
          double next = Math.max(0, Math.min(LARGEST[w], weights[w] + step));
          moved += Math.abs(next - weights[w]) / SPREAD[w];
          weights[w] = next;
        }
        if (moved < 0.01) {
          break;
        }
      }
      return new Level(reads, weights[0], weights[1], weights[2]);
    }
  }

  /** One value for each type, of each kind; larger speaks for the type. */
  public record Evidence(double[] mixture, double[] composition, double[] classifier) {
    /** Takes the mixture's probabilities, the distances of the composition, and the logits. */
    public static Evidence of(double[] probabilities, double[] distances, double[] logits) {
      Evidence evidence =
          new Evidence(new double[logits.length], new double[logits.length], logits);
      for (int c = 0; c < logits.length; c++) {
        evidence.mixture[c] = Math.log(probabilities[c] + LEAST_PROBABILITY);
        evidence.composition[c] = -distances[c];
      }
      return evidence;
    }

    private double[] probabilities(double... weights) {
      double[] logits = new double[mixture.length];
      for (int c = 0; c < logits.length; c++) {
        logits[c] =
            weights[0] * mixture[c] + weights[1] * composition[c] + weights[2] * classifier[c];
      }
      return Logistic.softmax(logits);
    }

    private double[] kind(int weight) {
      return weight == 0 ? mixture : weight == 1 ? composition : classifier;
    }
  }

  /** A held-out sample and its true type. */
  public record Example(Evidence evidence, int type) {}

  private static double newtonStep(List<Example> examples, double[] weights, int weight) {
    double curvature = 1 / (SPREAD[weight] * SPREAD[weight]);
    double slope = (USUAL[weight] - weights[weight]) * curvature;
    for (Example example : examples) {
      double[] probabilities = example.evidence().probabilities(weights);
      double[] values = example.evidence().kind(weight);
      double mean = 0;
      double squares = 0;
      for (int c = 0; c < values.length; c++) {
        double behind = values[example.type()] - values[c];
        mean += probabilities[c] * behind;
        squares += probabilities[c] * behind * behind;
      }
      slope += mean;
      curvature += squares - mean * mean;
    }
    return slope / curvature;
  }

  /** The probability of each type. */
  public double[] probabilities(Evidence evidence, double reads) {
    DepthLevels.Between<Level> near = DepthLevels.around(levels, Level::reads, reads);
    return evidence.probabilities(
        near.blend(Level::mixture), near.blend(Level::composition), near.blend(Level::classifier));
  }
}
