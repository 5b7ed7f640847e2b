package org.taxamix.app.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.ModelJson;
import org.taxamix.app.settings.Values;
import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** The HTTP API of one cohort, as the commands use it. */
public final class ServiceClient {
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(5))
          .build();
  private final String url;
  private final String cohort;
  private final @Nullable String token;

  /** The service asked for a pause, or the connection broke after it had been made. */
  public static final class Busy extends IOException {
    private static final long serialVersionUID = 1;

    Busy(String message) {
      super(message);
    }
  }

  /** Whether a refusal means that the service is of a release without the route. */
  static boolean lacksRoute(InputException refusal) {
    return String.valueOf(refusal.getMessage()).endsWith("The routes are in /openapi.json.");
  }

  public ServiceClient(String url, String cohort, @Nullable String token) {
    this.url = Values.url(url).replaceFirst("/+$", "");
    this.cohort = Names.cohort(cohort);
    this.token = token;
    if (token != null && !token.matches("[!-~]+")) {
      throw new InputException("The token must be printable ASCII with no spaces.");
    }
  }

  /** A version of the cohort's model, or the "active" one; empty if it cannot be had. */
  public Optional<Model> model(String version) {
    try {
      return Optional.of(ModelJson.parse(getBytes("/models/" + version), "The cohort's model"));
    } catch (IOException | InputException none) {
      return Optional.empty();
    }
  }

  public String cohort() {
    return cohort;
  }

  public byte[] getBytes(String path) throws IOException {
    return read(send(request(path).GET()));
  }

  public Fields get(String path) throws IOException {
    return Fields.of(getBytes(path));
  }

  public Fields post(String path, byte[] json) throws IOException {
    return Fields.of(
        read(
            send(
                request(path)
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofByteArray(json)))));
  }

  /** Posts one file as a part of a form. */
  public Fields postPart(String path, String part, byte[] content) throws IOException {
    String boundary = UUID.randomUUID().toString();
    List<byte[]> body =
        List.of(
            ("--"
                    + boundary
                    + "\r\nContent-Disposition: form-data; name=\""
                    + part
                    + "\"; filename=\"sheet\"\r\n\r\n")
                .getBytes(UTF_8),
            content,
            ("\r\n--" + boundary + "--\r\n").getBytes(UTF_8));
    return Fields.of(
        read(
            send(
                request(path)
                    .header("Content-Type", "multipart/form-data; boundary=" + boundary)
                    .POST(HttpRequest.BodyPublishers.ofByteArrays(body)))));
  }

  public Fields delete(String path) throws IOException {
    return Fields.of(read(send(request(path).DELETE())));
  }

  /** Copies an answer of any length, and returns its headers. */
  public HttpHeaders copy(String path, Writer out) throws IOException {
    HttpResponse<InputStream> response = send(request(path).GET());
    try (Reader text = new InputStreamReader(response.body(), UTF_8)) {
      text.transferTo(out);
    } catch (IOException broken) {
      throw new IOException(
          "The answer broke off, so the output is not complete. The service's log may say why.",
          broken);
    }
    return response.headers();
  }

  /** Users' text as one segment of a path. */
  public static String segment(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20").replace(".", "%2E");
  }

  private byte[] read(HttpResponse<InputStream> response) throws IOException {
    try (InputStream body = response.body()) {
      return body.readAllBytes();
    } catch (IOException broken) {
      throw new Busy("The connection to " + url + " broke: " + broken);
    }
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + "/api/v1/cohorts/" + segment(cohort) + path))
            .timeout(Duration.ofSeconds(90));
    return token == null ? request : request.header("Authorization", "Bearer " + token);
  }

  /** A refusal of the request is an {@link InputException}; any other failure, an IOException. */
  private HttpResponse<InputStream> send(HttpRequest.Builder request) throws IOException {
    HttpResponse<InputStream> response;
    try {
      response = http.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
    } catch (java.net.ConnectException refused) {
      throw new IOException(
          "No service answers at "
              + url
              + ". Start one with 'taxamix serve', or give its address with --url.",
          refused);
    } catch (IOException broken) {
      throw new Busy("The connection to " + url + " broke: " + broken);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new java.io.InterruptedIOException("Interrupted");
    }
    int status = response.statusCode();
    if (status / 100 == 2) {
      return response;
    }
    byte[] body = read(response);
    boolean isProblem =
        response
            .headers()
            .firstValue("Content-Type")
            .orElse("")
            .startsWith("application/problem+json");
    String detail =
        isProblem
            ? Fields.of(body).text("detail")
            : url + " answered " + status + ", which is not a taxamix answer. Check --url.";
    if (status == 401) {
      throw new IOException(
          token == null
              ? "The service needs its token. Set TAXAMIX_HTTP_TOKEN, or give --token."
              : "The service refused the token. Check TAXAMIX_HTTP_TOKEN or --token against its http.token.");
    }
    if (status == 429 || status == 503) {
      throw new Busy(detail);
    }
    if (isProblem && status / 100 == 4) {
      throw new InputException(detail);
    }
    throw new IOException(detail);
  }
}
