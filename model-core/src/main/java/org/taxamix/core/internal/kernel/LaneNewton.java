package org.taxamix.core.internal.kernel;

import static org.taxamix.core.internal.kernel.Lanes.WIDTH;

import org.taxamix.core.internal.mixture.NumericalFailure;

/** Feeds samples through the lanes of a {@link LaneBound} and runs each lane's line search. */
final class LaneNewton {
  private final int size;
  private final LaneBound lanes;
  private final double[] lengths = new double[WIDTH];
  private final double[] before = new double[WIDTH];
  private final boolean[] done = new boolean[WIDTH];

  LaneNewton(int size) {
    this.size = size;
    lanes = new LaneBound(size);
  }

  int dimension() {
    return size;
  }

  int maximise(BoundTask task, int[] samples, int count) {
    int steps = 0;
    for (int first = 0; first < count; first += WIDTH) {
      int used = Math.min(WIDTH, count - first);
      for (int lane = 0; lane < WIDTH; lane++) {
        // Spare lanes repeat a sample, so that they hold finite numbers.
        load(task, samples[first + Math.min(lane, used - 1)], lane);
      }
      steps = Math.max(steps, ascend(task));
      for (int lane = 0; lane < used; lane++) {
        store(task, samples[first + lane], lane);
      }
    }
    return steps;
  }

  private void load(BoundTask task, int sample, int lane) {
    double[] counts = task.data().counts(sample);
    double[] means = task.posterior().means();
    double[] variances = task.posterior().variances();
    for (int k = 0; k < size; k++) {
      lanes.w[k * WIDTH + lane] = counts[k];
      lanes.m[k * WIDTH + lane] = means[sample * size + k];
      lanes.v[k * WIDTH + lane] = variances[sample * size + k];
    }
    lanes.reads[lane] = task.data().total(sample);
    done[lane] = false;
  }

  private void store(BoundTask task, int sample, int lane) {
    double[] means = task.posterior().means();
    double[] variances = task.posterior().variances();
    for (int k = 0; k < size; k++) {
      means[sample * size + k] = lanes.m[k * WIDTH + lane];
      variances[sample * size + k] = lanes.v[k * WIDTH + lane];
    }
    task.bounds()[sample] = lanes.bound[lane] + task.constant(sample);
  }

  private int ascend(BoundTask task) {
    lanes.evaluate(task.component());
    int steps = 0;
    do {
      lanes.direction(task.component());
      beginSearch();
      do {
        lanes.move(lengths);
        lanes.evaluate(task.component());
      } while (backtrack());
      steps++;
    } while (anyUnfinished(task.tolerance()) && steps < LineSearch.MAX_STEPS);
    return steps;
  }

  private void beginSearch() {
    for (int lane = 0; lane < WIDTH; lane++) {
      if (!Double.isFinite(lanes.decrement[lane])) {
        throw new NumericalFailure("a Newton step is not finite");
      }
      before[lane] = lanes.bound[lane];
      lengths[lane] = done[lane] ? 0 : LineSearch.first(lanes.largestMove[lane]);
    }
  }

  /** Shortens each step that failed, and says whether any did. */
  private boolean backtrack() {
    boolean shortened = false;
    for (int lane = 0; lane < WIDTH; lane++) {
      if (lengths[lane] > 0
          && !LineSearch.accepts(
              lanes.bound[lane] - before[lane],
              lengths[lane],
              lanes.decrement[lane],
              lanes.reads[lane])) {
        lengths[lane] = LineSearch.shorter(lengths[lane]);
        shortened = true;
      }
    }
    return shortened;
  }

  private boolean anyUnfinished(double tolerance) {
    boolean unfinished = false;
    for (int lane = 0; lane < WIDTH; lane++) {
      done[lane] = lengths[lane] == 0 || lanes.decrement[lane] / 2 < tolerance;
      unfinished |= !done[lane];
    }
    return unfinished;
  }
}
