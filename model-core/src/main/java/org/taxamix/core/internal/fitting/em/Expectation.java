package org.taxamix.core.internal.fitting.em;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.taxamix.core.internal.kernel.BoundTask;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.model.NumericalFailure;

/**
 * The E-step, with the state that makes the next one cheap: each sample's (m, v) under each cluster
 * as a warm start, and a schedule that rests a cluster for a sample it cannot claim.
 */
public final class Expectation {
  /** Fixed, so that sums do not depend on the number of threads. */
  private static final int CHUNK = 256;

  /** A cluster this far behind the best, in log odds, has a responsibility under 1e-6. */
  private static final double HOPELESS = 14;

  private static final int LONGEST_REST = 20;

  private final Observations data;
  private final Workers workers;
  private final List<Posterior> posteriors = new ArrayList<>();
  private final double[][] bounds;
  private final double[][] responsibilities;
  private final double[] logBounds;
  private final byte[][] rests;

  /** Starts every cluster's (m, v) from {@code start}, which is copied. */
  public Expectation(Observations data, int clusters, Posterior start, Workers workers) {
    this.data = data;
    this.workers = workers;
    for (int g = 0; g < clusters; g++) {
      posteriors.add(start.head(data.size()));
    }
    bounds = new double[clusters][data.size()];
    responsibilities = new double[clusters][data.size()];
    rests = new byte[clusters][data.size()];
    logBounds = new double[data.size()];
  }

  /** Solves every pair that is not resting, and returns Σ log Σ π exp F. */
  public double update(List<Component> mixture, double tolerance) {
    double[] sums = new double[(data.size() + CHUNK - 1) / CHUNK];
    workers.forEach(
        sums.length,
        (double) data.size() * data.dimension(),
        chunk -> {
          int from = chunk * CHUNK;
          int to = Math.min(data.size(), from + CHUNK);
          for (int g = 0; g < mixture.size(); g++) {
            solve(
                new BoundTask(data, mixture.get(g), posteriors.get(g), bounds[g], tolerance),
                rests[g],
                from,
                to);
          }
          sums[chunk] = normalise(mixture, from, to);
        });
    double total = 0;
    for (double sum : sums) {
      total += sum;
    }
    if (!Double.isFinite(total)) {
      throw new NumericalFailure("the bound is not finite");
    }
    return total;
  }

  private void solve(BoundTask task, byte[] rest, int from, int to) {
    int[] due = new int[to - from];
    int count = 0;
    for (int i = from; i < to; i++) {
      if (rest[i] == 0) {
        due[count++] = i;
      } else {
        task.bounds()[i] = Double.NEGATIVE_INFINITY;
      }
    }
    workers.kernel().maximise(task, due, count);
  }

  /** Responsibilities are the softmax of log π + F, taken in log space. */
  private double normalise(List<Component> mixture, int from, int to) {
    int length = to - from;
    double[][] odds = new double[mixture.size()][];
    double[] best = new double[length];
    double[] totals = new double[length];
    Arrays.fill(best, Double.NEGATIVE_INFINITY);
    for (int g = 0; g < odds.length; g++) {
      odds[g] = Arrays.copyOfRange(bounds[g], from, to);
      addAndTrackBest(odds[g], Math.log(mixture.get(g).weight()), best);
    }
    for (double[] cluster : odds) {
      exponentiate(cluster, best, totals);
    }
    for (int g = 0; g < odds.length; g++) {
      divide(odds[g], totals, responsibilities[g], from);
    }
    double sum = 0;
    for (int i = 0; i < length; i++) {
      logBounds[from + i] = best[i] + Math.log(totals[i]);
      sum += logBounds[from + i];
    }
    return sum;
  }

  private static void addAndTrackBest(double[] odds, double logWeight, double[] best) {
    for (int i = 0; i < odds.length; i++) {
      odds[i] += logWeight;
      best[i] = Math.max(best[i], odds[i]);
    }
  }

  private void exponentiate(double[] odds, double[] best, double[] totals) {
    // The floor keeps later products clear of slow subnormal numbers.
    for (int i = 0; i < odds.length; i++) {
      odds[i] = Math.max(odds[i] - best[i], -300);
    }
    workers.kernel().exp(odds);
    for (int i = 0; i < odds.length; i++) {
      totals[i] += odds[i];
    }
  }

  private static void divide(double[] odds, double[] totals, double[] out, int from) {
    for (int i = 0; i < odds.length; i++) {
      out[from + i] = odds[i] / totals[i];
    }
  }

  /** Rests each pair that the last update found hopeless; the further behind, the longer. */
  void schedule(List<Component> mixture) {
    workers.forEach(
        rests.length,
        (double) data.size() * data.dimension() / 4,
        g -> schedule(rests[g], bounds[g], Math.log(mixture.get(g).weight())));
  }

  private void schedule(byte[] rest, double[] bound, double logWeight) {
    for (int i = 0; i < rest.length; i++) {
      double gap = logBounds[i] - bound[i] - logWeight;
      if (rest[i] > 0) {
        rest[i]--;
      } else if (gap > HOPELESS) {
        rest[i] = (byte) Math.min(gap / 4, LONGEST_REST);
      }
    }
  }

  /** Makes the next update solve every pair. */
  void wakeAll() {
    for (byte[] rest : rests) {
      Arrays.fill(rest, (byte) 0);
    }
  }

  /** By cluster, then sample. */
  public double[][] responsibilities() {
    return responsibilities;
  }

  public List<Posterior> posteriors() {
    return posteriors;
  }

  /** log Σ π exp F of one sample. */
  public double logBound(int sample) {
    return logBounds[sample];
  }

  /** The cluster with the most responsibility for a sample. */
  public int best(int sample) {
    int best = 0;
    for (int g = 1; g < responsibilities.length; g++) {
      if (responsibilities[g][sample] > responsibilities[best][sample]) {
        best = g;
      }
    }
    return best;
  }

  /** The first samples, each in its best cluster. */
  public Partition partition(int samples) {
    int[] labels = new int[samples];
    Posterior own = Posterior.empty(samples, data.dimension());
    for (int i = 0; i < samples; i++) {
      labels[i] = best(i);
      own.set(i, posteriors.get(labels[i]), i);
    }
    return new Partition(labels, responsibilities.length, own);
  }

  /** −Σ log of each sample's largest responsibility: half of what ICL adds to BIC. */
  public double uncertainty() {
    double sum = 0;
    for (int i = 0; i < data.size(); i++) {
      sum -= Math.log(responsibilities[best(i)][i]);
    }
    return sum;
  }
}
