package org.taxamix.app.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.core.data.InputException;

class SettingsTest {
  @TempDir Path folder;

  @Test
  void theFileYieldsToVariablesAndVariablesToTheCommandLine() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.properties"),
            "\uFEFFdrift.window = 10 \r\nrefit.min-samples=10\r\nrefit.every-samples=10\r\n");
    Settings settings =
        new Settings(
            SettingSources.gather(
                file,
                Map.of(
                    "TAXAMIX_REFIT_MIN_SAMPLES",
                    "20",
                    "TAXAMIX_REFIT_EVERY_SAMPLES",
                    "20",
                    "TAXAMIX_KAFKA_SASL_MECHANISM",
                    "PLAIN",
                    "TAXAMIX_COHORT_GUT_FIT_MIN_READS",
                    "7",
                    "TAXAMIX_URL",
                    "ignored",
                    "TAXAMIX_SERVICE_HOST",
                    "ignored"),
                List.of("refit.every-samples=30")));
    CohortSettings usual = settings.cohort("any");
    assertThat(List.of(usual.driftWindow(), usual.minSamples(), usual.everySamples()))
        .containsExactly(10, 20, 30);
    assertThat(settings.kafka()).isEqualTo(Map.of("sasl.mechanism", "PLAIN"));
    assertThat(settings.cohort("gut").fit().minReads()).isEqualTo(7);
  }

  @Test
  void aCohortWithADotInItsNameCanOverride() {
    Settings settings =
        new Settings(Map.of("cohort.site.a.fit.clusters", "2-3", "drift.window", "30"));
    assertThat(
            List.of(
                settings.cohort("site.a").fit().maxClusters(),
                settings.cohort("site.a").driftWindow(),
                settings.cohort("site").fit().maxClusters()))
        .containsExactly(3, 30, 8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "refit.min_samples|5|The nearest is refit.min-samples",
        "cohort.gut.drift.windw|5|The nearest is cohort.gut.drift.window",
        "cohort.gut.http.port|5|Unknown setting",
        "fit.supervised|true|import their model",
        "refit.interval|soon|is not a duration",
        "fit.clusters|8-2|rising range",
        "refit.window-samples|10|below refit.min-samples",
        "schema-registry.url|http://schema_registry:8081|host has an underscore",
        "notify.url|http://u:p@chat_bridge/hook|host has an underscore",
        "notify.url|chat/my_hook|needs a scheme and a host",
        "notify.format|irc|not one of auto, json",
        "output.format|xml|not one of avro, json"
      })
  void aBadSettingIsNamedWithItsRemedy(String key, String value, String message) {
    assertThatThrownBy(() -> new Settings(Map.of(key, value)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anErrorDoesNotRepeatASecret() {
    assertThatThrownBy(() -> new Settings(Map.of("http.token", "hunter 2")))
        .message()
        .contains("http.token")
        .doesNotContain("hunter");
    assertThatThrownBy(() -> new Settings(Map.of("schema-registry.url", "http://u:hunter2@ bad")))
        .message()
        .doesNotContain("hunter");
  }

  @Test
  void theManualListsEverySetting() throws IOException {
    String page =
        Files.readString(Path.of(System.getProperty("taxamix.root", ".."), "docs", "settings.md"));
    assertThat(Setting.values())
        .allSatisfy(setting -> assertThat(page).contains("`" + setting.key() + "`"));
  }

  @Test
  void anUnknownVariableIsNamedAsItWasTyped() {
    assertThatThrownBy(
            () -> SettingSources.gather(null, Map.of("TAXAMIX_DRIFT_WINDW", "9"), List.of()))
        .hasMessageContainingAll("'TAXAMIX_DRIFT_WINDW'", "TAXAMIX_DRIFT_WINDOW.");
  }
}
