package org.taxamix.app.settings;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/**
 * The service's settings, all checked at start. Immutable. Values never appear in {@code toString}.
 */
public final class Settings {
  private static final String KAFKA = "kafka.";
  private static final String COHORT = "cohort.";

  private final Map<Setting, String> values = new EnumMap<>(Setting.class);
  private final Map<String, String> kafka = new TreeMap<>();
  private final Map<String, CohortSettings> cohorts = new HashMap<>();
  private final CohortSettings usual;

  /**
   * Checks every key and value.
   *
   * @throws InputException naming the setting and, for an unknown one, the nearest known key
   */
  public Settings(Map<String, String> given) {
    Map<String, Map<Setting, String>> overrides = new HashMap<>();
    given.forEach(
        (key, value) -> {
          Optional<Setting> plain =
              Arrays.stream(Setting.values())
                  .filter(setting -> setting.key().equals(key))
                  .findFirst();
          if (plain.isPresent()) {
            values.put(plain.get(), checked(plain.get(), key, value));
          } else if (key.startsWith(KAFKA) && key.length() > KAFKA.length()) {
            kafka.put(key.substring(KAFKA.length()), value);
          } else {
            Setting setting = overridden(key).orElseThrow(() -> unknown(key));
            overrides
                .computeIfAbsent(
                    key.substring(COHORT.length(), key.length() - setting.key().length() - 1),
                    name -> new EnumMap<>(Setting.class))
                .put(setting, checked(setting, key, value));
          }
        });
    usual = CohortSettings.of(this::text);
    overrides.forEach(
        (cohort, own) ->
            cohorts.put(
                cohort, CohortSettings.of(setting -> own.getOrDefault(setting, text(setting)))));
  }

  private static Optional<Setting> overridden(String key) {
    return Arrays.stream(Setting.values())
        .filter(Setting::isPerCohort)
        .filter(
            setting ->
                key.startsWith(COHORT)
                    && key.endsWith("." + setting.key())
                    && key.length() > COHORT.length() + setting.key().length() + 1)
        .findFirst();
  }

  private static String checked(Setting setting, String key, String value) {
    try {
      setting.check(value.strip());
      return value.strip();
    } catch (IllegalArgumentException failure) {
      throw new InputException("Setting " + key + ": " + failure.getMessage(), failure);
    }
  }

  private static InputException unknown(String key) {
    int nameEnd = key.startsWith(COHORT) ? key.indexOf('.', COHORT.length()) : -1;
    String prefix = key.substring(0, nameEnd + 1);
    String nearest =
        Arrays.stream(Setting.values())
            .filter(setting -> prefix.isEmpty() || setting.isPerCohort())
            .map(setting -> prefix + setting.key())
            .min(
                Comparator.comparingInt(
                    known -> LevenshteinDistance.getDefaultInstance().apply(known, key)))
            .orElseThrow();
    String offline =
        key.matches(".*fit\\.(labels|select|supervised)")
            ? " Fits that need labels run offline; import their model."
            : "";
    return new InputException(
        "Unknown setting " + Names.quote(key) + ". The nearest is " + nearest + "." + offline);
  }

  public String text(Setting setting) {
    return values.getOrDefault(setting, setting.fallback());
  }

  public boolean isGiven(Setting setting) {
    return values.containsKey(setting);
  }

  public Optional<String> optional(Setting setting) {
    return Optional.of(text(setting)).filter(text -> !text.isEmpty());
  }

  public int number(Setting setting) {
    return Integer.parseInt(text(setting));
  }

  /** A duration in milliseconds; the largest long for none. */
  public long millis(Setting setting) {
    return Values.millisOrNone(text(setting));
  }

  /** The {@code kafka.*} settings without their prefix. */
  public Map<String, String> kafka() {
    return Collections.unmodifiableMap(kafka);
  }

  public CohortSettings cohort(String name) {
    return cohorts.getOrDefault(name, usual);
  }
}
