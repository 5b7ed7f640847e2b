package org.taxamix.app.service.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.app.RunningService;

/** Nothing is sent to the addresses of real tools here; they are only parsed. */
class WebhookTest {
  private static JsonNode body(BodyFormat format, String text) {
    return RunningService.parse(
        format.body(new Notification("1", "run-failed", Map.of("cohort", "gut"), 0, text).json()));
  }

  private static Delivery answered(int status, String retryAfter) {
    return Delivery.answered(
        status,
        HttpHeaders.of(
            retryAfter == null ? Map.of() : Map.of("retry-after", List.of(retryAfter)),
            (name, value) -> true),
        "");
  }

  @ParameterizedTest
  @CsvSource({
    "auto,https://chat.googleapis.com/v1/spaces/A/messages?key=k,google-chat",
    "auto,https://discord.com/api/webhooks/1/t,discord",
    "auto,https://canary.DiscordApp.com/api/webhooks/1/t,discord",
    "auto,https://discord.com/api/webhooks/1/t/slack,json",
    "auto,https://prod-1.westeurope.logic.azure.com:443/workflows/w,teams",
    "auto,https://e.1.environment.api.powerplatform.com/powerautomate/w,teams",
    "auto,https://hooks.slack.com/services/a/b/c,json",
    "auto,https://notdiscord.com/chat.googleapis.com,json",
    "JSON,https://discord.com/api/webhooks/1/t,json",
    "google-chat,http://relay.invalid,google-chat"
  })
  void theFormatFollowsTheAddressUnlessItIsSet(String setting, URI address, String format) {
    assertThat(BodyFormat.of(setting, address)).hasToString(format);
  }

  @Test
  void thePlainBodyIsTheReleasedOne() {
    assertThat(body(BodyFormat.JSON, "hello"))
        .hasToString(
            """
            {"id":"1","event":"run-failed","cohort":"gut","createdAt":"1970-01-01T00:00:00Z","text":"taxamix: hello"}""");
  }

  @Test
  void googleChatGetsTheTextAlone() {
    assertThat(body(BodyFormat.GOOGLE_CHAT, "<users/all>"))
        .hasToString("{\"text\":\"taxamix: ‹users/all›\"}");
  }

  @Test
  void discordGetsContentThatMentionsNobodyAndFits() {
    JsonNode body = body(BodyFormat.DISCORD, "@everyone a__b__c ||d|| \\");
    assertThat(body.get("content").asText())
        .isEqualTo("taxamix: ＠everyone a\\_\\_b\\_\\_c \\|\\|d\\|\\| \\\\");
    assertThat(body.get("allowed_mentions")).hasToString("{\"parse\":[]}");
    for (String start : List.of("", "x")) {
      assertThat(body(BodyFormat.DISCORD, start + "🦠".repeat(2000)).get("content").asText())
          .hasSizeBetween(1999, 2000)
          .endsWith("🦠…");
    }
  }

  @Test
  void teamsGetsACardBesideTheFields() {
    JsonNode body = body(BodyFormat.TEAMS, "hello");
    assertThat(
            List.of(
                "/type",
                "/attachments/0/contentType",
                "/attachments/0/content/type",
                "/attachments/0/content/body/0/inlines/0/text",
                "/event"))
        .map(path -> body.at(path).asText())
        .containsExactly(
            "message",
            "application/vnd.microsoft.card.adaptive",
            "AdaptiveCard",
            "taxamix: hello",
            "run-failed");
  }

  @ParameterizedTest
  @CsvSource({
    "204,,DELIVERED,0",
    "200,60,DELIVERED,0",
    "302,,FAILED,0",
    "400,,REFUSED,0",
    "404,soon,REFUSED,0",
    "403,7,FAILED,7",
    "408,,FAILED,0",
    "429,,FAILED,0",
    "429,1.5,FAILED,2",
    "503,99999999999999999999999,FAILED,3600",
    "503,'Thu, 01 Jan 1970 00:00:00 GMT',FAILED,0"
  })
  void anAnswerSaysWhetherAndWhenToTryAgain(
      int status, String retryAfter, Delivery.Outcome outcome, long seconds) {
    assertThat(answered(status, retryAfter))
        .extracting(Delivery::outcome, Delivery::retryAfter)
        .containsExactly(outcome, Duration.ofSeconds(seconds));
  }

  @Test
  void retryAfterMayBeADate() {
    String date =
        DateTimeFormatter.RFC_1123_DATE_TIME.format(
            ZonedDateTime.now(ZoneOffset.UTC).plusMinutes(10));
    assertThat(answered(429, date).retryAfter())
        .isBetween(Duration.ofMinutes(9), Duration.ofMinutes(10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "https://chat.lab.invalid|''|true",
        "http://chat.lab.invalid|''|false",
        "https://localhost:9|''|false",
        "https://127.0.0.2|''|false",
        "https://[::1]|''|false",
        "https://chat.lab.invalid|*|false",
        "https://chat.lab.invalid|other, .LAB.invalid|false",
        "https://chat.lab.invalid|*.lab.invalid|false",
        "https://chat.lab.invalid|ab.invalid,192.0.2.0/24|true",
        "https://chat.lab.invalid:8443|lab.invalid:8443|false",
        "https://chat.lab.invalid:8443|lab.invalid:443|true",
        "https://192.0.2.7|192.0.2.0/24|false",
        "https://192.0.2.7|198.51.100.0/24,192.0.2.0/99|true"
      })
  void theVariablesSayWhichAddressesHaveAProxy(URI address, String exempt, boolean proxied) {
    assertThat(
            new ProxyVariables(Map.of("HTTPS_PROXY", "proxy.invalid:3128", "no_proxy", exempt))
                .proxyFor(address)
                .isPresent())
        .isEqualTo(proxied);
  }

  @Test
  void aProxyOfAnotherKindIsPassedOver() {
    assertThat(
            new ProxyVariables(Map.of("https_proxy", "socks5://proxy.invalid"))
                .proxyFor(URI.create("https://chat.invalid")))
        .isEmpty();
  }

  @Test
  void aPostGoesThroughTheProxyAndCancellingItDropsTheConnection() throws IOException {
    try (ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      proxy.setSoTimeout(20_000);
      CompletableFuture<Delivery> attempt =
          new Webhook(
                  URI.create("http://a:b@chat.invalid/hook?to=c@d"),
                  "auto",
                  Map.of("http_proxy", "http://u:p@127.0.0.1:" + proxy.getLocalPort()))
              .post("1", "{}");
      try (Socket client = proxy.accept()) {
        client.setSoTimeout(20_000);
        String first = new String(client.getInputStream().readNBytes(1), UTF_8);
        attempt.cancel(true);
        assertThat(first + new String(client.getInputStream().readAllBytes(), UTF_8))
            .startsWith("POST http://chat.invalid/hook?to=c@d ")
            .contains("\nProxy-Authorization: Basic dTpw", "\nAuthorization: Basic YTpi");
      }
    }
  }
}
