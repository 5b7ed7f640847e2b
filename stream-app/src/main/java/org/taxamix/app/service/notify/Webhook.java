package org.taxamix.app.service.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;

/**
 * Posts notifications to {@code notify.url} without blocking. The address is often a secret.
 * Thread-safe.
 */
public final class Webhook {
  /** How long a caller should wait for an attempt before it cancels it. */
  public static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);
  private static final int LONGEST_REPLY = 300;

  private final URI address;
  private final BodyFormat format;
  private final Optional<URI> proxy;
  private final HttpClient http;
  private final AtomicLong pausedUntil = new AtomicLong();

  Webhook(URI address, String format, Map<String, String> environment) {
    this.address = address;
    this.format = BodyFormat.of(format, address);
    // The client follows Java's own proxy properties by itself.
    proxy =
        System.getProperty(address.getScheme() + ".proxyHost") == null
            ? new ProxyVariables(environment).proxyFor(address)
            : Optional.empty();
    HttpClient.Builder client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT_TIMEOUT);
    proxy
        .map(
            at ->
                InetSocketAddress.createUnresolved(
                    at.getHost(), at.getPort() < 0 ? 80 : at.getPort()))
        .map(ProxySelector::of)
        .ifPresent(client::proxy);
    http = client.build();
  }

  /** Empty if no address is set. */
  public static Optional<Webhook> of(Settings settings) {
    return settings
        .optional(Setting.NOTIFY_URL)
        .map(
            url ->
                new Webhook(
                    URI.create(url), settings.text(Setting.NOTIFY_FORMAT), System.getenv()));
  }

  /**
   * Posts the {@link Notification#json} in the receiver's format. Cancelling the result drops the
   * connection. A redirect is not followed.
   */
  public CompletableFuture<Delivery> post(String id, String json) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create(address.toString().replaceFirst("^(\\w+://)[^/?#]*@", "$1")))
            .header("Content-Type", "application/json")
            .header("Idempotency-Key", id)
            .POST(HttpRequest.BodyPublishers.ofString(format.body(json)));
    basic(address).ifPresent(login -> request.header("Authorization", login));
    proxy.flatMap(Webhook::basic).ifPresent(login -> request.header("Proxy-Authorization", login));
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    // The client's futures pass a cancellation on to the exchange, also through a later stage.
    return http.sendAsync(
            request.build(),
            HttpResponse.BodyHandlers.ofByteArrayConsumer(
                chunk ->
                    chunk.ifPresent(
                        bytes ->
                            reply.write(
                                bytes, 0, Math.min(bytes.length, LONGEST_REPLY - reply.size())))))
        .handle(
            (answer, failure) ->
                failure == null
                    ? Delivery.answered(
                        answer.statusCode(),
                        answer.headers(),
                        reply.toString(UTF_8).replaceAll("[\\p{Cc}\\s]+", " ").strip())
                    // Only the kind of a failure is told, since its message can hold the address.
                    : Delivery.unanswered(
                        Objects.requireNonNullElse(failure.getCause(), failure)
                            .getClass()
                            .getSimpleName()));
  }

  private static Optional<String> basic(URI at) {
    return Optional.ofNullable(at.getUserInfo())
        .map(login -> "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
  }

  /** A receiver's rate limit holds for all cohorts, so its wish for a pause is kept here. */
  public void pauseUntil(long millis) {
    pausedUntil.accumulateAndGet(millis, Math::max);
  }

  public boolean isPaused(long now) {
    return now < pausedUntil.get();
  }

  /** The format and any proxy, without a secret. */
  public String route() {
    return "in the "
        + format
        + " format"
        + proxy.map(at -> " through the proxy " + at.getHost()).orElse("");
  }
}
