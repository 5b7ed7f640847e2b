package org.taxamix.app.service.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.app.settings.Settings;

class ClientConfigsTest {
  @ParameterizedTest
  @CsvSource({
    "kafka.request.timeout.ms, 15000",
    "kafka.transaction.timeout.ms, 40000",
    "kafka.producer.transaction.timeout.ms, 40000"
  })
  void theTransactionTimeoutIsOursUnlessSetInEitherForm(String key, String expected) {
    ClientConfigs configs = new ClientConfigs(new Settings(Map.of(key, "40000")), "host:1", "id");

    Map<String, Object> producer =
        new StreamsConfig(configs.streams(Path.of("state"))).getProducerConfigs("client");

    assertThat(producer.get("transaction.timeout.ms")).hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "sasl.mechanism, PLAIN, lab.Login",
    "sasl.client.callback.handler.class, lab.Handler, lab.Handler"
  })
  void aMissingPlugInIsNamedWithItsRemedy(String key, String value, String missing) {
    Map<String, Object> config =
        new HashMap<>(
            Map.of(
                "bootstrap.servers", "127.0.0.1:" + Ports.free(),
                "security.protocol", "SASL_PLAINTEXT",
                "sasl.jaas.config", "lab.Login required password=\"hunter2\";"));
    config.put(key, value);

    assertThatThrownBy(() -> ClientConfigs.connect(config))
        .message()
        .contains(missing, "TAXAMIX_PLUGINS")
        .doesNotContain("hunter2");
  }
}
