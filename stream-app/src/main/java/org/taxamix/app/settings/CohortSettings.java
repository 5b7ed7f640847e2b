package org.taxamix.app.settings;

import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.FitOptions;
import org.taxamix.io.MockComposition;

/**
 * The refit and drift settings of one cohort. Times are in milliseconds; the largest long is never.
 */
public record CohortSettings(
    int minSamples,
    int everySamples,
    long interval,
    int windowSamples,
    long windowAge,
    long timeout,
    FitOptions fit,
    int driftWindow,
    boolean driftFollowsRuns,
    OptionalInt fixedBaselineSamples,
    long runQuiet,
    @Nullable Map<String, Double> mock) {
  /** Clear types can be found from about this many samples. */
  public static final int LEAST_ON_REQUEST = 15;

  /** The samples of a drift window, unless it is set or the cohort's runs are smaller. */
  public static final int USUAL_DRIFT_WINDOW = 100;

  static CohortSettings of(Function<Setting, String> value) {
    FitOptions.Builder fit = FitOptions.builder();
    for (Setting setting : Setting.values()) {
      if (setting.key().startsWith("fit.")) {
        FitSettings.apply(fit, setting.key().substring("fit.".length()), value.apply(setting));
      }
    }
    int minSamples = Integer.parseInt(value.apply(Setting.REFIT_MIN_SAMPLES));
    int windowSamples = Integer.parseInt(value.apply(Setting.REFIT_WINDOW_SAMPLES));
    if (windowSamples < minSamples) {
      throw new InputException(
          "refit.window-samples (%d) is below refit.min-samples (%d), so no model could be fitted. Raise it."
              .formatted(windowSamples, minSamples));
    }
    String driftWindow = value.apply(Setting.DRIFT_WINDOW);
    String baseline = value.apply(Setting.DRIFT_BASELINE_SAMPLES);
    String mock = value.apply(Setting.RUN_MOCK);
    return new CohortSettings(
        minSamples,
        Integer.parseInt(value.apply(Setting.REFIT_EVERY_SAMPLES)),
        Values.millisOrNone(value.apply(Setting.REFIT_INTERVAL)),
        windowSamples,
        Values.millisOrNone(value.apply(Setting.REFIT_WINDOW_AGE)),
        Values.millisOrNone(value.apply(Setting.REFIT_TIMEOUT)),
        fit.build(),
        driftWindow.isEmpty() ? USUAL_DRIFT_WINDOW : Integer.parseInt(driftWindow),
        driftWindow.isEmpty(),
        baseline.isEmpty() ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(baseline)),
        Values.millisOrNone(value.apply(Setting.RUN_QUIET)),
        mock.isEmpty() ? null : MockComposition.read(Path.of(mock)));
  }

  /** How many samples a baseline needs, for windows of this size. */
  public int baselineSamples(int window) {
    return Math.min(windowSamples, fixedBaselineSamples.orElse(2 * window));
  }
}
