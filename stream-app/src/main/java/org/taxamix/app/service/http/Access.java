package org.taxamix.app.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Decides who may ask. With a token, everything but health needs it. Without one the service is on
 * loopback, and the remaining danger is a web page in the user's own browser.
 */
final class Access {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile(
          "(localhost|127(\\.\\d{1,3}){3}|\\[::1\\])(:\\d+)?", Pattern.CASE_INSENSITIVE);
  private static final Set<String> OPEN = Set.of("/health/live", "/health/ready");

  /** They change nothing. */
  private static final Pattern READING_POST =
      Pattern.compile("/api/v1/cohorts/[^/]+/(score|lookup|identify)");

  private static final String READ_ONLY = "taxamix.readOnly";

  private final Optional<String> token;
  private final Optional<String> readToken;

  Access(Optional<String> token, Optional<String> readToken) {
    this.token = token;
    this.readToken = readToken;
  }

  static boolean isReadOnly(Context request) {
    return request.attribute(READ_ONLY) != null;
  }

  private static boolean is(Optional<String> token, String given) {
    return token.isPresent()
        && MessageDigest.isEqual(token.get().getBytes(UTF_8), given.getBytes(UTF_8));
  }

  void check(Context request) {
    if (OPEN.contains(request.path())) {
      return;
    }
    String host = header(request, "Host");
    String authorization = header(request, "Authorization");
    if (token.isEmpty() && !LOOPBACK_HOST.matcher(host).matches()) {
      // A page can point its own name at 127.0.0.1, but it cannot hide that name.
      throw new Problem(
          403,
          "Without a token the service answers only as localhost. Use that name, or set http.token.");
    }
    boolean bearer = authorization.regionMatches(true, 0, "Bearer ", 0, 7);
    String given = bearer ? authorization.substring(7).strip() : password(authorization);
    if (token.isPresent() && !is(token, given) && !is(readToken, given)) {
      request.res().addHeader("WWW-Authenticate", "Basic realm=\"taxamix\", charset=\"UTF-8\"");
      request.res().addHeader("WWW-Authenticate", "Bearer realm=\"taxamix\"");
      throw new Problem(
          401,
          "Send the service's token as 'Authorization: Bearer TOKEN', or as the password with any user name.");
    }
    // A browser sends a remembered password by itself, so that alone does not show the user's will.
    if (!(bearer && token.isPresent()) && isForeign(request, host)) {
      throw new Problem(403, "Pages on other origins cannot use this service.");
    }
    if (is(readToken, given)) {
      request.attribute(READ_ONLY, true);
      String method = request.method().name();
      if (!Set.of("GET", "HEAD").contains(method)
          && !(method.equals("POST") && READING_POST.matcher(request.path()).matches())) {
        throw new Problem(403, "This token may look, export and score. A change needs http.token.");
      }
    }
  }

  private boolean isForeign(Context request, String host) {
    String origin = header(request, "Origin");
    String site = header(request, "Sec-Fetch-Site");
    boolean followsLink =
        request.method().name().equals("GET")
            && header(request, "Sec-Fetch-Dest").equals("document");
    if (!site.isEmpty() && !site.equals("same-origin") && !site.equals("none") && !followsLink) {
      return true;
    }
    String originHost = origin.replaceFirst("^https?://", "");
    boolean viaProxy =
        token.isPresent()
            && (site.equals("same-origin")
                || originHost.equalsIgnoreCase(header(request, "X-Forwarded-Host")));
    return !origin.isEmpty() && !originHost.equalsIgnoreCase(host) && !viaProxy;
  }

  private static String password(String authorization) {
    if (!authorization.regionMatches(true, 0, "Basic ", 0, 6)) {
      return "";
    }
    try {
      String pair =
          new String(Base64.getDecoder().decode(authorization.substring(6).strip()), UTF_8);
      return pair.substring(pair.indexOf(':') + 1);
    } catch (IllegalArgumentException malformed) {
      return "";
    }
  }

  private static String header(Context request, String name) {
    return Objects.requireNonNullElse(request.header(name), "");
  }
}
