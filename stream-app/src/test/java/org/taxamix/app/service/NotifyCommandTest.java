package org.taxamix.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.taxamix.app.Run;
import org.taxamix.app.cli.Main;

class NotifyCommandTest {
  @Test
  void aTestIsPostedInTheFormatThatIsSet() throws IOException {
    try (Receiver receiver = new Receiver()) {
      Run.ok("notify", "--set", "notify.url=" + receiver.url());
      assertThat(receiver.events()).containsExactly("test");
      assertThat(
              Run.ok("notify", "--set=notify.url=" + receiver.url(), "--set=notify.format=discord")
                  .out())
          .contains("discord format", "accepted");
      assertThat(receiver.accepted.get(1).get("content").asText()).contains("this is a test");
    }
  }

  @Test
  void aRefusalIsToldWithoutTheAddress() throws IOException {
    try (Receiver receiver = new Receiver()) {
      Run run = Run.of("notify", "--set", "notify.url=" + receiver.url().replace("hook", "s3cret"));
      assertThat(run.status()).isOne();
      assertThat(run.err())
          .contains("status 404: <h1>404 Not Found", "notify.url")
          .doesNotContain("s3cret");
    }
  }

  @Test
  void withoutAnAddressItSaysWhereToSetOne() {
    Run run = Run.of("notify");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("TAXAMIX_NOTIFY_URL");
  }

  /** In a process of its own, for the variable and for what Java reads only once. */
  @Test
  void httpsIsTunnelledThroughTheProxyWithItsPassword() throws Exception {
    try (ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      proxy.setSoTimeout(60_000);
      ProcessBuilder command =
          new ProcessBuilder(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-XX:TieredStopAtLevel=1",
              "-cp",
              System.getProperty("java.class.path"),
              Main.class.getName(),
              "notify",
              "--set=notify.url=https://chat.invalid/hook");
      command.environment().clear();
      command.environment().put("HTTPS_PROXY", "http://u:p@127.0.0.1:" + proxy.getLocalPort());
      Process process = command.start();
      try (Socket client = proxy.accept()) {
        assertThat(
                new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))
                    .lines()
                    .takeWhile(line -> !line.isEmpty()))
            .contains("CONNECT chat.invalid:443 HTTP/1.1", "Proxy-Authorization: Basic dTpw");
        client
            .getOutputStream()
            .write("HTTP/1.1 502 No\r\nContent-Length: 0\r\n\r\n".getBytes(UTF_8));
        assertThat(new String(process.getErrorStream().readAllBytes(), UTF_8))
            .contains("through the proxy 127.0.0.1", "not delivered");
      } finally {
        process.destroyForcibly().waitFor();
      }
    }
  }
}
