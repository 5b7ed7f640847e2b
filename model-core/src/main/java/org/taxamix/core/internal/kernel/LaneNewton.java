package org.taxamix.core.internal.kernel;

import static org.taxamix.core.internal.kernel.Lanes.WIDTH;

import org.taxamix.core.model.NumericalFailure;

/** Feeds samples through the lanes of a {@link LaneBound} and runs each lane's line search. */
final class LaneNewton {
  private final int size;
  private final LaneBound lanes;
  private final double[] lengths = new double[WIDTH];
  private final double[] before = new double[WIDTH];
  private final boolean[] done = new boolean[WIDTH];

  private int[] unfinished = new int[0];

  LaneNewton(int size) {
    this.size = size;
    lanes = new LaneBound(size);
  }

  int dimension() {
    return size;
  }

  /** Stragglers are set aside for a later pass, where they share their steps with one another. */
  int maximise(BoundTask task, int[] samples, int count) {
    if (unfinished.length < count) {
      unfinished = new int[count];
    }
    int steps = 0;
    int[] due = samples;
    for (int left = count; left > 0 && steps < LineSearch.MAX_STEPS; due = unfinished) {
      int most = 0;
      int kept = 0;
      for (int first = 0; first < left; first += WIDTH) {
        int used = Math.min(WIDTH, left - first);
        for (int lane = 0; lane < WIDTH; lane++) {
          // Spare lanes repeat a sample, so that they hold finite numbers.
          load(task, due[first + Math.min(lane, used - 1)], lane);
        }
        most = Math.max(most, ascend(task, left > WIDTH ? WIDTH / 2 : 0));
        for (int lane = 0; lane < used; lane++) {
          store(task, due[first + lane], lane);
          if (!done[lane]) {
            unfinished[kept++] = due[first + lane];
          }
        }
      }
      steps += most;
      left = kept;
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

  /** Takes steps until no more than this many lanes are unfinished. */
  private int ascend(BoundTask task, int stragglers) {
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
    } while (countUnfinished(task.tolerance()) > stragglers && steps < LineSearch.MAX_STEPS);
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

  private int countUnfinished(double tolerance) {
    int count = 0;
    for (int lane = 0; lane < WIDTH; lane++) {
      done[lane] = lengths[lane] == 0 || lanes.decrement[lane] / 2 < tolerance;
      count += done[lane] ? 0 : 1;
    }
    return count;
  }
}
